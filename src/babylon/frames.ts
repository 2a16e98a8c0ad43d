import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "./state.js";

/** The id of the scene's frame during or after which something last asked for another. */
export const frameRequests = new SideTable<Scene, number>("frameRequest");

/** Says that the next frame will differ from the last. Whatever takes many frames says so in each. */
export function RequestFrame(scene: Scene): void {
    frameRequests.set(scene, scene.getFrameId());
}

/** The checks for changes that nothing announces. */
export const frameChecks = new SideTable<Scene, Set<() => boolean>>("frameChecks");

/** For a change that nothing announces: `NeedsFrame` is true whenever the check passes. @returns what ends that */
export function RequestFramesWhile(scene: Scene, check: () => boolean): () => void {
    const checks = frameChecks.get(scene) ?? frameChecks.set(scene, new Set<() => boolean>());
    checks.add(check);
    return () => checks.delete(check);
}
