// A real scene on NullEngine, and ways to measure what is in it.
import { jest } from "@jest/globals";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Culling/ray.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";

export const v = (x, y, z) => new Vector3(x, y, z);
export const radians = (degrees) => (degrees * Math.PI) / 180;
export const degreesBetween = (a, b) => (Math.atan2(a.cross(b).length(), a.dot(b)) * 180) / Math.PI;

/** A left-handed scene, 1080 pixels square, with a camera at (0, 0, -10) that looks at the origin. */
export function stage({ rightHanded = false, at = [0, 0, -10], largeWorld = false } = {}) {
    const engine = new NullEngine({
        renderWidth: 1080,
        renderHeight: 1080,
        textureSize: 512,
        useHighPrecisionMatrix: largeWorld,
    });
    const scene = new Scene(engine, { useFloatingOrigin: largeWorld });
    scene.useRightHandedSystem = rightHanded;
    const camera = addCamera(scene, at);

    return {
        engine,
        scene,
        camera,
        /** A plane, with a billboard unless `options` is null. */
        plane: (options = {}, transform = {}) =>
            withBillboard(place(CreatePlane("plane", { size: transform.size ?? 1 }, scene), transform), options),
        node: (options, transform = {}) => withBillboard(place(new TransformNode("node", scene), transform), options),
        /** Moves the camera and draws a frame. */
        view(position, target) {
            aim(camera, position, target);
            scene.render();
        },
        /** Draws frames that each take `seconds` by the engine's clock. */
        run(frames, seconds) {
            engine._deltaTime = seconds * 1000;
            for (let frame = 0; frame < frames; frame++) scene.render();
        },
    };
}

export function addCamera(scene, position, target) {
    return aim(new FreeCamera("camera", Vector3.Zero(), scene), position, target);
}

/** Unlike `setTarget`, this never nudges the camera, and can look straight down. */
export function aim(camera, position, target = [0, 0, 0]) {
    camera.position.set(...position);
    const forward = v(...target)
        .subtract(camera.position)
        .scale(camera.getScene().useRightHandedSystem ? -1 : 1);
    const pitch = -Math.atan2(forward.y, Math.hypot(forward.x, forward.z));
    camera.rotationQuaternion = Quaternion.FromEulerAngles(pitch, Math.atan2(forward.x, forward.z), 0);
    camera.updateUpVectorFromRotation = true;
    return camera;
}

/** `turn` is in degrees about X, Y and Z. */
export function place(node, { name, parent, at, turn, scale, pivot }) {
    if (name) node.name = node.id = name;
    if (parent) node.parent = parent;
    if (at) node.position.set(...at);
    if (turn) node.rotation.set(...turn.map(radians));
    if (scale) node.scaling.set(...scale);
    if (pivot) node.setPivotPoint(v(...pivot));
    return node;
}

function withBillboard(node, options) {
    return options ? node.addBehavior(new BillboardBehavior(options)) : node;
}

const matrixOf = (subject) => subject.getWorldMatrix?.() ?? subject;
export const along = (subject, direction) => Vector3.TransformNormal(direction, matrixOf(subject));
export const pointOf = (subject, point = [0, 0, 0]) => Vector3.TransformCoordinates(v(...point), matrixOf(subject));
export const frontOf = (subject, front = v(0, 0, -1)) => along(subject, front).normalize();
export const upOf = (subject, up = v(0, 1, 0)) => along(subject, up).normalize();
export const axesOf = (subject) => [v(1, 0, 0), v(0, 1, 0), v(0, 0, 1)].map((axis) => along(subject, axis));
export const sizeOf = (subject) => axesOf(subject).map((axis) => axis.length());

/** The cosines between the three axes, all zero if there is no shear. */
export function shearOf(subject) {
    const [x, y, z] = axesOf(subject).map((axis) => axis.normalize());
    return [x.dot(y), y.dot(z), z.dot(x)];
}

/** The list that Babylon's warnings go to from now until the end of the test. */
export function warnings() {
    const messages = [];
    jest.spyOn(Logger, "Warn").mockImplementation((message) => messages.push(message));
    return messages;
}

/** The number of observers on each of an object's observables. */
export function observerCounts(object) {
    const observables = Object.entries(object).filter(([, value]) => value?.observers);
    return Object.fromEntries(observables.map(([name, observable]) => [name, observable.observers.length]));
}
