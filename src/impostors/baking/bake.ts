import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import type { BakeSettings } from "../bakeSettings.js";
import { type AtlasContent, type AtlasHeader, type ImpostorAtlas } from "../atlas/atlas.js";
import { CheckFits, WriteAtlas } from "../atlas/atlasFile.js";
import { CanDrawImpostors, MostTexelsOf } from "../atlas/device.js";
import { GridOf } from "../atlas/grid.js";
import type { Model } from "../model/model.js";
import { ChooseShading, Measure, StandInFor } from "./standIns.js";
import { Studio } from "./studio.js";
import { Texels } from "./texels.js";

export interface BakeControls {
    /** Called with the share that is done, 0 to 1. */
    onProgress?: (progress: number) => void;
    /** Cancels the bake, which then rejects with the signal's reason. */
    signal?: AbortSignal;
}

/** The texels along one shot, which is one step of the bake. */
const SHOT_WIDTH = 1024;
/** Milliseconds between looks at a material that is not ready, and how many of those there may be. */
const [RETRY_DELAY, MOST_RETRIES] = [20, 3000];

/** @throws what would make a bake fail, at once */
export function CheckBake({ parts }: Model, settings: BakeSettings, scene: Scene): void {
    if (parts.length === 0) throw new Error("there is nothing to draw; put it on a mesh or above some, or give it an atlas.");
    CheckFits(settings, MostTexelsOf(scene));
}

/** Bakes the model as it stands at the call. */
export async function Bake(model: Model, settings: BakeSettings, scene: Scene, controls: BakeControls): Promise<ImpostorAtlas> {
    controls.signal?.throwIfAborted();
    CheckBake(model, settings, scene);
    if (!CanDrawImpostors(scene)) throw new Error("baking needs WebGL2 or WebGPU, which this engine lacks.");
    const standIns = model.parts.map(StandInFor);
    const subscriptions = new Subscriptions();
    const dispose = () => standIns.splice(0).forEach((mesh) => mesh.dispose());
    subscriptions.add(scene.onDisposeObservable, dispose);
    try {
        const { layout, views, size } = settings;
        const header: AtlasHeader = {
            layout,
            views,
            size,
            ...Measure(standIns),
            ...ChooseShading(standIns),
            porosity: 0,
            constants: {},
        };
        if (!(header.radius > 0 && header.radius < Infinity))
            throw new Error("there is nothing to draw: its vertices have no finite size.");
        // A texel's margin keeps the outline off the edge of its view.
        header.radius *= 1 + 2 / GridOf(header).tile;
        const atlas = await WriteAtlas(await Shoot(standIns, header, scene, controls, subscriptions));
        controls.signal?.throwIfAborted();
        controls.onProgress?.(1);
        return atlas;
    } finally {
        subscriptions.clear();
        dispose();
    }
}

async function Shoot(
    standIns: Mesh[],
    header: AtlasHeader,
    scene: Scene,
    { signal, onProgress }: BakeControls,
    subscriptions: Subscriptions
): Promise<AtlasContent> {
    const grid = GridOf(header);
    const texels = new Texels(grid, scene.useRightHandedSystem);
    const studio = new Studio(scene, standIns, header, grid.tile, Math.min(Math.ceil(SHOT_WIDTH / grid.tile), 6));
    const context = { isLost: false, losses: 0 };
    subscriptions.add(scene.getEngine().onContextLostObservable, () =>
        Object.assign(context, { isLost: true, losses: context.losses + 1 })
    );
    subscriptions.add(scene.getEngine().onContextRestoredObservable, () => (context.isLost = false));
    try {
        for (let [view, retries] = [0, 0]; view < grid.count;) {
            await new Promise((resolve) => setTimeout(resolve, retries > 0 || context.isLost ? RETRY_DELAY : 0));
            signal?.throwIfAborted();
            if (scene.isDisposed) throw new Error("the scene was disposed during the bake.");
            if (context.isLost) continue;

            const { losses } = context;
            const count = Math.min(studio.perShot, grid.count - view);
            const shot = studio.shoot(view, count);
            const bytes = typeof shot === "string" ? null : await shot.catch(() => null);
            if (!bytes || context.losses !== losses) {
                const cause =
                    typeof shot === "string" ? `the material of "${shot}" never became ready` : "its pictures could not be read";
                if (++retries > MOST_RETRIES) throw new Error(`${cause}.`);
                continue;
            }
            for (let column = 0; column < count; column++) texels.add(view++, bytes, column);
            retries = 0;
            onProgress?.(view / (grid.count + studio.perShot));
        }
    } finally {
        studio.dispose();
    }
    if (texels.isEmpty) throw new Error("there is nothing to draw: its materials show no pixel from any view.");
    return texels.finish(header);
}
