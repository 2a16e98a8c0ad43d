import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { frameRequests, RequestFrame } from "../../../babylon/frames.js";
import { IsAbstractMesh, IsListedInScene } from "../../../babylon/nodes.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { HomeOf } from "../../../babylon/utilityLayers.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import type { Viewer } from "../../../facing/viewer.js";
import { RequestFramesWhile } from "../../../facing/runtime/frameChecks.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import type { Occlusion } from "../occlusion/occlusion.js";
import { LayoutSettingsOf } from "./layoutSettings.js";
import { View, type Source } from "./view.js";

const ofScenes = new SideTable<Scene, SceneLabels>("labelViews");
/** The frames for which a camera that no longer draws keeps its layout. Several canvases may take turns. */
const FRAMES_KEPT = 60;

/** The labels of one scene, with a layout of them for each camera that draws to the screen. */
export class SceneLabels extends Unproxied {
    /** The first view of the last frame. */
    mainView: View | undefined;
    readonly views: View[] = [];
    /** The source of each slot. */
    readonly owners: (Source | null)[] = [];
    private readonly freeSlots: number[] = [];
    private readonly all = new Set<Source>();
    /** Those whose nodes are in the scene, as opposed to a container. */
    private listed: Source[] = [];
    /** How many sources each node has. */
    private readonly nodes = new Map<Node, number>();
    private isStale = true;
    private meshCount = 0;
    private canTestOcclusion: boolean;
    /** Null while its code loads, or if it cannot run. */
    private occlusion: Occlusion | null | undefined;
    private stopAskingHome: (() => void) | undefined;
    private readonly subscriptions = new Subscriptions();

    static Of(scene: Scene): SceneLabels | undefined {
        return ofScenes.get(scene);
    }

    static Join(runtime: SceneRuntime, source: Source): SceneLabels {
        const labels = ofScenes.get(runtime.scene) ?? new SceneLabels(runtime);
        labels.all.add(source);
        labels.nodes.set(source.node, (labels.nodes.get(source.node) ?? 0) + 1);
        labels.isStale = true;
        return labels;
    }

    private constructor(private readonly runtime: SceneRuntime) {
        super();
        const { scene } = runtime;
        const { subscriptions } = this;
        ofScenes.set(scene, this);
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

    /** The source must have given its slots back. */
    leave(source: Source): void {
        const others = (this.nodes.get(source.node) ?? 1) - 1;
        if (others > 0) this.nodes.set(source.node, others);
        else this.nodes.delete(source.node);
        this.all.delete(source);
        this.isStale = true;
        if (this.all.size > 0) return;
        this.subscriptions.clear();
        this.stopAskingHome?.();
        this.occlusion?.dispose();
        ofScenes.set(this.runtime.scene, undefined);
    }

    takeSlot(source: Source): number {
        const slot = this.freeSlots.pop() ?? this.owners.length;
        this.owners[slot] = source;
        return slot;
    }

    giveBack(slot: number): void {
        for (const view of this.views) view.forget(slot);
        this.owners[slot] = null;
        this.freeSlots.push(slot);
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
        const hasArrivals = this.listed.length < this.all.size && this.meshCount !== scene.meshes.length;
        if (this.isStale || hasArrivals) this.list();
        const { listed, mainView } = this;
        const { activeView, views: canvases } = scene.getEngine();
        const isOnOtherCanvas = Boolean(activeView) && activeView !== canvases.find(({ enabled }) => enabled);
        const isMain = !mainView || (mainView.frame !== frame && (!isOnOtherCanvas || view === mainView));
        view.answers.canAsk = this.canTestOcclusion;
        const isLaidOut = view.update(listed, LayoutSettingsOf(scene)?.measure() ?? []);
        if (view.isSettling) RequestFrame(scene);
        if (!isMain || (!isLaidOut && view === mainView)) return;
        this.mainView = view;
        for (let index = 0; index < listed.length; index++) {
            // An observer may have removed it.
            if (!this.isStale || this.all.has(listed[index])) listed[index].announce(view);
        }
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
        const gone = this.listed.filter((source) => this.all.has(source) && !isInScene(source));
        this.listed = [...this.all].filter(isInScene);
        this.isStale = false;
        for (const source of gone) {
            for (const view of this.views) source.forget(view);
            source.announce(undefined);
        }
        // An observer may have removed one.
        if (this.isStale) this.list();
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
            for (const source of this.all) source.forget(view);
        }
    }

    private testOcclusion(view: View): void {
        if (this.occlusion === undefined) void this.loadOcclusion();
        if (!this.occlusion) return RequestFrame(this.runtime.scene);
        try {
            this.occlusion.test(view);
        } catch (error) {
            this.giveUpOcclusion(error);
        }
    }

    /** It needs Babylon's depth renderer, which apps without occlusion need not download. */
    private async loadOcclusion(): Promise<void> {
        this.occlusion = null;
        try {
            const { Occlusion } = await import("../occlusion/occlusion.js");
            if (this.all.size > 0) this.occlusion = new Occlusion(this.runtime.scene);
        } catch (error) {
            this.giveUpOcclusion(error);
        }
    }

    private giveUpOcclusion(error: unknown): void {
        Logger.Warn(`Label: the scene hides no label, because ${(error as Error).message}`);
        this.canTestOcclusion = false;
        this.occlusion?.dispose();
        this.occlusion = null;
        this.wake();
    }
}
