import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../../babylon/frames.js";
import { SideTable } from "../../babylon/state.js";

/** The id of the scene's last frame in which something would have played but for `animationTimeScale`. */
export const pausedPlayback = new SideTable<Scene, number>("pausedPlayback");

/** Says that the next frame will differ from the last, unless the scene is paused. Clips and trails say so in each frame. */
export function RequestPlayback(scene: Scene): void {
    if (scene.animationTimeScale > 0) RequestFrame(scene);
    else pausedPlayback.set(scene, scene.getFrameId());
}
