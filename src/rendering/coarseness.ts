import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Viewer } from "../facing/viewer.js";

/** How many of a camera's CSS pixels one pixel of the pass under way is. A line that is thinner than that would break up. */
export function CoarsenessOf(engine: AbstractEngine, camera: Viewer): number {
    return camera.height / (engine.getRenderHeight() * (engine.currentViewport?.height || 1));
}
