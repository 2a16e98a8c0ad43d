import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BakeSettings } from "../bakeSettings.js";

/** How an atlas's views lie in its images: row by row from the bottom left. */
export interface Grid {
    count: number;
    columns: number;
    rows: number;
    /** The side of one view in texels. */
    tile: number;
    width: number;
    height: number;
    /** The smallest mip level in which no texel holds parts of two views. */
    lastLevel: number;
}

export function GridOf({ layout, views, size }: BakeSettings): Grid {
    const count = layout === "ring" ? views : views * views;
    const columns = Math.ceil(Math.sqrt(count));
    const rows = Math.ceil(count / columns);
    // A side that halves evenly several times keeps the views apart in as many mip levels.
    const room = Math.floor(size / columns);
    const step = Math.min(2 ** Math.floor(Math.log2(Math.max(room / 4, 1))), 32);
    const tile = Math.floor(room / step) * step;
    return { count, columns, rows, tile, width: columns * tile, height: rows * tile, lastLevel: Math.log2(step) };
}

/** The model directions of a view: toward its camera, and right and up in its picture. `drawShader.ts` has the same. */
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
