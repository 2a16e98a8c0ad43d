import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import type { Scene } from "@babylonjs/core/scene.js";

const masked = new Map<Scene, unknown[]>();

/**
 * For a behaviour's `init`. Straight after that call, `addBehavior` asks whether the scene is loading, and if so puts off
 * `attach` without naming the node, so that a save or a copy made meanwhile would miss the behaviour. This answers that
 * one question with no. Nothing else sees the answer: the first access of any kind puts the real lists back.
 */
export function SkipWaitForLoading(): void {
    for (const { scenes } of EngineStore.Instances) {
        for (const scene of scenes) {
            if (masked.has(scene) || !scene.isLoading) continue;
            const pending = scene._pendingData as unknown[];
            masked.set(scene, pending);
            scene._pendingData = new Proxy(pending, {
                get(_, key): unknown {
                    const wasMasked = EndSkippingWait();
                    return wasMasked && key === "length" ? 0 : Reflect.get(pending, key);
                },
            });
        }
    }
}

/** For `attach`, by when other scenes' lists have not been touched. @returns whether there was anything to end */
export function EndSkippingWait(): boolean {
    if (masked.size === 0) return false;
    for (const [scene, pending] of masked) scene._pendingData = pending;
    masked.clear();
    return true;
}
