import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Vec, WorldUp } from "../pose/vec.js";
import { Clock, Viewer } from "../pose/viewer.js";
import { FrozenProjectionOf } from "./adapter/scenes.js";

// Babylon's constants, spelled out so that its camera and light classes stay out of the bundle.
const ORTHOGRAPHIC_CAMERA = 1;
const FOVMODE_HORIZONTAL_FIXED = 1;
const DIRECTIONAL_LIGHT = 1;

const next = new Viewer(new Clock());
const inverse = new Matrix();
const reflection = new Matrix();
let lastStamp = 0;

/** Reads cameras, lights and reflections into viewers. A viewer holds numbers only, so it keeps nothing alive. */
export class Viewers {
    private readonly known = new WeakMap<object, Viewer>();

    constructor(
        private readonly scene: Scene,
        private readonly clock: Clock
    ) {}

    /**
     * @param inTexture whether the camera draws into the bound render target, whose texels are then its pixels
     * @returns null if the camera's pose is not finite
     */
    ofCamera(eye: Camera, inTexture: boolean): Viewer | null {
        const camera = RigOf(eye);
        const world = camera.getWorldMatrix().m;
        next.position.readRow(world, 3);
        next.right.readRow(world, 0);
        next.up.readRow(world, 1);
        next.back.readRow(world, 2).scale(camera.getScene().useRightHandedSystem ? 1 : -1);
        ReadLens(camera, inTexture);
        next.omnidirectional = next.castsShadows = false;
        return this.commit(camera, null);
    }

    ofLight(light: ShadowLight, lens: Viewer): Viewer | null {
        const isCarried = light.computeTransformedInformation();
        const position = isCarried ? light.transformedPosition : light.position;
        const direction = (isCarried ? light.transformedDirection : light.direction) as ShadowLight["direction"] | undefined;
        next.parallel = light.getTypeID() === DIRECTIONAL_LIGHT;
        next.omnidirectional = !next.parallel;
        next.castsShadows = true;
        // A directional light's position only frames its shadow map, and may follow the camera.
        if (next.parallel) next.position.set(0, 0, 0);
        else next.position.set(position.x, position.y, position.z);
        if (!direction || !next.back.set(-direction.x, -direction.y, -direction.z).normalize()) next.back.copy(WorldUp);
        next.up.anyAcross(next.back);
        next.right.cross(next.back, next.up);
        return this.commit(light, lens);
    }

    /** A probe is one viewer for all six faces, so that nothing tears along their seams. */
    ofProbe(key: object, lens: Viewer): Viewer | null {
        next.position.readRow(this.scene.getViewMatrix().invertToRef(inverse).m, 3);
        next.back.set(0, 0, -1);
        next.up.set(0, 1, 0);
        next.right.set(1, 0, 0);
        next.omnidirectional = true;
        next.parallel = next.castsShadows = false;
        return this.commit(key, lens);
    }

    /** The pass's view is the eye's view after a reflection. Reflecting `lens` gives both eyes of a rig one viewer. */
    ofMirror(key: object, eye: Camera, lens: Viewer): Viewer | null {
        const m = eye.getViewMatrix().multiplyToRef(this.scene.getViewMatrix().invertToRef(inverse), reflection).m;
        next.position.copy(lens.position).moveBy(m);
        next.back.copy(lens.back).turnBy(m);
        next.up.copy(lens.up).turnBy(m);
        next.right.copy(lens.right).turnBy(m);
        next.parallel = lens.parallel;
        next.omnidirectional = next.castsShadows = false;
        return this.commit(key, lens);
    }

    /** Stores `next` as the viewer of `key`, with a new stamp if anything differs. */
    private commit(key: object, lens: Viewer | null): Viewer | null {
        if (!(next.position.isFinite() && next.back.normalize() && next.up.normalize() && next.right.normalize())) return null;
        let viewer = this.known.get(key);
        if (!viewer) this.known.set(key, (viewer = new Viewer(this.clock)));

        let changed = viewer.stamp === 0 || viewer.parallel !== next.parallel;
        changed = Take(viewer.position, next.position) || changed;
        changed = Take(viewer.back, next.back) || changed;
        changed = Take(viewer.up, next.up) || changed;
        changed = Take(viewer.right, next.right) || changed;
        viewer.parallel = next.parallel;
        viewer.omnidirectional = next.omnidirectional;
        viewer.castsShadows = next.castsShadows;
        if (!lens) changed = TakeLens(viewer) || changed;

        if (changed) viewer.ownStamp = ++lastStamp;
        if (changed || (lens && (lens !== viewer.lens || lens.stamp > viewer.stamp))) viewer.stamp = ++lastStamp;
        viewer.lens = lens ?? viewer;
        return viewer;
    }
}

/** The camera whose pose an eye shares. Frame graphs unset `rigParent` while they draw an eye. */
export function RigOf(camera: Camera): Camera {
    if (!camera.isRigCamera) return camera;
    return camera.rigParent ?? FindRig(camera);
}

function FindRig(eye: Camera): Camera {
    return eye.getScene().cameras.find((camera) => camera.rigCameras.includes(eye)) ?? eye;
}

/**
 * Works out the size of a pixel from the camera's settings. Asking for its projection would rebuild that for
 * whichever render target happens to be bound.
 */
function ReadLens(camera: Camera, inTexture: boolean): void {
    const engine = camera.getEngine();
    const eye = camera.rigCameras[0] ?? camera;
    const texture = eye.outputRenderTarget;
    const fullWidth = texture?.getRenderWidth() ?? engine.getRenderWidth(!inTexture);
    const fullHeight = texture?.getRenderHeight() ?? engine.getRenderHeight(!inTexture);
    const cssPixels = texture || inTexture ? 1 : engine.getHardwareScalingLevel();
    const width = Math.max(fullWidth * eye.viewport.width * cssPixels, 1);
    const height = Math.max(fullHeight * eye.viewport.height * cssPixels, 1);

    const frozen = FrozenProjectionOf(eye)?.m;
    next.parallel = frozen ? frozen[15] === 1 : camera.mode === ORTHOGRAPHIC_CAMERA;
    let spanX: number;
    let spanY: number;
    if (frozen) {
        spanX = 2 / frozen[0];
        spanY = 2 / frozen[5];
    } else if (next.parallel) {
        spanX = (camera.orthoRight ?? fullWidth / 2) - (camera.orthoLeft ?? -fullWidth / 2);
        spanY = (camera.orthoTop ?? fullHeight / 2) - (camera.orthoBottom ?? -fullHeight / 2);
    } else {
        const spanPerPixel = (2 * Math.tan(camera.fov / 2)) / (camera.fovMode === FOVMODE_HORIZONTAL_FIXED ? width : height);
        spanX = spanPerPixel * width;
        spanY = spanPerPixel * height;
    }

    // A scaled parent scales what the camera sees.
    const depthScale = next.back.length();
    const spread = next.parallel ? 1 : depthScale;
    next.pixelWidth = Finite(((spanX / width) * next.right.length()) / spread);
    next.pixelHeight = Finite(((spanY / height) * next.up.length()) / spread);
    next.width = width;
    next.height = height;
    next.near = Math.max(Finite(camera.minZ * depthScale), 1e-6);
}

function Finite(value: number): number {
    return Number.isFinite(value) ? Math.abs(value) : 0;
}

function Take(to: Vec, from: Vec): boolean {
    const differs = to.x !== from.x || to.y !== from.y || to.z !== from.z;
    to.copy(from);
    return differs;
}

function TakeLens(viewer: Viewer): boolean {
    const differs = viewer.pixelWidth !== next.pixelWidth || viewer.pixelHeight !== next.pixelHeight || viewer.near !== next.near;
    viewer.pixelWidth = next.pixelWidth;
    viewer.pixelHeight = next.pixelHeight;
    viewer.near = next.near;
    viewer.width = next.width;
    viewer.height = next.height;
    return differs;
}
