import type { Scene } from "@babylonjs/core/scene.js";
import { frameRequests } from "../../babylon/frames.js";
import { SideTable } from "../../babylon/state.js";
import { SceneRuntime } from "./sceneRuntime.js";

// The same table as in frameChecks.ts. Importing that would make esbuild put this file's code in every first download.
const checks = new SideTable<Scene, Set<() => boolean>>("frameChecks");

/**
 * Whether anything of the kit's would still change in a scene where nothing else does: a fade, an easing turn, an
 * answer on its way, a bake, or a setting that has not been drawn yet.
 *
 * @example
 * engine.runRenderLoop(() => {
 *     if (hasCameraMoved() || NeedsFrame(scene)) scene.render();
 * });
 */
export function NeedsFrame(scene: Scene): boolean {
    if (frameRequests.get(scene) === scene.getFrameId() || SceneRuntime.Of(scene)?.clock.isEasing) return true;
    return [...(checks.get(scene) ?? [])].some((check) => check());
}
