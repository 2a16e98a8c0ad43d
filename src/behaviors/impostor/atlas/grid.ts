import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BakeSettings } from "../bakeSettings.js";
import { IsHalved, type Extent, type ImageName } from "./header.js";

/** How an atlas's views lie in its images: row by row from the bottom left. Sizes are in texels. */
export interface Grid {
    count: number;
    columns: number;
    rows: number;
    /** The diameter of the model's sphere. */
    tile: number;
    /** The middle of that square, which is all that is kept of a view. */
    tileWidth: number;
    tileHeight: number;
    width: number;
    height: number;
    /** The smallest mip level in which no texel holds parts of two views. */
    lastLevel: number;
}

/** A side that halves evenly several times keeps the views apart in as many mip levels. */
const LARGEST_STEP = 32;
const LARGEST_CROP_STEP = 16;

const StepFor = (side: number, largest: number) => Math.min(2 ** Math.floor(Math.log2(Math.max(side / 4, 1))), largest);
const HalvingsOf = (side: number) => Math.log2(side & -side);

export function GridOf({ layout, views, size, crop }: BakeSettings & { crop?: readonly number[] }): Grid {
    const count = layout === "ring" ? views : views * views;
    const columns = Math.ceil(Math.sqrt(count));
    const rows = Math.ceil(count / columns);
    const room = Math.floor(size / columns);
    const step = StepFor(room, LARGEST_STEP);
    const tile = Math.floor(room / step) * step;
    const [tileWidth, tileHeight] = crop ?? [tile, tile];
    const lastLevel = Math.min(Math.log2(step), HalvingsOf(tileWidth), HalvingsOf(tileHeight));
    return {
        count,
        columns,
        rows,
        tile,
        tileWidth,
        tileHeight,
        width: columns * tileWidth,
        height: rows * tileHeight,
        lastLevel,
    };
}

/** The least of each view that holds the model from every side, with a texel to spare. */
export function CropFor(settings: BakeSettings, { radius, levelRadius, halfSize }: Extent): number[] {
    const { tile } = GridOf(settings);
    const step = StepFor(tile, LARGEST_CROP_STEP);
    const sideFor = (reach: number) => Math.min(Math.ceil(((tile * reach) / radius + 2) / step) * step, tile);
    return [sideFor(levelRadius), sideFor(settings.layout === "ring" ? halfSize[1] : radius)];
}

export function SizeOfImage({ width, height }: Grid, name: ImageName): { width: number; height: number } {
    return IsHalved(name) ? { width: width / 2, height: height / 2 } : { width, height };
}

/** The model directions of a view: toward its camera, and right and up in its picture. `layoutShader.ts` has the same. */
export function BasisOf({ layout, views }: BakeSettings, index: number): { toward: Vector3; right: Vector3; up: Vector3 } {
    const [u, v] = [index % views, Math.floor(index / views)].map((cell) => (2 * cell) / (views - 1) - 1);
    const toward = new Vector3();
    if (layout === "ring") {
        toward.set(Math.sin((2 * Math.PI * index) / views), 0, Math.cos((2 * Math.PI * index) / views));
    } else if (layout === "hemisphere") {
        toward.set((u + v) / 2, 1 - Math.max(Math.abs(u), Math.abs(v)), (u - v) / 2);
    } else {
        const y = 1 - Math.abs(u) - Math.abs(v);
        toward.set(u - Math.sign(u) * Math.max(-y, 0), y, v - Math.sign(v) * Math.max(-y, 0));
    }
    // Not quite up, so that the view from straight above has a right too.
    const right = toward
        .normalize()
        .cross(new Vector3(0, 1, 0.001))
        .normalize();
    return { toward, right, up: right.cross(toward) };
}
