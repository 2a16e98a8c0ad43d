import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { MasterOf } from "../babylon/nodes.js";
import { HasRange } from "../pose/place.js";
import { BillboardOf, type Billboard } from "../runtime/billboard.js";
import type { SceneRuntime } from "../runtime/sceneRuntime.js";
import { TurnsEach } from "../thinInstances/path.js";

// What changes how a billboard is drawn (range, overlay, level of detail, thin instances) loads when first needed, as
// Babylon's own shaders do, so that apps which only turn nodes never fetch it. `scene.whenReadyAsync` waits for it.

let choose: ((billboard: Billboard) => void) | undefined;
let isLoading = false;
const watched = new WeakSet<SceneRuntime>();

/** For builds that have the code at hand. */
export function ProvideOptionalFeatures(given: (billboard: Billboard) => void): void {
    choose = given;
}

export function ChooseFeaturesOnDemand(billboard: Billboard): void {
    const { runtime, poser } = billboard;
    // Like a mesh whose shaders are loading, thin instances are not drawn until they can be turned.
    poser.isWithheld = !choose && TurnsEach(billboard);
    if (choose) return choose(billboard);
    if (!watched.has(runtime)) {
        watched.add(runtime);
        // Nothing announces that a mesh has become a level of detail.
        runtime.scene.addIsReadyCheck({
            isReady: () => choose !== undefined || ![...runtime.billboards.keys()].some((node) => Request(BillboardOf(node))),
        });
    }
    Request(billboard);
}

const waiting = new Set<SceneRuntime>();

/** Starts loading if the billboard needs it. @returns whether it does */
function Request(billboard: Billboard | undefined): boolean {
    if (!billboard) return false;
    const { values } = billboard.poser;
    if (!(values.overlay || HasRange(values) || TurnsEach(billboard) || MasterOf(billboard.node as AbstractMesh))) return false;
    waiting.add(billboard.runtime);
    if (!isLoading) void Load();
    return (isLoading = true);
}

async function Load(): Promise<void> {
    try {
        choose = (await import("./optionalFeatures.js")).ChooseOptionalFeatures;
    } catch (error) {
        choose = () => {};
        Logger.Warn(
            `Billboard: ranges, overlays, levels of detail and thin instances are off, because their code did not load (${String(error)}).`
        );
    }
    for (const runtime of waiting) for (const node of runtime.billboards.keys()) BillboardOf(node)?.configure();
    waiting.clear();
}
