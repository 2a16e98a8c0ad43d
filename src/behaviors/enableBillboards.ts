import type { Scene } from "@babylonjs/core/scene.js";
import { Unwrap } from "../babylon/state.js";
import { ReviveArrivals } from "../core/saving/arrivals.js";
import { BehaviorClasses } from "./list.js";

/**
 * Brings saved billboards back to life: those in the scene now, and those that any later load or container adds, by
 * the first frame in which they are drawn. Saving needs no such call. Calling it twice is harmless.
 *
 * @example
 * const scene = await LoadSceneAsync("level.babylon", engine);
 * EnableBillboards(scene);
 */
export function EnableBillboards(scene: Scene): void {
    ReviveArrivals(Unwrap(scene), BehaviorClasses);
}
