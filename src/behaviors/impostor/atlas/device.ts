import type { Scene } from "@babylonjs/core/scene.js";
import type { BakeSettings } from "../bakeSettings.js";
import { GridOf } from "./grid.js";

const LEAST_TILE = 8;

/** WebGL2 and WebGPU can. `NullEngine` and WebGL1 cannot. */
export function CanDrawImpostors(scene: Scene): boolean {
    const engine = scene.getEngine();
    return engine.isWebGPU || (engine.version >= 2 && engine.getRenderingCanvas() !== null);
}

/** The longest side that an atlas may have. */
export function MostTexelsOf(scene: Scene): number {
    return CanDrawImpostors(scene) ? scene.getEngine().getCaps().maxTextureSize : Infinity;
}

/** @throws unless the views have room in the atlas, and the atlas on the device */
export function CheckFits({ layout, views, size }: BakeSettings, mostTexels: number): void {
    const { tile, width } = GridOf({ layout, views, size });
    if (tile < LEAST_TILE)
        throw new Error(`size ${size} leaves under ${LEAST_TILE} texels for each view; raise it, or lower views ${views}.`);
    if (width > mostTexels)
        throw new Error(
            `size ${size} is too large for this device, whose textures end at ${mostTexels}; bake with a smaller size.`
        );
}
