import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "./state.js";

/** The id of the scene's frame during or after which something last asked for another. */
const requests = new SideTable<Scene, number>("frameRequest");
const checks = new SideTable<Scene, Set<() => boolean>>("frameChecks");

/** Says that the next frame will differ from the last. Whatever takes many frames says so in each. */
export function RequestFrame(scene: Scene): void {
    requests.set(scene, scene.getFrameId());
}

export function IsFrameRequested(scene: Scene): boolean {
    return requests.get(scene) === scene.getFrameId() || [...(checks.get(scene) ?? [])].some((check) => check());
}

/** For a change that nothing announces: a frame is needed whenever the check passes. @returns what ends that */
export function RequestFramesWhile(scene: Scene, check: () => boolean): () => void {
    const own = checks.get(scene) ?? checks.set(scene, new Set<() => boolean>());
    own.add(check);
    return () => own.delete(check);
}
