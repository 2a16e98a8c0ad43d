import type { Scene } from "@babylonjs/core/scene.js";
import { frameChecks, frameRequests } from "../../babylon/frames.js";
import { pausedPlayback } from "./playback.js";
import { SceneRuntime } from "./sceneRuntime.js";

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
    if (scene.animationTimeScale > 0 && pausedPlayback.get(scene) === scene.getFrameId()) return true;
    return [...(frameChecks.get(scene) ?? [])].some((check) => check());
}
