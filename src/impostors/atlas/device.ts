import type { Scene } from "@babylonjs/core/scene.js";

/** WebGL2 and WebGPU can. `NullEngine` and WebGL1 cannot. */
export function CanDrawImpostors(scene: Scene): boolean {
    const engine = scene.getEngine();
    return engine.isWebGPU || (engine.version >= 2 && engine.getRenderingCanvas() !== null);
}

/** The longest side that an atlas may have. */
export function MostTexelsOf(scene: Scene): number {
    return CanDrawImpostors(scene) ? scene.getEngine().getCaps().maxTextureSize : Infinity;
}
