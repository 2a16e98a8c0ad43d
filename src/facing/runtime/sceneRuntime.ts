import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RunWaitingAppCode } from "../../babylon/appCode.js";
import { SetEditor, WatchUtilityLayers } from "../../babylon/overrides/edit.js";
import { SetOverrides } from "../../babylon/overrideSet.js";
import { ThawInstances } from "../../babylon/nodes.js";
import { Subscriptions } from "../../babylon/observers.js";
import { DefinePickOverrides, type Picker, type PickQuery } from "../../babylon/overrides/pick.js";
import { IsReadinessHeld } from "../../babylon/readiness.js";
import { FreezesMeshes } from "../../babylon/scenes.js";
import { SideTable, Unproxied } from "../../babylon/state.js";
import type { Viewer } from "../viewer.js";
import { FrameClock } from "../viewers/frameClock.js";
import { Passes, type FrameListener } from "../viewers/passes.js";
import { ViewerStack } from "../viewers/viewerStack.js";
import { Aims } from "./aims.js";
import { Dependencies } from "./dependencies.js";
import type { PickStep } from "./feature.js";
import { MatrixExpiry } from "./matrixExpiry.js";
import { PosePool } from "./posePool.js";

/** What the runtime asks of the behaviour that decides how a node is shown. */
export interface Participant {
    readonly node: TransformNode;
    noteOwnShadow?(): void;
    forgetReference?(): void;
    beforeReadyCheck?(): void;
    detach(): void;
}

/** What the runtime asks of a `SceneService`. With `pick` it is a step of every pick. */
export interface Service extends Partial<PickStep> {
    /** Members that have `detach` are detached when the scene is disposed of. */
    readonly members: ReadonlySet<object>;
    /** Called once a frame before any pass, and before a pick. */
    updateBeforeDrawing?(): void;
    /** Called when a node that has an aim is about to be disposed of, while it still has that aim. */
    beforeAimEnds?(node: Node): void;
    /** For `scene.whenReadyAsync`. */
    isReady?(): boolean;
}

const runtimes = new SideTable<Scene, SceneRuntime>("runtime");
const PickOverrides = DefinePickOverrides(
    "pick",
    (scene, query, picker) => runtimes.get(scene)?.pick(query, picker) ?? picker(query.predicate)
);

/**
 * What all the behaviours of one scene share: the clock, the viewers, and the hooks on the scene's frames and picks. It exists while
 * the scene has a participant or a service. `Passes` calls it at each step of a frame, and it calls the services and features.
 */
export class SceneRuntime extends Unproxied implements FrameListener {
    readonly clock: FrameClock;
    readonly viewers: ViewerStack;
    readonly passes: Passes;
    readonly expiry: MatrixExpiry;
    readonly dependencies: Dependencies;
    readonly posePool = new PosePool();
    readonly aims = new Aims();
    /** Fires before each camera draws to the screen, with that camera as the current viewer. */
    readonly onBeforeCameraObservable = new Observable<Viewer>();
    /** The billboards and services that need a visit in every frame. Most billboards need none. */
    readonly updated = new Set<{ updateBeforeDrawing(): void }>();
    /** Whatever has news for the app's observers. Each is asked once a frame, before anything is made ready for drawing. */
    readonly announcers = new Set<{ beforeAnnouncing(): void; announce(): void }>();
    readonly pickSteps = new Set<PickStep>();
    /** Whether anything has observed a billboard's world matrix. Few programs do. */
    isObserved = false;
    /** Whether Babylon is playing keyframes, whose assignments no code of the app's has made. */
    isAnimating = false;
    readonly noteObserver = (): void => {
        this.isObserved = true;
    };

    readonly billboards = new Map<Node, Participant>();
    readonly services = new Map<string, Service>();
    private readonly subscriptions = new Subscriptions();

    static Of(scene: Scene): SceneRuntime | undefined {
        return runtimes.get(scene);
    }

    /** The scene's runtime, which this starts if need be. The caller must add a participant or a service. */
    static For(scene: Scene): SceneRuntime {
        return runtimes.get(scene) ?? new SceneRuntime(scene);
    }

    private constructor(readonly scene: Scene) {
        super();
        const { subscriptions, billboards } = this;
        this.expiry = new MatrixExpiry(scene);
        this.clock = new FrameClock(scene, subscriptions);
        this.viewers = new ViewerStack(scene, this.clock, () => this.expiry.expireAll());
        this.passes = new Passes(scene, this.viewers, this.clock, this, subscriptions);
        this.dependencies = new Dependencies(this.viewers, this.expiry);
        runtimes.set(scene, this);
        SetOverrides(scene, PickOverrides, true);
        scene.addIsReadyCheck(this);
        SetEditor(scene, (action, reparented) => this.edit(action, reparented && this.viewers.current(), reparented));

        const forgetReference = (node: Node) => billboards.get(node)?.forgetReference?.();
        subscriptions.add(scene.onMeshRemovedObservable, forgetReference);
        subscriptions.add(scene.onTransformNodeRemovedObservable, forgetReference);
        subscriptions.add(scene.onAfterRenderObservable, RunWaitingAppCode);
        subscriptions.add(scene.onBeforeAnimationsObservable, () => (this.isAnimating = true));
        subscriptions.add(scene.onAfterAnimationsObservable, () => (this.isAnimating = false), true);
        subscriptions.add(scene.onCameraRemovedObservable, (camera) => this.viewers.reader.forget(camera));
        subscriptions.add(scene.onDisposeObservable, () => {
            const members: Partial<Participant>[] = [...this.services.values()].flatMap(({ members }) => [...members]);
            for (const each of [...billboards.values(), ...members]) each.detach?.();
        });
    }

    add(participant: Participant): void {
        this.billboards.set(participant.node, participant);
    }

    remove(participant: Participant): void {
        this.billboards.delete(participant.node);
        this.expiry.dropReferences();
        this.dependencies.forgetCircles();
        this.endIfUnused();
    }

    addService(name: string, service: Service): void {
        this.services.set(name, service);
        if (service.updateBeforeDrawing) this.updated.add(service as Required<Service>);
        if (service.pick) this.pickSteps.add(service as PickStep);
    }

    removeService(service: Service): void {
        for (const [name, each] of this.services) if (each === service) this.services.delete(name);
        this.updated.delete(service as Required<Service>);
        this.pickSteps.delete(service as PickStep);
        this.endIfUnused();
    }

    /** For `scene.whenReadyAsync`. Everything is asked, because asking starts what it waits for. */
    isReady(): boolean {
        for (const participant of this.billboards.values()) participant.beforeReadyCheck?.();
        const answers = [...this.services.values()].map((service) => service.isReady?.() ?? true);
        return answers.every(Boolean) && !IsReadinessHeld(this.scene);
    }

    beforeDrawing(): void {
        for (const announcer of this.announcers) announcer.beforeAnnouncing();
        // An observer may add and remove announcers.
        for (const announcer of [...this.announcers]) if (this.announcers.has(announcer)) announcer.announce();
        WatchUtilityLayers(this.scene);
        if (FreezesMeshes(this.scene)) for (const node of this.billboards.keys()) ThawInstances(node);
        this.updateAll();
        RunWaitingAppCode();
    }

    beforeCamera(viewer: Viewer): void {
        this.onBeforeCameraObservable.notifyObservers(viewer);
        RunWaitingAppCode();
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
        const steps = [...this.pickSteps].sort((a, b) => b.pickOrder - a.pickOrder);
        let pick = picker;
        for (const step of steps) {
            const next = pick;
            pick = (predicate, isMultiple = query.isMultiple) =>
                step.pick({ ...query, predicate, isMultiple }, (test, wantsAll = isMultiple) => next(test, wantsAll));
        }
        // Even during an edit, what is picked is what is seen.
        const viewer = (query.camera ? null : viewers.current()) ?? viewers.read(query.camera ?? viewers.mainCamera);
        return viewers.using(viewer, () => {
            this.updateAll();
            return pick(query.predicate);
        });
    }

    /** Runs an action with each node showing the aim that no camera decides, or else its authored transform. */
    withAims<T>(action: () => T): T {
        // Calls within one call share its edit, so that the main poses are put back only once.
        if (this.aims.viewer?.isBlind && this.viewers.current() === null) return action();
        const camera = this.viewers.read(this.viewers.mainCamera);
        return this.edit(action, camera && this.aims.blindTo(camera));
    }

    private endIfUnused(): void {
        const { scene } = this;
        if (this.billboards.size > 0 || this.services.size > 0) return;
        this.subscriptions.clear();
        this.passes.shadows.dispose();
        scene.removeIsReadyCheck(this);
        SetEditor(scene, undefined);
        SetOverrides(scene, PickOverrides, false);
        runtimes.set(scene, undefined);
    }

    /**
     * Runs an action that reads world matrices in order to change something, with every node showing its authored one.
     * @param aimViewer nodes that have an aim are posed for this viewer instead, all but `edited`
     */
    private edit<T>(action: () => T, aimViewer: Viewer | null = null, edited: Node | null = null): T {
        const { aims } = this;
        const { viewer: outerViewer, edited: outerEdited } = aims;
        aims.viewer = aimViewer;
        aims.edited = edited;
        if (aimViewer !== outerViewer) this.expiry.expireAll();
        try {
            return this.viewers.using(null, action, true);
        } finally {
            aims.viewer = outerViewer;
            aims.edited = outerEdited;
            this.afterSecondaryPasses();
        }
    }

    private updateAll(): void {
        for (const billboard of this.updated) billboard.updateBeforeDrawing();
    }
}
