import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsMesh, SceneOf } from "../../babylon/nodes.js";
import { Unproxied } from "../../babylon/state.js";
import { SceneRuntime, type Participant } from "../../runtime/sceneRuntime.js";
import type { SettingsStore } from "../../settings/store.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { CheckFits } from "../atlas/atlasFile.js";
import { CheckBake } from "../baking/bake.js";
import type { ImpostorCounts } from "../switching/batch.js";
import { Copies, IsPlain } from "../switching/copies.js";
import { CanDrawImpostors, MostTexelsOf } from "../atlas/device.js";
import { HasThinInstances, KeyOf, ReadModel, type Model } from "../model/model.js";
import { OpenSavedAtlas } from "../atlas/savedAtlases.js";
import { SceneImpostors, type Member } from "./sceneImpostors.js";
import type { SharedBake } from "../baking/sharedBake.js";
import type { ImpostorSettings } from "../types.js";

const POLL_DELAY = 16;
const MODEL_SETTINGS = ["enabled", "layout", "views", "size", "atlas"] as const;

/** A behaviour's presence on a node: finds its atlas, by a bake or from its settings, and has its copies switched. */
export class Impostor extends Unproxied implements Participant, Member {
    atlas: ImpostorAtlas | null = null;
    private readonly runtime: SceneRuntime;
    private readonly impostors: SceneImpostors;
    private model: Model | null = null;
    private bake: SharedBake | null = null;
    private copies: Copies | null = null;
    private problem: Error | null = null;
    /** The saved atlas that is being read, or could not be. */
    private opening: { saved: unknown; done: Promise<void> | null; error: Error | null } | null = null;
    private isStale = true;
    private isDisposed = false;
    private readonly onBaked = () => this.attempt(() => this.useAtlas());

    constructor(
        readonly node: TransformNode,
        private readonly store: SettingsStore,
        readonly detach: () => void
    ) {
        super();
        const scene = SceneOf(node);
        this.runtime = SceneRuntime.Of(scene) ?? new SceneRuntime(scene);
        this.runtime.add(this);
        this.impostors = SceneImpostors.Join(this.runtime, this);
        this.configure();
    }

    get error(): Error | null {
        return this.problem ?? this.opening?.error ?? this.bake?.error ?? null;
    }

    /** The share of the bake that is done, or null if none is under way. */
    get progress(): number | null {
        return this.bake && this.bake.progress < 1 && !this.error ? this.bake.progress : null;
    }

    get counts(): ImpostorCounts {
        const counts = { meshes: 0, impostors: 0 };
        const { node, model, copies } = this;
        if (copies?.batch.isLive) copies.count(counts);
        else if (model?.thin) counts.meshes = model.thin.thinInstanceCount;
        else {
            const drawn = [model?.parts[0]?.mesh, ...(IsMesh(node) ? node.instances.filter(IsPlain) : [])];
            counts.meshes = drawn.filter((mesh) => mesh?.isVisible && mesh.isEnabled()).length;
        }
        return counts;
    }

    private get settings(): ImpostorSettings {
        return this.store.values as object as ImpostorSettings;
    }

    /** The node is read a moment later, because Babylon gives a copy its children only after its behaviour. */
    configure(before?: ImpostorSettings): void {
        const { settings, copies } = this;
        const { distance, fadeDistance } = settings;
        // A tween of the distance must not set a million thin instances up again in every frame.
        const keepsModel = before && MODEL_SETTINGS.every((name) => before[name] === settings[name]);
        if (keepsModel && copies?.model.thin) return copies.batch.setRange({ distance, fadeDistance });
        this.isStale = true;
        queueMicrotask(() => this.refresh());
    }

    refresh(): void {
        const { model } = this;
        if (this.isDisposed) return;
        // Nothing announces a mesh's first thin instances.
        const isOutgrown = model !== null && !model.thin && model.parts.length > 0 && HasThinInstances(model.parts[0].mesh);
        if (this.isStale || isOutgrown) this.attempt(() => this.read());
        this.copies?.followInstances();
    }

    async whenReady(): Promise<void> {
        for (;;) {
            this.refresh();
            const pending = this.opening?.done ?? (this.progress === null ? null : this.bake?.done);
            if (this.isDisposed) return;
            if (this.error) throw new Error(this.store.message(this.error.message), { cause: this.error });
            if (pending) await pending;
            else if (this.bake && this.bake.atlas !== this.atlas) await this.bake.done;
            else if (this.copies?.batch.prepare() === false) await new Promise((resolve) => setTimeout(resolve, POLL_DELAY));
            else return;
        }
    }

    rebake(): void {
        const before = this.bake;
        this.attempt(() => this.read());
        if (this.bake && this.bake === before && this.model) this.startBake(this.bake, this.model);
    }

    dispose(): void {
        this.isDisposed = true;
        this.setCopies(null);
        this.setBake(null);
        this.impostors.leave(this);
        this.runtime.remove(this);
    }

    private attempt(action: () => void): void {
        try {
            action();
        } catch (error) {
            this.problem = error as Error;
            this.setCopies(null);
            this.setBake(null);
            this.warn(`${this.problem.message} The meshes are drawn.`);
        }
    }

    private read(): void {
        const { settings, impostors } = this;
        const { scene } = this.runtime;
        const saved = this.store.carried?.atlas;
        this.isStale = false;
        this.problem = this.model = null;
        const model = (this.model = ReadModel(this.node));
        if (saved !== this.opening?.saved) this.openSaved(saved);

        if (settings.atlas || saved !== undefined || !(settings.enabled || this.bake)) {
            this.setBake(null);
        } else {
            CheckBake(model, settings, scene);
            const key = `${settings.layout} ${settings.views} ${settings.size} ${KeyOf(model)}`;
            if (CanDrawImpostors(scene))
                this.setBake(impostors.holdBake(key, this.onBaked, (bake) => this.startBake(bake, model)));
        }
        this.useAtlas();
    }

    private startBake(bake: SharedBake, model: Model): void {
        bake.start(model, this.settings, (text) => this.warn(text));
    }

    private openSaved(saved: unknown): void {
        this.opening = null;
        if (saved === undefined) return;
        const opening: NonNullable<Impostor["opening"]> = (this.opening = { saved, done: null, error: null });
        opening.done = OpenSavedAtlas(saved, this.runtime.scene)
            .then((atlas) => void (this.opening === opening && this.store.set({ atlas })))
            .catch((cause: Error) => {
                opening.error = new Error(`the saved atlas is kept but not used, because ${cause.message}`, { cause });
                this.warn(opening.error.message);
            })
            .finally(() => (opening.done = null));
    }

    private useAtlas(): void {
        const { model, copies } = this;
        const { scene } = this.runtime;
        const { enabled, distance, fadeDistance } = this.settings;
        // While other settings are baked, the last atlas stays: a forest of meshes may be more than the device can draw.
        const baked = this.bake && (this.bake.atlas ?? (this.bake.error ? null : this.atlas));
        const atlas = (this.atlas = this.settings.atlas ?? baked);
        if (!atlas || !model || !enabled || !CanDrawImpostors(scene)) return this.setCopies(null);
        CheckFits(atlas, MostTexelsOf(scene));
        const isSame =
            copies?.look.atlas === atlas && copies.look.distance === distance && copies.look.fadeDistance === fadeDistance;
        if (isSame && copies.model === model) return;
        this.setCopies(
            new Copies(this.impostors, this.node, model, { atlas, distance, fadeDistance, like: model.parts.at(0)?.mesh })
        );
    }

    /** The new are made before the old go, so that textures and shaders are kept. */
    private setCopies(copies: Copies | null): void {
        this.copies?.dispose();
        this.copies = copies;
        if (!copies && !this.settings.atlas && !this.bake) this.atlas = null;
    }

    private setBake(bake: SharedBake | null): void {
        if (this.bake && this.bake !== bake) this.impostors.releaseBake(this.bake, this.onBaked);
        this.bake = bake;
    }

    private warn(text: string): void {
        this.store.warnOnce(text, text);
    }
}
