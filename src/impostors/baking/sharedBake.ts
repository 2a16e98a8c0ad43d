import type { Scene } from "@babylonjs/core/scene.js";
import { Unproxied } from "../../babylon/state.js";
import type { BakeSettings } from "../bakeSettings.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { Bake } from "./bake.js";
import type { Model } from "../model/model.js";

/** One bake, for all the copies of a model. It is cancelled when the last of them leaves. */
export class SharedBake extends Unproxied {
    /** The last atlas that was finished, which stays in use during another bake. */
    atlas: ImpostorAtlas | null = null;
    error: Error | null = null;
    progress = 0;
    /** Settles when the bake that is under way ends, however it does. */
    done = Promise.resolve();
    /** Each is called when a bake ends. */
    readonly users = new Set<() => void>();
    private controller = new AbortController();

    constructor(
        readonly key: string,
        private readonly scene: Scene
    ) {
        super();
    }

    start(model: Model, settings: BakeSettings, warn: (text: string) => void): void {
        this.cancel();
        const { signal } = (this.controller = new AbortController());
        this.progress = 0;
        this.error = null;
        const onProgress = (progress: number) => signal.aborted || (this.progress = progress);
        this.done = Bake(model, settings, this.scene, { signal, onProgress })
            .then(
                (atlas) => (this.atlas = atlas).notes.forEach((note) => warn(note)),
                (error: Error) => {
                    if (!signal.aborted) warn(`${(this.error = error).message} The meshes are drawn.`);
                }
            )
            .then(() => [...this.users].forEach((notify) => notify()));
    }

    cancel(): void {
        this.controller.abort();
    }
}
