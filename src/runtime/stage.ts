import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Clock, type Viewer } from "../pose/viewer.js";
import { Expire, RefreshWithDescendants } from "./adapter/nodes.js";
import type { Billboard } from "./billboard.js";
import { Viewers } from "./viewers.js";

interface Pin {
    viewer: Viewer | null;
    /** The pin lapses while the scene has another active camera, as when a render target brings its own. */
    camera: Camera | null;
    /** The poses it gives are not the main view's, and must be put back. */
    isAway: boolean;
}

/**
 * Knows whom a scene's billboards face right now. Billboards are solved when Babylon asks for their matrices, so a
 * change of viewer solves nothing: it only expires the matrices that Babylon would otherwise go on trusting.
 */
export class Stage {
    readonly clock = new Clock();
    readonly viewers: Viewers;
    /** Changes with the render id and with the viewer. Within one round, an answer stays true. */
    round = 0;

    private readonly pins: Pin[] = [];
    private depth = 0;
    private pin: Pin | null = null;
    private stamp = 0;
    private last: Viewer | null = null;
    private isReadingCamera = false;

    renderId = -1;
    private readonly asked: Billboard[] = [];
    private askedCount = 0;
    private readonly strayed: Billboard[] = [];
    private strayedCount = 0;

    constructor(private readonly scene: Scene) {
        this.viewers = new Viewers(scene, this.clock);
    }

    /** The camera that answers when no pass is under way. */
    get homeCamera(): Camera | null {
        const { scene } = this;
        return scene.activeCamera ?? scene.activeCameras?.[0] ?? scene.frameGraph?.findMainCamera() ?? null;
    }

    get isPinned(): boolean {
        return this.pin !== null && this.pin.camera === this.scene.activeCamera;
    }

    /** @param force also recompute whatever carries the camera */
    viewer(force = false): Viewer | null {
        const { pin } = this;
        const viewer =
            pin !== null && pin.camera === this.scene.activeCamera ? pin.viewer : this.readCamera(this.homeCamera, force);
        if (viewer !== this.last || (viewer !== null && viewer.stamp !== this.stamp)) this.change(viewer);
        return viewer;
    }

    readCamera(camera: Camera | null, force = false, inTexture = false): Viewer | null {
        // A camera may follow a billboard, which then asks for the camera.
        if (this.isReadingCamera) return this.last;
        this.isReadingCamera = true;
        try {
            if (force) camera?.parent?.computeWorldMatrix(true);
            return camera && this.viewers.ofCamera(camera, inTexture);
        } finally {
            this.isReadingCamera = false;
        }
    }

    /** Makes `viewer` the one to face until the matching `leave`. */
    enter(viewer: Viewer | null, isAway: boolean): void {
        const pin = (this.pins[this.depth++] ??= { viewer, camera: null, isAway });
        pin.viewer = viewer;
        pin.camera = this.scene.activeCamera;
        pin.isAway = isAway;
        this.pin = pin;
        this.viewer();
    }

    leave(): void {
        if (!this.pin) return;
        if (this.pin.isAway) this.expireAsked();
        this.pin.camera = null;
        this.pin = --this.depth > 0 ? this.pins[this.depth - 1] : null;
        this.viewer();
    }

    leaveAll(): void {
        while (this.pin) this.leave();
    }

    /** Records that Babylon may trust this billboard's matrix from now until the render id changes. */
    noteAsked(billboard: Billboard): void {
        const renderId = this.scene.getRenderId();
        if (renderId !== this.renderId) {
            this.renderId = renderId;
            this.askedCount = 0;
            this.round++;
        }
        if (billboard.askedRound !== this.round) {
            billboard.askedRound = this.round;
            this.asked[this.askedCount++] = billboard;
        }
    }

    noteSolved(billboard: Billboard): void {
        if (this.pin?.isAway && !billboard.hasStrayed) {
            billboard.hasStrayed = true;
            this.strayed[this.strayedCount++] = billboard;
        }
    }

    /** Puts back the main view's pose, for those who read a matrix or a box without asking for it to be computed. */
    restore(): void {
        if (this.pin?.isAway) return;
        for (let index = 0; index < this.strayedCount; index++) {
            this.strayed[index].hasStrayed = false;
            RefreshWithDescendants(this.strayed[index].node);
        }
        this.strayedCount = 0;
    }

    /** Drops every reference to a billboard that is no longer needed. The next call is free, so N calls cost O(N). */
    tidy(): void {
        if (this.asked.length > 0) this.expireAsked();
        this.asked.length = 0;
        this.strayed.length = this.strayedCount;
    }

    private change(viewer: Viewer | null): void {
        this.last = viewer;
        this.stamp = viewer?.stamp ?? 0;
        this.expireAsked();
    }

    private expireAsked(): void {
        if (this.renderId === this.scene.getRenderId()) {
            for (let index = 0; index < this.askedCount; index++) Expire(this.asked[index].node);
        }
        this.askedCount = 0;
        this.round++;
    }
}
