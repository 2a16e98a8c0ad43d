import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsContextLost } from "../../../babylon/contextWatch.js";
import { Subscriptions } from "../../../babylon/observers.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { WriteAtlas } from "../atlas/atlasFile.js";
import { CanDrawImpostors, CheckFits, MostTexelsOf } from "../atlas/device.js";
import { Pace } from "../atlas/pace.js";
import type { BakeSettings } from "../bakeSettings.js";
import { AllMaterialsOf } from "../model/materials.js";
import { UpOf, type Model } from "../model/model.js";
import type { BakeControls } from "../types.js";
import { Photograph, type BakePlan } from "./photograph.js";
import { InTurn } from "./queue.js";

/** Milliseconds between looks at a texture that is loading, or at a context that is lost. */
const RETRY_DELAY = 20;

/** @throws what would make a bake fail, at once */
export function CheckBake({ parts }: Model, settings: BakeSettings, scene: Scene): void {
    if (parts.length === 0) throw new Error("there is nothing to draw; put it on a mesh or above some, or give it an atlas.");
    CheckFits(settings, MostTexelsOf(scene));
}

export function PlanFor(model: Model, { layout, views, size }: BakeSettings): BakePlan {
    // A sphere of views has no horizon.
    return { layout, views, size, up: layout === "sphere" ? [0, 1, 0] : UpOf(model) };
}

/** Bakes a model once its textures have loaded and earlier bakes have ended. */
export async function Bake(model: Model, settings: BakeSettings, scene: Scene, controls: BakeControls): Promise<ImpostorAtlas> {
    controls.signal?.throwIfAborted();
    CheckBake(model, settings, scene);
    if (!CanDrawImpostors(scene)) throw new Error("baking needs WebGL2 or WebGPU, which this engine lacks.");
    const plan = PlanFor(model, settings);
    await WaitForTextures(model, PaceFor(scene, controls.signal));
    return InTurn(scene.getEngine(), controls.signal, () => BakeNow(model, plan, scene, controls));
}

export function PaceFor(scene: Scene, signal: AbortSignal | undefined): Pace {
    return new Pace(() => {
        signal?.throwIfAborted();
        if (scene.isDisposed) throw new Error("the scene was disposed during the bake.");
    });
}

/** A material is ready before a texture that does not block it has loaded. */
export async function WaitForTextures(model: Model, pace: Pace): Promise<void> {
    const textures = AllMaterialsOf(model).flatMap((material) => material.getActiveTextures());
    const isLoading = (texture: BaseTexture) => !texture.isReady() && !texture.loadingError && texture.getInternalTexture()?.url;
    while (textures.some(isLoading)) await pace.pause(RETRY_DELAY);
}

/** Call it in the engine's turn. A lost context starts it again. */
export async function BakeNow(model: Model, plan: BakePlan, scene: Scene, controls: BakeControls): Promise<ImpostorAtlas> {
    const engine = scene.getEngine();
    if (engine.isWebGPU) await import("./webGpu.js");
    const pace = PaceFor(scene, controls.signal);
    const subscriptions = new Subscriptions();
    const context = { isLost: IsContextLost(engine), losses: 0 };
    subscriptions.add(engine.onContextLostObservable, () => {
        context.isLost = true;
        context.losses++;
    });
    subscriptions.add(engine.onContextRestoredObservable, () => (context.isLost = false));
    try {
        for (;;) {
            while (context.isLost) await pace.pause(RETRY_DELAY);
            const { losses } = context;
            const [outcome] = await Promise.allSettled([Photograph(model, plan, scene, pace, controls.onProgress)]);
            await pace.pause();
            if (context.losses !== losses) continue;
            if (outcome.status === "rejected") throw outcome.reason;
            const { header, images } = outcome.value;
            const atlas = await WriteAtlas(header, images, pace);
            controls.onProgress?.(1);
            return atlas;
        }
    } finally {
        subscriptions.clear();
    }
}
