import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unwrap } from "../../babylon/state.js";
import { WorldUp, type Vec } from "../vec.js";
import { Clock, Viewer } from "../viewer.js";
import { ProjectionReader } from "./projectionReader.js";

/** Babylon's constant, spelled out so that its light classes stay out of the bundle. */
const DIRECTIONAL_LIGHT = 1;

const next = new Viewer(new Clock());
const inverse = new Matrix();
const reflection = new Matrix();

/** Reads cameras, lights and reflections into viewers. A viewer holds numbers only, so it keeps nothing alive. */
export class ViewerReader {
    private readonly known = new WeakMap<object, Viewer>();
    private readonly projections: ProjectionReader;
    private lastStamp = 0;

    constructor(
        private readonly scene: Scene,
        private readonly clock: Clock
    ) {
        this.projections = new ProjectionReader(scene);
    }

    /**
     * @param inTexture whether the camera draws into the bound render target, whose texels are then its pixels
     * @returns null if the camera's pose is not finite
     */
    ofCamera(eye: Camera, inTexture: boolean): Viewer | null {
        const camera = Unwrap(RigOf(eye));
        const world = camera.getWorldMatrix().m;
        next.position.readRow(world, 3);
        next.right.readRow(world, 0);
        next.up.readRow(world, 1);
        next.back.readRow(world, 2).scale(camera.getScene().useRightHandedSystem ? 1 : -1);
        this.projections.read(camera, inTexture, next);
        next.omnidirectional = false;
        next.castsShadows = false;
        return this.commit(camera, null);
    }

    /** Call it when a camera leaves the scene. */
    forget(camera: Camera): void {
        const viewer = this.known.get(camera);
        if (viewer) viewer.isGone = true;
        this.known.delete(camera);
    }

    ofLight(light: ShadowLight, camera: Viewer): Viewer | null {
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
        return this.commit(light, camera);
    }

    /** A probe is one viewer for all six faces, so that nothing tears along their seams. */
    ofProbe(key: object, camera: Viewer): Viewer | null {
        next.position.readRow(this.scene.getViewMatrix().invertToRef(inverse).m, 3);
        next.back.set(0, 0, -1);
        next.up.set(0, 1, 0);
        next.right.set(1, 0, 0);
        next.omnidirectional = true;
        next.parallel = false;
        next.castsShadows = false;
        return this.commit(key, camera);
    }

    /** The pass's view is the eye's view after a reflection. Reflecting `camera` gives both eyes of a rig one viewer. */
    ofMirror(key: object, eye: Camera, camera: Viewer): Viewer | null {
        const m = eye.getViewMatrix().multiplyToRef(this.scene.getViewMatrix().invertToRef(inverse), reflection).m;
        next.position.copy(camera.position).moveBy(m);
        next.back.copy(camera.back).turnBy(m);
        next.up.copy(camera.up).turnBy(m);
        next.right.copy(camera.right).turnBy(m);
        next.parallel = camera.parallel;
        next.omnidirectional = false;
        next.castsShadows = false;
        return this.commit(key, camera);
    }

    /** Stores `next` as the viewer of `key`, with a new stamp if anything differs. */
    private commit(key: object, camera: Viewer | null): Viewer | null {
        if (!(next.position.isFinite() && next.back.normalize() && next.up.normalize() && next.right.normalize())) return null;
        let viewer = this.known.get(key);
        if (!viewer) {
            viewer = new Viewer(this.clock);
            this.known.set(key, viewer);
        }

        let changed = viewer.stamp === 0 || viewer.parallel !== next.parallel;
        if (Take(viewer.position, next.position)) changed = true;
        if (Take(viewer.back, next.back)) changed = true;
        if (Take(viewer.up, next.up)) changed = true;
        if (Take(viewer.right, next.right)) changed = true;
        viewer.parallel = next.parallel;
        viewer.omnidirectional = next.omnidirectional;
        viewer.castsShadows = next.castsShadows;
        viewer.rightHanded = this.scene.useRightHandedSystem;
        if (!camera && TakeProjection(viewer)) changed = true;

        if (changed) viewer.ownStamp = ++this.lastStamp;
        const hasCameraChanged = camera !== null && (camera !== viewer.camera || camera.stamp > viewer.stamp);
        if (changed || hasCameraChanged) viewer.stamp = ++this.lastStamp;
        viewer.camera = camera ?? viewer;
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

function Take(to: Vec, from: Vec): boolean {
    const differs = to.x !== from.x || to.y !== from.y || to.z !== from.z;
    to.copy(from);
    return differs;
}

function TakeProjection(viewer: Viewer): boolean {
    const differs = viewer.pixelWidth !== next.pixelWidth || viewer.pixelHeight !== next.pixelHeight || viewer.near !== next.near;
    viewer.pixelWidth = next.pixelWidth;
    viewer.pixelHeight = next.pixelHeight;
    viewer.near = next.near;
    viewer.width = next.width;
    viewer.height = next.height;
    return differs;
}
