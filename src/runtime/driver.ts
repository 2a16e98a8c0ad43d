import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Node } from "@babylonjs/core/node.js";
import type { RenderingGroupInfo } from "@babylonjs/core/Rendering/renderingManager.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Viewer } from "../pose/viewer.js";
import { Hold, Release } from "./adapter/layers.js";
import { BillboardOf, ThawInstances } from "./adapter/nodes.js";
import { Subscriptions } from "./adapter/observers.js";
import { PickLayer } from "./adapter/pickLayer.js";
import { FreezesMeshes, IsLastGroup, ReflectionPassOf } from "./adapter/scenes.js";
import type { Billboard } from "./billboard.js";
import { Drivers } from "./drivers.js";
import { Overlays } from "./overlays.js";
import { PosePool } from "./posePool.js";
import { Shadows } from "./shadows.js";
import { Stage } from "./stage.js";
import { RigOf } from "./viewers.js";

const tend = (billboard: Billboard) => billboard.tend();
const thaw = (billboard: Billboard) => ThawInstances(billboard.node);
const forgetReference = (node: Node) => BillboardOf(node)?.forgetReference();

/** Follows one scene through its frames and passes. It exists from the scene's first billboard to its last. */
export class Driver {
    readonly stage: Stage;
    readonly shadows: Shadows;
    readonly overlays = new Overlays();
    /** The billboards that need a visit every frame. Most need none. */
    readonly tended = new Set<Billboard>();
    /** True from the end of the user's before-render observers to the end of the frame. */
    drawing = false;

    private readonly billboards = new Set<Billboard>();
    private readonly pool = new PosePool();
    private readonly subscriptions = new Subscriptions();
    private frameId = -1;
    /** The id of the camera that draws to the screen, which a render target's own camera displaces for a while. */
    private screenCameraId = -1;
    private drawingViewer: Viewer | null = null;
    private isInGroup = false;

    static For(scene: Scene): Driver {
        return Drivers.get(scene) ?? new Driver(scene);
    }

    private constructor(private readonly scene: Scene) {
        this.stage = new Stage(scene);
        this.shadows = new Shadows(scene, this.stage);
        Drivers.set(scene, this);
        Hold(scene, PickLayer);

        const { subscriptions } = this;
        subscriptions.add(scene.onBeforeRenderObservable, () => this.beginFrame(), true);
        subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, () => this.beginDrawing());
        subscriptions.add(scene.onBeforeCameraRenderObservable, (camera) => this.beginCamera(camera));
        subscriptions.add(scene.onAfterRenderTargetsRenderObservable, () => this.stage.restore(), true);
        subscriptions.add(scene.onBeforeRenderingGroupObservable, (group) => this.beginGroup(group), true);
        subscriptions.add(scene.onAfterRenderingGroupObservable, (group) => this.endGroup(group));
        subscriptions.add(scene.onAfterCameraRenderObservable, () => this.endCamera());
        subscriptions.add(scene.onAfterRenderObservable, () => this.endFrame(), true);
        subscriptions.add(scene.onMeshRemovedObservable, forgetReference);
        subscriptions.add(scene.onTransformNodeRemovedObservable, forgetReference);
        subscriptions.add(scene.onDisposeObservable, () => this.billboards.forEach((billboard) => billboard.owner.detach()));
    }

    add(billboard: Billboard): void {
        this.billboards.add(billboard);
        this.pool.lendTo(billboard.poser);
    }

    remove(billboard: Billboard): void {
        this.billboards.delete(billboard);
        this.pool.takeBack(billboard.poser);
        this.tended.delete(billboard);
        this.stage.tidy();
        if (this.billboards.size > 0) return;
        this.subscriptions.clear();
        this.shadows.dispose();
        Release(this.scene, PickLayer);
        Drivers.delete(this.scene);
    }

    /** Runs `action` with every billboard posed for `camera`, or for the current viewer if there is none. */
    through<T>(camera: Camera | null, action: () => T): T {
        const { stage } = this;
        stage.enter(camera ? stage.readCamera(camera) : stage.viewer(), false);
        try {
            return action();
        } finally {
            stage.leave();
        }
    }

    picking<T>(camera: Camera | null, pick: () => T): T {
        return this.through(camera, () => {
            const undos: (() => void)[] = [];
            for (const billboard of this.tended) {
                billboard.tend();
                const undo = billboard.instances?.showToPicking();
                if (undo) undos.push(undo);
            }
            try {
                return pick();
            } finally {
                for (const undo of undos) undo();
            }
        });
    }

    private beginFrame(): void {
        const { scene, stage } = this;
        if (this.frameId === scene.getFrameId()) return;
        this.frameId = scene.getFrameId();
        // A frame that threw has left its pins behind.
        this.endCamera();
        this.drawing = this.isInGroup = this.overlays.collecting = false;
        const elapsed = scene.getEngine().getDeltaTime() / 1000;
        if (elapsed > 0 && elapsed < Infinity) stage.clock.seconds += elapsed;
        stage.clock.frame++;
        stage.clock.running = true;
    }

    private beginDrawing(): void {
        this.beginFrame();
        if (this.drawing) return;
        this.drawing = true;
        this.screenCameraId = this.stage.homeCamera?.uniqueId ?? -1;
        this.shadows.discover();
        if (FreezesMeshes(this.scene)) this.billboards.forEach(thaw);
        this.tended.forEach(tend);
    }

    private beginCamera(camera: Camera): void {
        this.beginDrawing();
        this.endCamera();
        const viewer = this.stage.readCamera(camera);
        this.stage.enter(viewer, false);
        this.markDrawing(viewer);
        this.tended.forEach(tend);
    }

    private endCamera(): void {
        this.markDrawing(null);
        this.stage.leaveAll();
    }

    private endFrame(): void {
        this.endCamera();
        this.stage.restore();
        this.drawing = this.stage.clock.running = false;
    }

    /** Every pass, however it was started, announces its rendering groups, and by then has set up its view. */
    private beginGroup(group: RenderingGroupInfo): void {
        if (this.shadows.drawing) return;
        this.overlays.collecting = true;
        const { scene, stage } = this;
        const camera = scene.activeCamera;
        if (!camera || (group.renderingManager === scene.renderingManager && stage.isPinned)) return;

        const isOnScreen = this.isOnScreen(RigOf(camera));
        const lens = isOnScreen && stage.isPinned ? (stage.viewer()?.lens ?? null) : stage.readCamera(camera, false, !isOnScreen);
        const reflection = ReflectionPassOf(scene);
        let viewer = lens;
        if (lens && reflection === "mirror") viewer = stage.viewers.ofMirror(group.renderingManager, camera, lens);
        if (lens && reflection === "probe") viewer = stage.viewers.ofProbe(group.renderingManager, lens);
        stage.enter(viewer, viewer !== lens || !isOnScreen || scene.frameGraph !== null);
        if (scene.frameGraph && viewer === lens) this.markDrawing(viewer);
        this.isInGroup = true;
    }

    private endGroup(group: RenderingGroupInfo): void {
        if (this.shadows.drawing) return;
        const { scene, stage } = this;
        this.overlays.collecting = false;
        const viewer = stage.viewer();
        if (viewer && IsLastGroup(group)) this.overlays.draw(scene.getEngine(), viewer);
        if (!this.isInGroup) return;
        this.isInGroup = false;
        if (scene.frameGraph) this.markDrawing(null);
        stage.leave();
        // A render target that was drawn by hand: no frame follows up, and its camera is still the active one.
        const home = this.drawing ? null : scene.getCameraByUniqueId(this.screenCameraId);
        if (home) this.through(home, () => stage.restore());
    }

    private isOnScreen(camera: Camera): boolean {
        const { scene } = this;
        return (
            camera.uniqueId === this.screenCameraId || scene.frameGraph !== null || scene.activeCameras?.includes(camera) === true
        );
    }

    private markDrawing(viewer: Viewer | null): void {
        if (this.drawingViewer) this.drawingViewer.drawing = false;
        this.drawingViewer = viewer;
        if (viewer) viewer.drawing = true;
    }
}
