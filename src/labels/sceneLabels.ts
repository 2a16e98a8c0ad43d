import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsAbstractMesh, IsListedInScene } from "../babylon/nodes.js";
import { Subscriptions } from "../babylon/observers.js";
import { SideTable, Unproxied } from "../babylon/state.js";
import { OverlayRootOf } from "../drawing/overlayOrder.js";
import type { Viewer } from "../pose/viewer.js";
import type { SceneRuntime } from "../runtime/sceneRuntime.js";
import { NEVER_HIDDEN, NO_GROUP } from "./layout.js";
import type { Occlusion } from "./occlusion.js";
import type { SceneLabel } from "./sighting.js";
import { View } from "./view.js";

const ofScenes = new SideTable<Scene, SceneLabels>("labels");
/** The frames for which a camera that no longer draws keeps its layout. Several canvases may take turns. */
const FRAMES_KEPT = 60;

/** The labels of one scene, with a layout of them for each camera that draws to the screen. */
export class SceneLabels extends Unproxied {
    /** The first view of the last frame. */
    mainView: View | undefined;
    /** The labels that are in the scene, as opposed to a container. */
    labels: SceneLabel[] = [];
    private readonly all = new Set<SceneLabel>();
    private views: View[] = [];
    private isStale = true;
    private meshCount = 0;
    private testsOcclusion = false;
    /** Null while its code loads, or if it cannot run. */
    private occlusion: Occlusion | null | undefined;
    private readonly subscriptions = new Subscriptions();

    static Of(scene: Scene): SceneLabels | undefined {
        return ofScenes.get(scene);
    }

    constructor(
        private readonly runtime: SceneRuntime,
        private readonly isLabel: (node: Node) => boolean
    ) {
        super();
        const { scene } = runtime;
        const { subscriptions } = this;
        ofScenes.set(scene, this);
        subscriptions.add(runtime.onBeforeCameraObservable, (viewer) => this.layOut(runtime.passes.screenCamera, viewer));
        subscriptions.add(scene.onAfterRenderObservable, () => this.afterFrame());
        const noteMove = (node: Node) => {
            if (isLabel(node)) this.isStale = true;
        };
        for (const observable of [scene.onNewMeshAddedObservable, scene.onMeshRemovedObservable])
            subscriptions.add(observable, noteMove);
        for (const observable of [scene.onNewTransformNodeAddedObservable, scene.onTransformNodeRemovedObservable])
            subscriptions.add(observable, noteMove);
    }

    add(label: SceneLabel): void {
        this.all.add(label);
        this.isStale = true;
    }

    remove(label: SceneLabel): void {
        this.all.delete(label);
        this.isStale = true;
        if (this.all.size > 0) return;
        this.subscriptions.clear();
        this.occlusion?.dispose();
        ofScenes.set(this.runtime.scene, undefined);
    }

    noteSettingsChanged(): void {
        this.isStale = true;
    }

    viewOf(viewer: Viewer): View | undefined {
        const { views } = this;
        for (let index = 0; index < views.length; index++) if (views[index].viewer === viewer) return views[index];
        return undefined;
    }

    private layOut(camera: Camera | null, viewer: Viewer): void {
        if (!camera) return;
        let view = this.viewOf(viewer);
        if (!view) {
            view = new View(camera, viewer);
            this.views.push(view);
        }
        const { frame } = viewer.clock;
        // The second eye of a rig, or another pass of a frame graph.
        if (view.frame === frame) return;
        // Babylon announces a mesh that is added only after a while.
        const hasArrivals = this.labels.length < this.all.size && this.meshCount !== this.runtime.scene.meshes.length;
        if (this.isStale || hasArrivals) this.listLabels();
        const isMain = this.mainView?.frame !== frame;
        const { labels } = this;
        view.update(labels);
        if (!isMain) return;
        this.mainView = view;
        for (let index = 0; index < labels.length; index++) {
            const label = labels[index];
            // An observer may have removed it.
            if (!this.isStale || this.all.has(label)) label.announce(label.sightingIn(view).status === "shown");
        }
    }

    /** Lists the labels that take part, and numbers their priorities and groups. */
    private listLabels(): void {
        const meshes = new Set<Node>(this.runtime.scene.meshes);
        this.meshCount = meshes.size;
        const isInScene = ({ node }: SceneLabel) => (IsAbstractMesh(node) ? meshes.has(node) : IsListedInScene(node));
        const gone = this.labels.filter((label) => !isInScene(label));
        this.labels = [...this.all].filter(isInScene);
        const settings = this.labels.map(({ poser }) => poser.values);
        const priorities = [...new Set([Infinity, ...settings.map(({ priority }) => priority)])].sort((a, b) => b - a);
        const ranks = new Map(priorities.map((priority, index) => [priority, NEVER_HIDDEN + index]));
        const groups = new Map(settings.map(({ group }, index) => [group, group === null ? NO_GROUP : index]));
        this.labels.forEach((label, index) => {
            label.rank = ranks.get(settings[index].priority) as number;
            label.group = groups.get(settings[index].group) as number;
        });
        this.testsOcclusion = settings.some(({ occludedOpacity }) => occludedOpacity < 1);
        this.isStale = false;
        for (const label of gone) {
            for (const view of this.views) label.forget(view);
            label.announce(false);
        }
    }

    private afterFrame(): void {
        const { views } = this;
        const { frame } = this.runtime.clock;
        for (let index = views.length - 1; index >= 0; index--) {
            const view = views[index];
            if (view.frame === frame && this.testsOcclusion) this.occlusion?.test(view, this.labels);
            if (frame - view.frame < FRAMES_KEPT && !view.camera.isDisposed()) continue;
            views.splice(index, 1);
            this.occlusion?.forget(view);
            for (const label of this.all) label.forget(view);
        }
        if (this.testsOcclusion && this.occlusion === undefined) void this.loadOcclusion();
    }

    /** It needs Babylon's depth renderer, which apps without occlusion need not download. */
    private async loadOcclusion(): Promise<void> {
        const { scene } = this.runtime;
        const isInLabel = (node: Node | null): boolean => node !== null && (this.isLabel(node) || isInLabel(node.parent));
        this.occlusion = null;
        if (!scene.getEngine().getRenderingCanvas()) return;
        try {
            const { Occlusion } = await import("./occlusion.js");
            if (this.all.size > 0) this.occlusion = new Occlusion(scene, (mesh) => !isInLabel(mesh) && !OverlayRootOf(mesh));
        } catch (error) {
            Logger.Warn(`Label: occludedOpacity has no effect, because ${(error as Error).message}`);
        }
    }
}
