import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { Expire, IsAbstractMesh, IsListedInScene, IsMesh, Recompute, SceneOf, ThinMatricesOf } from "../../babylon/nodes.js";
import { CullOverrides } from "../../babylon/overrides/cull.js";
import { WatchNodeEdits } from "../../babylon/overrides/edit.js";
import { HtmlOverrides } from "../../babylon/overrides/html.js";
import { PoseHooksOf, SetPoseHooks } from "../../babylon/overrides/pose.js";
import { SetOverrides } from "../../babylon/overrideSet.js";
import { Unproxied } from "../../babylon/state.js";
import type { FacingSettings } from "../../settings/facingTypes.js";
import type { SettingsStore } from "../../settings/store.js";
import { REMEMBERS, TRAVELS } from "../poseFields.js";
import type { Poser } from "../poser.js";
import type { Feature } from "./feature.js";
import { NodePoser, type PoserOwner } from "./nodePoser.js";
import { PoolWatch, type Poolable } from "./poolWatch.js";
import { SceneRuntime, type Participant } from "./sceneRuntime.js";

/** The behaviour that a billboard works for. */
export interface Owner<Settings extends FacingSettings> extends Behavior<TransformNode> {
    readonly _kitStore: SettingsStore<Settings>;
    /** Adds and removes features, with `setFeature`, to suit the node and the settings. */
    _chooseFeatures(billboard: Billboard<Settings>): void;
}

export type FeatureType<T extends Feature, Settings extends FacingSettings> = new (billboard: Billboard<Settings>) => T;

const NO_FEATURES: readonly Feature[] = [];

export function PoserOf(node: Node): NodePoser | undefined {
    return PoseHooksOf(node) as NodePoser | undefined;
}

export function BillboardOf(node: Node): Billboard | undefined {
    return PoserOf(node)?.owner as Billboard | undefined;
}

/** Whether the billboard is on a mesh with instance matrices, and is set to turn each on its own. */
export function TurnsEach({ node, poser: { values } }: Billboard): boolean {
    return values.enabled && values.thinInstances === "each" && IsMesh(node) && ThinMatricesOf(node) !== null;
}

/** A behaviour's presence on a node, from attaching to detaching: its poser, and its features. */
export class Billboard<Settings extends FacingSettings = FacingSettings>
    extends Unproxied
    implements PoserOwner<Settings>, Participant, Poolable
{
    readonly poser: NodePoser<Settings>;
    features = NO_FEATURES;
    /** Whether a mesh of its own has been seen both to cast shadows and to receive them. */
    isInOwnShadow = false;
    /** Whether its behaviour does without code that the node may come to need. */
    mayNeedCode = false;
    private poolWatch: PoolWatch | null = null;

    constructor(
        node: TransformNode,
        readonly owner: Owner<Settings>
    ) {
        super();
        const runtime = SceneRuntime.For(SceneOf(node));
        this.poser = new NodePoser(node, runtime, this);
        runtime.add(this);
        runtime.posePool.lendTo(this.poser);
        SetPoseHooks(node, this.poser, runtime.noteObserver);
        WatchNodeEdits(node, true);
        if (IsAbstractMesh(node)) SetOverrides(node, CullOverrides, true);
        if ("isHtmlMesh" in node) SetOverrides(node, HtmlOverrides, true);
        this.poser.warnOfBillboardMode();
    }

    get node(): TransformNode {
        return this.poser.node;
    }

    get store(): SettingsStore<Settings> {
        return this.owner._kitStore;
    }

    get runtime(): SceneRuntime {
        return this.poser.runtime;
    }

    get spaceNode(): Node | null {
        return this.poser.values.space;
    }

    /** Takes up the store's current settings. */
    configure(): void {
        const { poser, runtime } = this;
        poser.configure(this.store.values);
        this.owner._chooseFeatures(this);
        poser.invalidate();
        for (const feature of this.features) feature.configure?.();
        if (this.easesUnseen() || this.features.some((feature) => "updateBeforeDrawing" in feature)) runtime.updated.add(this);
        else runtime.updated.delete(this);
        this.watchPool((poser.steps & REMEMBERS) !== 0 || poser.relocator !== null);
    }

    feature<T extends Feature>(Type: FeatureType<T, Settings>): T | undefined {
        return this.features.find((feature): feature is T => feature instanceof Type);
    }

    setFeature(Type: FeatureType<Feature, Settings>, on: boolean): void {
        const present = this.feature(Type);
        if (on && !present) this.features = [...this.features, new Type(this)];
        if (on || !present) return;
        this.features = this.features.filter((feature) => feature !== present);
        present.dispose?.();
    }

    updateBeforeDrawing(): void {
        const { node } = this;
        if (!node.isEnabled()) return;
        for (const feature of this.features) feature.updateBeforeDrawing?.();
        if (this.easesUnseen() && IsListedInScene(node)) node.computeWorldMatrix();
    }

    /** Nothing announces that a mesh has become a level of detail, or has come to receive shadows. */
    beforeReadyCheck(): void {
        if (this.mayNeedCode) this.owner._chooseFeatures(this);
    }

    noteOwnShadow(): void {
        if (this.isInOwnShadow) return;
        this.isInOwnShadow = true;
        this.configure();
    }

    forgetReference(): void {
        this.poser.forgetReference();
        this.poser.doubtTravel();
        for (const feature of this.features) feature.forgetReference?.();
    }

    onEnabled(hasMoved: boolean): void {
        if (hasMoved) this.forgetHistory();
        else this.poser.doubtTravel();
    }

    /** @param index of the one thin instance to reset */
    reset(index?: number): void {
        const { poser } = this;
        if (index === undefined) {
            this.poolWatch?.noteReset();
            if (poser.steps & TRAVELS) this.node.computeWorldMatrix(true);
            this.forgetHistory();
            if (poser.isPosed) this.startTravel(poser, 0);
        }
        for (const feature of this.features) feature.resetInstances?.(index);
    }

    /** Has the travel of one of a poser's slots start from where that slot stands, for every camera on the screen. */
    startTravel(poser: Poser, slot: number): void {
        if (!(poser.steps & TRAVELS)) return;
        const { viewers, scene } = this.runtime;
        for (const camera of [viewers.mainCamera, ...(scene.activeCameras ?? [])]) {
            const viewer = viewers.read(camera);
            if (viewer) poser.startTravel(slot, viewer);
        }
    }

    detach(): void {
        if (this.poser.hasAim) for (const service of this.runtime.services.values()) service.beforeAimEnds?.(this.node);
        // This comes before the node counts as disposed of, and Babylon stops only the node's own tracks.
        this.node.getScene().stopAnimation(this.owner);
        this.owner.detach();
    }

    dispose(): void {
        const { node, poser, runtime, features } = this;
        this.features = NO_FEATURES;
        for (const feature of features.toReversed()) feature.dispose?.();
        const wasTurned = poser.isPosed || node.billboardMode !== 0;
        if (node.isWorldMatrixFrozen) poser.showAuthored(false);
        SetOverrides(node, HtmlOverrides, false);
        if (IsAbstractMesh(node)) SetOverrides(node, CullOverrides, false);
        this.watchPool(false);
        WatchNodeEdits(node, false);
        SetPoseHooks(node);
        runtime.posePool.takeBack(poser);
        runtime.updated.delete(this);
        runtime.remove(this);
        if (!wasTurned) return;
        Expire(node);
        if (!node.isWorldMatrixFrozen) Recompute(node);
    }

    private forgetHistory(): void {
        this.poser.forget();
        this.poser.invalidate();
        for (const feature of this.features) feature.forgetHistory?.();
    }

    private watchPool(on: boolean): void {
        if (!on) this.poolWatch?.dispose();
        this.poolWatch = on ? (this.poolWatch ?? new PoolWatch(this.node, this)) : null;
    }

    /** Whether the node has memory to keep up, though Babylon asks for its matrix only if it has meshes below it. */
    private easesUnseen(): boolean {
        return (this.poser.steps & REMEMBERS) !== 0 && !IsAbstractMesh(this.node);
    }
}
