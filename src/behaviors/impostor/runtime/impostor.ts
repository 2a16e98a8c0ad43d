import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { SceneOf } from "../../../babylon/nodes.js";
import { AsInPassOf } from "../../../babylon/readiness.js";
import { Unproxied } from "../../../babylon/state.js";
import type { Loader } from "../../../core/loads.js";
import type { Participant, SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { JoinService } from "../../../facing/runtime/sceneService.js";
import type { SettingsStore } from "../../../settings/store.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { CanDrawImpostors, CheckFits, MostTexelsOf } from "../atlas/device.js";
import { SavedAtlasAt } from "../atlas/savedAtlases.js";
import { CheckBake, PlanFor } from "../baking/bake.js";
import type { BakeUser, SharedBake } from "../baking/sharedBake.js";
import { DescribeLightingSource } from "../drawing/quads.js";
import { IsOutdated, ReadModel, type Model } from "../model/model.js";
import { Copies, FollowersOf, IsPlain } from "../switching/copies.js";
import type { ImpostorCounts, ImpostorSettings } from "../types.js";
import { SceneImpostors, type Member } from "./sceneImpostors.js";

/** The settings that the model and the bake depend on. The others are read in every pass. */
const MODEL_SETTINGS = ["enabled", "layout", "views", "size", "atlas"] as const;

/** The topic under which the behaviour waits for the atlas that it was saved with. */
const ATLAS = "atlas";

/** What an impostor needs of its behaviour. */
export interface ImpostorOwner extends Loader {
    readonly _kitStore: SettingsStore<ImpostorSettings>;
    detach(): void;
}

/** A behaviour's presence on a node: finds its atlas, by a bake or from its settings, and has its copies switched. */
export class Impostor extends Unproxied implements Participant, Member, BakeUser {
    atlas: ImpostorAtlas | null = null;
    model: Model | null = null;
    private readonly runtime: SceneRuntime;
    private readonly impostors: SceneImpostors;
    private bake: SharedBake | null = null;
    private copies: Copies | null = null;
    private problem: Error | null = null;
    private readonly store: SettingsStore<ImpostorSettings>;
    /** The saved form of the atlas that is being opened. */
    private opening: unknown;
    private isStale = true;
    private isDisposed = false;

    constructor(
        readonly node: TransformNode,
        private readonly owner: ImpostorOwner
    ) {
        super();
        this.store = owner._kitStore;
        this.impostors = JoinService(SceneOf(node), SceneImpostors, this);
        this.runtime = this.impostors.runtime;
        this.runtime.add(this);
        this.configure();
    }

    get settings(): ImpostorSettings {
        return this.store.values;
    }

    get error(): Error | null {
        return this.problem ?? this.owner._loads.errorOf(ATLAS) ?? this.bake?.error ?? this.copies?.look?.error ?? null;
    }

    /** The share of the bake that is done, or null if none is under way. */
    get progress(): number | null {
        return this.bake && this.bake.progress < 1 && !this.error ? this.bake.progress : null;
    }

    get counts(): ImpostorCounts {
        const counts = { meshes: 0, impostors: 0 };
        const { model, copies } = this;
        const eye = this.impostors.mainEye;
        if (copies && eye) {
            copies.count(eye, counts);
        } else if (model?.thin) {
            counts.meshes = model.thin.source.thinInstanceCount;
        } else if (model) {
            const drawn = [model.lead?.mesh, ...FollowersOf(model).filter(IsPlain)];
            counts.meshes = drawn.filter((mesh) => mesh?.isVisible && mesh.isEnabled()).length;
        }
        return counts;
    }

    /** The node is read a moment later, because Babylon gives a copy its children only after its behaviour. */
    configure(before?: ImpostorSettings): void {
        const { settings } = this;
        const keepsAtlas = this.store.carried?.atlas === this.opening;
        const keepsModel = before && keepsAtlas && MODEL_SETTINGS.every((name) => before[name] === settings[name]);
        if (keepsModel && (this.copies || settings.maxDistance === Infinity)) return;
        this.isStale = true;
        queueMicrotask(() => this.refresh());
    }

    refresh(): void {
        if (this.isDisposed) return;
        if (this.isStale || (this.model && IsOutdated(this.model))) this.attempt(() => this.read());
        if (this.progress !== null) RequestFrame(this.runtime.scene);
    }

    /** @throws why the meshes must go on being drawn */
    isReady(): boolean {
        const isCompiled = this.isCompiled();
        if (this.error) throw this.error;
        return isCompiled && !this.isBaking;
    }

    /** Whether it has all that it can have without waiting for a bake. */
    isCompiled(): boolean {
        this.refresh();
        return this.error !== null || this.isBaking || this.prepareMainView();
    }

    private get isBaking(): boolean {
        const { bake } = this;
        return bake !== null && !this.settings.atlas && (this.progress !== null || bake.atlas !== this.atlas);
    }

    retryFailedBake(): void {
        if (this.bake?.error) this.bake.start();
    }

    rebake(): void {
        const before = this.bake;
        this.attempt(() => this.read());
        if (this.bake && this.bake === before) this.impostors.bakes.restart(this.bake);
    }

    onBaked(): void {
        this.attempt(() => this.useAtlas());
    }

    /** @param warns whether it is the one of several users that warns, if the app observes no errors */
    fail(cause: Error, warns = true): void {
        const text = `${cause.message} The meshes are drawn.`;
        this.owner._loads.report(new Error(this.store.message(text), { cause }), () => warns && this.warn(text));
    }

    detach(): void {
        this.owner.detach();
    }

    warn(text: string): void {
        this.store.warnOnce(text, text);
    }

    dispose(): void {
        this.isDisposed = true;
        this.setCopies(null);
        this.setBake(null);
        this.impostors.leave(this);
        this.runtime.remove(this);
    }

    /** Starts compiling the shader that the camera will need. @returns whether there is nothing more to wait for */
    private prepareMainView(): boolean {
        const { copies, runtime } = this;
        const camera = runtime.viewers.mainCamera;
        if (!copies?.look) return true;
        const { look, own, model } = copies;
        // The upload and the shader each fill a step.
        if (!look.textures.isReady) return false;
        const { lightingSource } = own;
        const owner = model.thin && own;
        const quads = this.impostors.pool.quadsFor(
            look,
            owner,
            lightingSource,
            DescribeLightingSource(lightingSource, look),
            new Set()
        );
        const state = AsInPassOf(camera, runtime.scene, () => quads.stateAfterOneStep());
        look.hasFailed = state === "refused";
        return state === "applied";
    }

    private attempt(action: () => void): void {
        try {
            action();
        } catch (error) {
            this.problem = error as Error;
            this.setCopies(null);
            this.setBake(null);
            this.atlas = null;
            this.fail(this.problem);
        }
    }

    private read(): void {
        const { scene } = this.runtime;
        if (this.store.carried?.atlas !== this.opening) this.openAtlas(this.store.carried?.atlas);
        const { settings } = this;
        const saved = this.store.carried?.atlas;
        this.isStale = false;
        this.problem = null;
        const before = this.model;
        this.model = null;
        this.model = ReadModel(this.node);
        if (before && before.parts.length !== this.model.parts.length) this.atlas = null;
        const bakes = !settings.atlas && saved === undefined && (settings.enabled || this.bake !== null);
        if (bakes) CheckBake(this.model, settings, scene);
        const canBake = bakes && CanDrawImpostors(scene);
        this.setBake(canBake ? this.impostors.bakes.hold(this.model, PlanFor(this.model, settings), this) : null);
        this.useAtlas();
    }

    private openAtlas(saved: unknown): void {
        const { store, runtime, owner } = this;
        this.opening = saved;
        if (saved === undefined) return owner._loads.cancel(ATLAS);
        const use = (atlas?: ImpostorAtlas) => atlas && store.setUnasked({ atlas });
        use(owner._loads.need(ATLAS, SavedAtlasAt(saved, runtime.scene), runtime.scene, use, (text) => store.message(text)));
    }

    private useAtlas(): void {
        const { model, copies, settings, bake } = this;
        const { scene } = this.runtime;
        // While other settings are baked, the last atlas stays: a forest of meshes may be more than the device can draw.
        const baked = bake && (bake.atlas ?? (bake.error ? null : this.atlas));
        this.atlas = settings.atlas ?? baked;
        const drawn = CanDrawImpostors(scene) ? this.atlas : null;
        const hasEnd = settings.maxDistance < Infinity && model?.lead !== undefined;
        if (!model || !settings.enabled || !(drawn || hasEnd)) {
            this.setCopies(null);
            return;
        }
        if (drawn) CheckFits(drawn, MostTexelsOf(scene));
        if (copies?.model === model && (copies.look?.atlas ?? null) === drawn) return;
        this.setCopies(new Copies(model, drawn && this.impostors.pool.hold(drawn), this));
    }

    /** The new copies are made before the old ones go, so that textures and shaders are kept. */
    private setCopies(copies: Copies | null): void {
        const { pool, bare } = this.impostors;
        const before = this.copies;
        this.copies = copies;
        RequestFrame(this.runtime.scene);
        if (copies) bare.set(copies.own, copies.model.parts.length === 0);
        if (!before) return;
        bare.set(before.own, false);
        before.dispose();
        if (before.look) pool.release(before.look, before.own);
    }

    private setBake(bake: SharedBake | null): void {
        if (this.bake && this.bake !== bake) this.impostors.bakes.release(this.bake, this);
        this.bake = bake;
    }
}
