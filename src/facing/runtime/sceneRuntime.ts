import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetEditor, WatchUtilityLayers } from "../../babylon/editLayers.js";
import { SetLayer } from "../../babylon/layers.js";
import { ThawInstances } from "../../babylon/nodes.js";
import { Subscriptions } from "../../babylon/observers.js";
import { DefinePickLayer, type Picker, type PickQuery } from "../../babylon/pickLayer.js";
import { FreezesMeshes } from "../../babylon/scenes.js";
import { SideTable, Unproxied } from "../../babylon/state.js";
import type { Viewer } from "../viewer.js";
import { FrameClock } from "../viewers/frameClock.js";
import { Passes, type FrameListener } from "../viewers/passes.js";
import { ViewerStack } from "../viewers/viewerStack.js";
import type { PickStep } from "./feature.js";
import { MatrixExpiry } from "./matrixExpiry.js";
import { PosePool } from "./posePool.js";

/** What the runtime asks of a behaviour's presence on a node. */
export interface Participant {
    readonly node: TransformNode;
    /** Whether it is one of any number that the node has, beside the one that decides how it is shown. */
    readonly standsBeside?: boolean;
    noteOwnShadow?(): void;
    forgetReference?(): void;
    detach(): void;
}

const runtimes = new SideTable<Scene, SceneRuntime>("runtime");
const PickLayer = DefinePickLayer(
    "pick",
    (scene, query, picker) => runtimes.get(scene)?.pick(query, picker) ?? picker(query.predicate)
);

/** What the behaviours of one scene share. It exists from the scene's first participant to its last. */
export class SceneRuntime extends Unproxied implements FrameListener {
    readonly clock: FrameClock;
    readonly viewers: ViewerStack;
    readonly passes: Passes;
    readonly expiry: MatrixExpiry;
    readonly posePool = new PosePool();
    /** Fires before each camera draws to the screen, with that camera as the current viewer. */
    readonly onBeforeCameraObservable = new Observable<Viewer>();
    /** Whatever needs a visit every frame. Most billboards need none. */
    readonly updated = new Set<{ updateBeforeDrawing(): void }>();
    readonly pickSteps = new Set<PickStep>();
    /** Whether anything has observed a billboard's world matrix. Few programs do. */
    isObserved = false;
    readonly noteObserver = (): void => {
        this.isObserved = true;
    };

    readonly billboards = new Map<Node, Participant>();
    private readonly beside = new Set<Participant>();
    private readonly subscriptions = new Subscriptions();

    static Of(scene: Scene): SceneRuntime | undefined {
        return runtimes.get(scene);
    }

    constructor(readonly scene: Scene) {
        super();
        const { subscriptions, billboards } = this;
        this.expiry = new MatrixExpiry(scene);
        this.clock = new FrameClock(scene, subscriptions);
        this.viewers = new ViewerStack(scene, this.clock, () => this.expiry.expireAll());
        this.passes = new Passes(scene, this.viewers, this.clock, this, subscriptions);
        runtimes.set(scene, this);
        SetLayer(scene, PickLayer, true);
        SetEditor(scene, (action) => this.edit(action));

        const forgetReference = (node: Node) => billboards.get(node)?.forgetReference?.();
        subscriptions.add(scene.onMeshRemovedObservable, forgetReference);
        subscriptions.add(scene.onTransformNodeRemovedObservable, forgetReference);
        subscriptions.add(scene.onDisposeObservable, () => {
            for (const participant of [...billboards.values(), ...this.beside]) participant.detach();
        });
    }

    add(participant: Participant): void {
        if (participant.standsBeside) this.beside.add(participant);
        else this.billboards.set(participant.node, participant);
    }

    remove(participant: Participant): void {
        if (participant.standsBeside) this.beside.delete(participant);
        else this.billboards.delete(participant.node);
        this.expiry.dropReferences();
        if (this.billboards.size > 0 || this.beside.size > 0) return;
        this.subscriptions.clear();
        this.passes.shadows.dispose();
        SetEditor(this.scene, undefined);
        SetLayer(this.scene, PickLayer, false);
        runtimes.set(this.scene, undefined);
    }

    beforeDrawing(): void {
        WatchUtilityLayers(this.scene);
        if (FreezesMeshes(this.scene)) for (const node of this.billboards.keys()) ThawInstances(node);
        this.updateAll();
    }

    beforeCamera(viewer: Viewer): void {
        this.onBeforeCameraObservable.notifyObservers(viewer);
    }

    noteOwnShadow(mesh: Node): void {
        for (let node: Node | null = mesh; node; node = node.parent) this.billboards.get(node)?.noteOwnShadow?.();
    }

    afterSecondaryPasses(): void {
        if (!this.viewers.isSecondary) this.expiry.restoreMainPoses();
    }

    /** Babylon builds a picking ray from the camera that it is given, but poses meshes for another. This makes them agree. */
    pick(query: PickQuery, picker: Picker): PickingInfo[] {
        const { viewers } = this;
        const steps = [...this.pickSteps].sort((a, b) => b.order - a.order);
        let pick = picker;
        for (const step of steps) {
            const next = pick;
            pick = (predicate) => step.pick({ ...query, predicate }, next);
        }
        // Even during an edit, what is picked is what is seen.
        const viewer = (query.camera ? null : viewers.current()) ?? viewers.read(query.camera ?? viewers.mainCamera);
        return viewers.using(viewer, () => {
            this.updateAll();
            return pick(query.predicate);
        });
    }

    /** Runs an action that reads world matrices in order to change something, with every node showing its authored one. */
    private edit<T>(action: () => T): T {
        try {
            return this.viewers.using(null, action, true);
        } finally {
            this.afterSecondaryPasses();
        }
    }

    private updateAll(): void {
        for (const billboard of this.updated) billboard.updateBeforeDrawing();
    }
}
