import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { frameRequests, RequestFrame, RequestFramesWhile } from "../../../babylon/frames.js";
import { IsAbstractMesh, IsListedInScene } from "../../../babylon/nodes.js";
import { HomeOf } from "../../../babylon/utilityLayers.js";
import { LazyCode } from "../../../core/lazy.js";
import type { Loader } from "../../../core/loads.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { SceneService } from "../../../facing/runtime/sceneService.js";
import type { Viewer } from "../../../facing/viewer.js";
import type { Occlusion } from "../occlusion/occlusion.js";
import type { LayoutSettings } from "../types.js";
import { LayoutSettingsOf } from "./layoutSettings.js";
import { View, type Source } from "./view.js";

/** The frames for which a camera that no longer draws keeps its layout. Several canvases may take turns. */
const FRAMES_KEPT = 60;

/** It needs Babylon's depth renderer, which apps without occlusion need not download. */
const OcclusionCode = LazyCode(
    "Labels are not hidden by the scene",
    async () => (await import("../occlusion/occlusion.js")).Occlusion
);
const OCCLUSION = "occlusion";
/** The tables shrink once more slots than this are free, and three in four. */
const SPARE_SLOTS = 1024;

/** The labels of one scene, with a layout of them for each camera that draws to the screen. */
export class SceneLabels extends SceneService<Source> {
    static readonly serviceName = "labels";
    /** The first view of the last frame. */
    mainView: View | undefined;
    readonly views: View[] = [];
    /** The source of each slot. */
    readonly owners: (Source | null)[] = [];
    private freeSlots: number[] = [];
    /** While the tables shrink, the number of slots that will be left. */
    private slotLimit = Infinity;
    /** Fires with the number of slots, after that has fallen. */
    readonly onShrunkObservable = new Observable<number>();
    /** The sources whose nodes are in the scene, as opposed to a container. */
    private listed: Source[] = [];
    /** How many sources each node has. */
    private readonly nodes = new Map<Node, number>();
    private isStale = true;
    private meshCount = 0;
    private canTestOcclusion: boolean;
    private occlusion: Occlusion | null = null;
    /** Whether the last fetch failed. The next label that joins has it tried again. */
    private isOcclusionCodeMissing = false;
    private stopAskingHome: (() => void) | undefined;

    constructor(runtime: SceneRuntime) {
        super(runtime);
        const { scene } = runtime;
        const { subscriptions } = this;
        this.canTestOcclusion = Boolean(scene.getEngine().getRenderingCanvas());
        subscriptions.add(runtime.onBeforeCameraObservable, (viewer) => this.layOut(runtime.passes.screenCamera, viewer));
        subscriptions.add(scene.onAfterRenderObservable, () => this.afterFrame());
        const noteMove = (node: Node) => {
            if (this.nodes.has(node)) this.isStale = true;
        };
        for (const observable of [scene.onNewMeshAddedObservable, scene.onMeshRemovedObservable])
            subscriptions.add(observable, noteMove);
        for (const observable of [scene.onNewTransformNodeAddedObservable, scene.onTransformNodeRemovedObservable])
            subscriptions.add(observable, noteMove);
    }

    override add(source: Source): void {
        super.add(source);
        this.nodes.set(source.node, (this.nodes.get(source.node) ?? 0) + 1);
        this.isStale = true;
        this.isOcclusionCodeMissing = false;
    }

    /** The source must have given its slots back. */
    override leave(source: Source): void {
        const others = (this.nodes.get(source.node) ?? 1) - 1;
        if (others > 0) this.nodes.set(source.node, others);
        else this.nodes.delete(source.node);
        this.isStale = true;
        super.leave(source);
    }

    protected override dispose(): void {
        this.stopAskingHome?.();
        this.occlusion?.dispose();
    }

    /** Starts to load the occlusion code for a label that may be occluded, so that the scene waits for that code. */
    prepareOcclusion(owner: Loader, { occludedOpacity }: LayoutSettings): void {
        if (occludedOpacity < 1 && this.canTestOcclusion) owner._need(OcclusionCode, OCCLUSION);
        else owner._stopNeeding(OCCLUSION);
    }

    takeSlot(source: Source): number {
        const slot = this.freeSlots.pop() ?? this.owners.length;
        this.owners[slot] = source;
        return slot;
    }

    giveBack(slot: number): void {
        for (const view of this.views) view.forget(slot);
        this.owners[slot] = null;
        if (slot < this.slotLimit) this.freeSlots.push(slot);
    }

    viewOf(viewer: Viewer | null): View | undefined {
        const { views } = this;
        for (let index = 0; index < views.length; index++) if (views[index].viewer === viewer) return views[index];
        return undefined;
    }

    /** Has every view laid out in the next frame, though no label has moved. */
    wake(): void {
        for (const view of this.views) view.wake();
        RequestFrame(this.runtime.scene);
    }

    private layOut(camera: Camera | null, viewer: Viewer): void {
        if (!camera) return;
        const { scene } = this.runtime;
        let view = this.viewOf(viewer);
        if (!view) {
            view = new View(camera, viewer, this.owners);
            this.views.push(view);
            this.followHome(HomeOf(camera));
        }
        const { frame } = viewer.clock;
        // The second eye of a rig, or another pass of a frame graph.
        if (view.frame === frame) return;
        // Babylon announces a mesh that is added only after a while.
        const hasArrivals = this.listed.length < this.members.size && this.meshCount !== scene.meshes.length;
        if (this.isStale || hasArrivals) this.list();
        if (this.freeSlots.length > Math.max(SPARE_SLOTS, 0.75 * this.owners.length)) this.shrink();
        const { listed, mainView } = this;
        const { activeView, views: canvases } = scene.getEngine();
        const isOnOtherCanvas = Boolean(activeView) && activeView !== canvases.find(({ enabled }) => enabled);
        const isMain = !mainView || (mainView.frame !== frame && (!isOnOtherCanvas || view === mainView));
        view.answers.canAsk = this.canTestOcclusion && (OcclusionCode.value !== undefined || !this.isOcclusionCodeMissing);
        const isLaidOut = view.update(listed, LayoutSettingsOf(scene)?.measure() ?? []);
        if (view.isSettling) RequestFrame(scene);
        if (!isMain || (!isLaidOut && view === mainView)) return;
        this.mainView = view;
        for (let index = 0; index < listed.length; index++) listed[index].announce(view);
    }

    /** Moves the labels to the first slots, and drops the others. */
    private shrink(): void {
        const count = this.owners.length - this.freeSlots.length;
        this.freeSlots = this.freeSlots.filter((slot) => slot < count);
        this.slotLimit = count;
        for (const source of this.members) source.leaveSlotsFrom(count);
        this.slotLimit = Infinity;
        this.owners.length = count;
        this.onShrunkObservable.notifyObservers(count);
        this.wake();
    }

    /** A utility layer is drawn by the scene below it, which is the one that the app asks about. */
    private followHome(home: Scene): void {
        const { scene } = this.runtime;
        if (home !== scene)
            this.stopAskingHome ??= RequestFramesWhile(home, () => frameRequests.get(scene) === scene.getFrameId());
    }

    private list(): void {
        const meshes = new Set<Node>(this.runtime.scene.meshes);
        this.meshCount = meshes.size;
        const isInScene = ({ node }: Source) => (IsAbstractMesh(node) ? meshes.has(node) : IsListedInScene(node));
        const gone = this.listed.filter((source) => this.members.has(source) && !isInScene(source));
        this.listed = [...this.members].filter(isInScene);
        this.isStale = false;
        for (const source of gone) {
            for (const view of this.views) source.forget(view);
            source.announce(undefined);
        }
    }

    private afterFrame(): void {
        const { views } = this;
        const { frame } = this.runtime.clock;
        for (let index = views.length - 1; index >= 0; index--) {
            const view = views[index];
            if (view.frame === frame && view.answers.count > 0) this.testOcclusion(view);
            if (frame - view.frame < FRAMES_KEPT && !view.camera.isDisposed()) continue;
            views.splice(index, 1);
            if (view === this.mainView) this.mainView = undefined;
            this.occlusion?.forget(view);
            for (const source of this.members) source.forget(view);
        }
    }

    private testOcclusion(view: View): void {
        const { scene } = this.runtime;
        const Occlusion = OcclusionCode.value;
        if (!Occlusion) return this.awaitOcclusionCode();
        try {
            this.occlusion ??= new Occlusion(scene);
            this.occlusion.test(view);
        } catch (error) {
            this.giveUpOcclusion(error);
        }
    }

    /** An item of a set may need the code though its behaviour does not. */
    private awaitOcclusionCode(): void {
        RequestFrame(this.runtime.scene);
        OcclusionCode.loadAsync().catch((cause: Error) => {
            OcclusionCode.warnOnce(OcclusionCode.explain(cause));
            this.isOcclusionCodeMissing = true;
            this.wake();
        });
    }

    private giveUpOcclusion(error: unknown): void {
        Logger.Warn(`Label: the scene hides no label, because ${(error as Error).message}`);
        this.canTestOcclusion = false;
        this.occlusion?.dispose();
        this.occlusion = null;
        this.wake();
    }
}
