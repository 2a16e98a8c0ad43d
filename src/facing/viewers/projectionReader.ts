import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { FrozenProjectionOf } from "../../babylon/scenes.js";
import type { Viewer } from "../viewer.js";

// Babylon's constants, spelled out so that its camera classes stay out of the bundle.
const ORTHOGRAPHIC_CAMERA = 1;
const FOVMODE_HORIZONTAL_FIXED = 1;

/** Whether it is the render target that Babylon's screenshot tools draw into. */
export function IsScreenshot(texture: { name: string } | null): boolean {
    return texture?.name === "screenShot";
}

/**
 * Works out the size of a pixel from a camera's settings. Asking for its projection would rebuild that for whichever
 * render target happens to be bound.
 */
export class ProjectionReader {
    /** The canvas in CSS pixels. Reading that may make the browser lay the page out, so it is done once a frame. */
    private cssWidth = 0;
    private cssHeight = 0;
    private measuredFrame = -1;
    private measuredArea = 0;

    constructor(private readonly scene: Scene) {}

    /** Fills in the viewer's projection. Its directions must still have the lengths that the camera's matrix gives them. */
    read(camera: Camera, inTexture: boolean, viewer: Viewer): void {
        const engine = camera.getEngine();
        const eye = camera.rigCameras[0] ?? camera;
        const texture = eye.outputRenderTarget;
        const fullWidth = texture?.getRenderWidth() ?? engine.getRenderWidth(!inTexture);
        const fullHeight = texture?.getRenderHeight() ?? engine.getRenderHeight(!inTexture);
        const fixesWidth = camera.fovMode === FOVMODE_HORIZONTAL_FIXED;
        let width = fullWidth;
        let height = fullHeight;
        if (texture ? IsScreenshot(texture) : !inTexture) {
            this.measureCanvas();
            // A picture of another shape than the canvas shows the same along the side that the field of view fixes.
            const scale = fixesWidth ? this.cssWidth / fullWidth : this.cssHeight / fullHeight;
            width *= scale;
            height *= scale;
        }
        width = Math.max(width * eye.viewport.width, 1);
        height = Math.max(height * eye.viewport.height, 1);

        const frozen = FrozenProjectionOf(eye)?.m;
        viewer.parallel = frozen ? frozen[15] === 1 : camera.mode === ORTHOGRAPHIC_CAMERA;
        let spanX: number;
        let spanY: number;
        if (frozen) {
            spanX = 2 / frozen[0];
            spanY = 2 / frozen[5];
        } else if (viewer.parallel) {
            spanX = (camera.orthoRight ?? fullWidth / 2) - (camera.orthoLeft ?? -fullWidth / 2);
            spanY = (camera.orthoTop ?? fullHeight / 2) - (camera.orthoBottom ?? -fullHeight / 2);
        } else {
            const spanPerPixel = (2 * Math.tan(camera.fov / 2)) / (fixesWidth ? width : height);
            spanX = spanPerPixel * width;
            spanY = spanPerPixel * height;
        }

        // A scaled parent scales what the camera sees.
        const depthScale = viewer.back.length();
        const spread = viewer.parallel ? 1 : depthScale;
        viewer.pixelWidth = Finite(((spanX / width) * viewer.right.length()) / spread);
        viewer.pixelHeight = Finite(((spanY / height) * viewer.up.length()) / spread);
        viewer.width = width;
        viewer.height = height;
        const near = Finite(camera.minZ * depthScale);
        viewer.near = viewer.parallel && camera.minZ < 0 ? -near : Math.max(near, 1e-6);
    }

    private measureCanvas(): void {
        const { scene } = this;
        const engine = scene.getEngine();
        const area = engine.getRenderWidth(true) * engine.getRenderHeight(true) * engine.getHardwareScalingLevel();
        if (this.measuredFrame === scene.getFrameId() && this.measuredArea === area) return;
        this.measuredFrame = scene.getFrameId();
        this.measuredArea = area;
        const canvas = engine.getRenderingCanvas();
        const shown = engine.activeView?.target ?? canvas;
        // A canvas that is not in a page has no size of its own.
        this.cssWidth = shown?.clientWidth || (canvas?.width ?? engine.getRenderWidth(true)) * engine.getHardwareScalingLevel();
        this.cssHeight =
            shown?.clientHeight || (canvas?.height ?? engine.getRenderHeight(true)) * engine.getHardwareScalingLevel();
    }
}

function Finite(value: number): number {
    return Number.isFinite(value) ? Math.abs(value) : 0;
}
