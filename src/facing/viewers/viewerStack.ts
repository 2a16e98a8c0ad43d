import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Clock, Viewer } from "../viewer.js";
import { ViewerReader } from "./viewerReader.js";

interface Entry {
    viewer: Viewer | null;
    /** The entry lapses while the scene has another active camera, as when a render target brings its own. */
    activeCamera: Camera | null;
    /** The poses that it gives are not those of the main view, and must be put back. */
    isSecondary: boolean;
}

/** Knows whom a scene's billboards face right now. Passes and pickers push their viewer for as long as they last. */
export class ViewerStack {
    readonly reader: ViewerReader;
    private readonly entries: Entry[] = [];
    private depth = 0;
    private top: Entry | null = null;
    private last: Viewer | null = null;
    private lastStamp = 0;
    private isReadingCamera = false;

    /** @param onChanged called when matrices that were solved so far no longer hold */
    constructor(
        private readonly scene: Scene,
        clock: Clock,
        private readonly onChanged: () => void
    ) {
        this.reader = new ViewerReader(scene, clock);
    }

    /** The camera that answers when no pass is under way. */
    get mainCamera(): Camera | null {
        const { scene } = this;
        return scene.activeCamera ?? scene.activeCameras?.[0] ?? scene.frameGraph?.findMainCamera() ?? null;
    }

    /** Whether a pass or a picker has set the viewer, which then cannot move. */
    get isFixed(): boolean {
        return this.top !== null && this.top.activeCamera === this.scene.activeCamera;
    }

    /** Whether that is a viewer, and not an edit. */
    get isInPass(): boolean {
        return this.isFixed && this.top?.viewer !== null;
    }

    get isSecondary(): boolean {
        return this.top !== null && this.top.isSecondary;
    }

    /**
     * @param force also recompute whatever carries the camera
     * @returns null if nodes are to show their authored transforms
     */
    current(force = false): Viewer | null {
        const { top } = this;
        const viewer =
            top !== null && top.activeCamera === this.scene.activeCamera ? top.viewer : this.read(this.mainCamera, force);
        if (viewer !== this.last || (viewer !== null && viewer.stamp !== this.lastStamp)) {
            this.last = viewer;
            this.lastStamp = viewer?.stamp ?? 0;
            this.onChanged();
        }
        return viewer;
    }

    read(camera: Camera | null, force = false, inTexture = false): Viewer | null {
        // A camera may follow a billboard, which then asks for the camera.
        if (this.isReadingCamera) return this.last;
        this.isReadingCamera = true;
        try {
            if (force) camera?.parent?.computeWorldMatrix(true);
            return camera && this.reader.ofCamera(camera, inTexture);
        } finally {
            this.isReadingCamera = false;
        }
    }

    push(viewer: Viewer | null, isSecondary: boolean): void {
        if (this.depth === this.entries.length) this.entries.push({ viewer, activeCamera: null, isSecondary });
        const entry = this.entries[this.depth];
        this.depth++;
        entry.viewer = viewer;
        entry.activeCamera = this.scene.activeCamera;
        entry.isSecondary = isSecondary;
        this.top = entry;
        this.current();
    }

    pop(): void {
        if (!this.top) return;
        if (this.top.isSecondary) this.onChanged();
        this.top.activeCamera = null;
        this.depth--;
        this.top = this.depth > 0 ? this.entries[this.depth - 1] : null;
        this.current();
    }

    clear(): void {
        while (this.top) this.pop();
    }

    /** Runs `action` with every billboard posed for `viewer`. */
    using<T>(viewer: Viewer | null, action: () => T, isSecondary = false): T {
        this.push(viewer, isSecondary);
        try {
            return action();
        } finally {
            this.pop();
        }
    }
}
