import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Viewer } from "../../pose/viewer.js";
import type { AtlasHeader } from "../atlas/atlas.js";
import { GridOf } from "../atlas/grid.js";

/** The fade, as a share of the distance, where none is set. */
const DEFAULT_FADE = 0.1;

/** The numbers of a copy: the centre of its sphere in the world, and the length of its longest axis. */
export const SPHERE_SIZE = 4;

/** Writes a copy's numbers, given its world matrix. */
export function WriteSphere(m: ArrayLike<number>, [x, y, z]: readonly number[], spheres: Float64Array, at: number): void {
    let longest = 0;
    for (let axis = 0; axis < 3; axis++) {
        spheres[at + axis] = x * m[axis] + y * m[4 + axis] + z * m[8 + axis] + m[12 + axis];
        longest = Math.max(longest, m[4 * axis] ** 2 + m[4 * axis + 1] ** 2 + m[4 * axis + 2] ** 2);
    }
    spheres[at + 3] = Math.sqrt(longest);
}

export interface SwitchRange {
    distance: number | null;
    fadeDistance: number | null;
}

/** Where copies turn from meshes into impostors, for one camera. The vertex shader of `drawShader.ts` does the same sum. */
export class Switch {
    /** The uniforms `impostorCamera` and `impostorSwitch`. */
    readonly camera = [0, 0, 0, 1];
    readonly limits = [Infinity, 0, 0, 0];
    private readonly texelSize: number;

    constructor(
        private readonly range: SwitchRange,
        header: AtlasHeader
    ) {
        this.texelSize = (2 * header.radius) / GridOf(header).tile;
    }

    look({ position, parallel, pixelHeight }: Viewer, engine: AbstractEngine): this {
        const { camera, limits } = this;
        const { distance, fadeDistance } = this.range;
        // Without perspective a copy's size on screen is the same at any distance, so all count as 1 away.
        const countsDistance = distance !== null || !parallel;
        const fade = countsDistance ? fadeDistance : null;
        camera[0] = position.x;
        camera[1] = position.y;
        camera[2] = position.z;
        camera[3] = Number(countsDistance);
        limits[0] = distance ?? 0;
        limits[1] = distance === null ? Math.min(this.texelSize / (pixelHeight * engine.getHardwareScalingLevel()), 1e30) : 0;
        limits[2] = fade ?? 0;
        limits[3] = fade === null ? DEFAULT_FADE : 0;
        return this;
    }

    /** How much of a copy is an impostor: 0 up to the start of the fade, and 1 from the distance on. */
    shareOf(spheres: Float64Array, at: number): number {
        const { camera, limits } = this;
        const limit = limits[0] + limits[1] * spheres[at + 3];
        const away = camera[3]
            ? Math.sqrt((spheres[at] - camera[0]) ** 2 + (spheres[at + 1] - camera[1]) ** 2 + (spheres[at + 2] - camera[2]) ** 2)
            : 1;
        if (away >= limit) return 1;
        return Math.max(1 + (away - limit) / Math.min(limits[2] + limits[3] * limit, limit), 0) || 0;
    }

    /** The distance within which a copy of this scale may be a mesh. Below 0 if none is. */
    reachOf(scale: number): number {
        const limit = this.limits[0] + this.limits[1] * scale;
        return this.camera[3] ? limit : limit > 1 ? Infinity : -1;
    }
}
