import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Node } from "@babylonjs/core/node.js";
import type { RenderingManager } from "@babylonjs/core/Rendering/renderingManager.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Subscriptions } from "../../babylon/observers.js";
import { ReflectionPassOf } from "../../babylon/scenes.js";
import type { Viewer } from "../viewer.js";
import type { FrameClock } from "./frameClock.js";
import { ShadowPasses } from "./shadowPasses.js";
import { RigOf } from "./viewerReader.js";
import type { ViewerStack } from "./viewerStack.js";

export interface FrameListener {
    /** Once a frame, after the user's before-render observers and before any pass. */
    beforeDrawing(): void;
    /** Before a camera that draws to the screen culls and draws, as the current viewer. */
    beforeCamera(viewer: Viewer): void;
    /** The main view is current again after passes with other viewers. */
    afterSecondaryPasses(): void;
    /** A mesh that receives shadows is about to cast one. */
    noteOwnShadow(mesh: Node): void;
}

/** Follows a scene through its frames and passes on its observables, and keeps the viewer stack in step. */
export class Passes {
    readonly shadows: ShadowPasses;
    /** The camera or rig that is drawing to the screen, and its viewer. */
    screenCamera: Camera | null = null;
    screenViewer: Viewer | null = null;
    private isDrawing = false;
    private isInGroup = false;
    private frameId = -1;
    /** The id of the camera that draws to the screen, which a render target's own camera displaces for a while. */
    private screenCameraId = -1;

    constructor(
        private readonly scene: Scene,
        private readonly viewers: ViewerStack,
        private readonly clock: FrameClock,
        private readonly listener: FrameListener,
        subscriptions: Subscriptions
    ) {
        this.shadows = new ShadowPasses(scene, viewers, listener, () => {
            if (!this.isDrawing) listener.afterSecondaryPasses();
        });
        subscriptions.add(scene.onBeforeAnimationsObservable, () => this.beginFrame(), true);
        subscriptions.add(scene.onBeforeRenderObservable, () => this.afterCamerasMoved(), true);
        subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, () => this.beginDrawing());
        subscriptions.add(scene.onBeforeCameraRenderObservable, (camera) => this.beginCamera(camera));
        subscriptions.add(scene.onAfterRenderTargetsRenderObservable, () => listener.afterSecondaryPasses(), true);
        subscriptions.add(scene.onBeforeRenderingGroupObservable, (group) => this.beginGroup(group.renderingManager), true);
        subscriptions.add(scene.onAfterRenderingGroupObservable, () => this.endGroup());
        subscriptions.add(scene.onAfterCameraRenderObservable, () => this.endCamera());
        subscriptions.add(scene.onAfterRenderObservable, () => this.endFrame(), true);
    }

    /** Runs an action for a pass outside its rendering groups, with the viewer that those have. */
    during<T>(manager: RenderingManager, action: () => T): T {
        this.beginGroup(manager);
        try {
            return action();
        } finally {
            this.endGroup();
        }
    }

    /** Announces a camera of a frame graph that has drawn no rendering group, as it does where there is no mesh. */
    announce(camera: Camera): void {
        const viewer = this.viewers.read(camera);
        this.viewers.using(viewer, () => this.setScreenViewer(camera, viewer), true);
        this.setScreenViewer(null, null);
    }

    /** Every pass, however it was started, announces its rendering groups, and by then has set up its view. */
    private beginGroup(manager: RenderingManager): void {
        if (this.shadows.current) return;
        const { scene, viewers } = this;
        // A custom render function announces nothing else.
        if (this.clock.running && scene.customRenderFunction) this.beginDrawing();
        const eye = scene.activeCamera;
        if (!eye || (manager === scene.renderingManager && viewers.isFixed)) return;

        const isOnScreen = this.isOnScreen(RigOf(eye));
        const camera =
            isOnScreen && viewers.isFixed ? (viewers.current()?.camera ?? null) : viewers.read(eye, false, !isOnScreen);
        const reflection = ReflectionPassOf(scene);
        let viewer = camera;
        if (camera && reflection === "mirror") viewer = viewers.reader.ofMirror(manager, eye, camera);
        if (camera && reflection === "probe") viewer = viewers.reader.ofProbe(manager, camera);
        viewers.push(viewer, viewer !== camera || !isOnScreen || scene.frameGraph !== null);
        if (scene.frameGraph && viewer === camera) this.setScreenViewer(eye, viewer);
        this.isInGroup = true;
    }

    private endGroup(): void {
        if (this.shadows.current || !this.isInGroup) return;
        const { scene, viewers } = this;
        this.isInGroup = false;
        if (scene.frameGraph) this.setScreenViewer(null, null);
        viewers.pop();
        // A render target that was drawn by hand: no frame follows up, and its camera is still the active one.
        const main = this.isDrawing ? null : scene.getCameraByUniqueId(this.screenCameraId);
        if (main) viewers.using(viewers.read(main), () => this.listener.afterSecondaryPasses());
    }

    private beginFrame(): void {
        if (this.frameId === this.scene.getFrameId()) return;
        this.frameId = this.scene.getFrameId();
        // A frame that threw has left its viewers behind.
        this.endCamera();
        this.isDrawing = false;
        this.isInGroup = false;
        this.clock.tick();
    }

    /** Babylon trusts the last frame's matrices until it draws again, so they are expired for the user's observers. */
    private afterCamerasMoved(): void {
        this.beginFrame();
        this.viewers.current();
    }

    private beginDrawing(): void {
        this.beginFrame();
        if (this.isDrawing) return;
        this.isDrawing = true;
        this.screenCameraId = this.viewers.mainCamera?.uniqueId ?? -1;
        this.shadows.discover();
        this.listener.beforeDrawing();
    }

    private beginCamera(camera: Camera): void {
        this.beginDrawing();
        this.endCamera();
        const viewer = this.viewers.read(camera);
        this.viewers.push(viewer, false);
        this.setScreenViewer(camera, viewer);
    }

    private endCamera(): void {
        this.setScreenViewer(null, null);
        this.viewers.clear();
    }

    private endFrame(): void {
        this.endCamera();
        this.listener.afterSecondaryPasses();
        this.isDrawing = false;
        this.clock.end();
    }

    private isOnScreen(camera: Camera): boolean {
        const { scene } = this;
        const isActive = scene.activeCameras?.some(({ uniqueId }) => uniqueId === camera.uniqueId) === true;
        return isActive || camera.uniqueId === this.screenCameraId || scene.frameGraph !== null;
    }

    private setScreenViewer(eye: Camera | null, viewer: Viewer | null): void {
        if (this.screenViewer) this.screenViewer.drawing = false;
        this.screenViewer = viewer;
        this.screenCamera = eye && RigOf(eye);
        if (!eye || !viewer) return;
        viewer.drawing = true;
        this.listener.beforeCamera(viewer);
    }
}
