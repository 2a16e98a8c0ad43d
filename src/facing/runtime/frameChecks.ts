import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../babylon/state.js";

const checks = new SideTable<Scene, Set<() => boolean>>("frameChecks");

/** For a change that nothing announces: `NeedsFrame` is true whenever the check passes. @returns what ends that */
export function RequestFramesWhile(scene: Scene, check: () => boolean): () => void {
    const own = checks.get(scene) ?? checks.set(scene, new Set<() => boolean>());
    own.add(check);
    return () => own.delete(check);
}
