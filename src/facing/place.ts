import type { FacingValues } from "../settings/facingTypes.js";
import { REFERENCE } from "./poseFields.js";
import { Vec } from "./vec.js";
import type { Viewer } from "./viewer.js";

/** A depth offset stops this many near-plane distances from the camera, so that the node is still drawn. */
export const NEAREST = 1.01;

/** Where a billboard stands for one camera, and the factor on its size. */
export class Placement {
    readonly anchor = new Vec();
    scale = NaN;
    /** A further factor on its length alone. */
    lengthFactor = NaN;
}

const toCamera = new Vec();

/** Applies `depthOffset`, `screenOffset`, `sizing` and `depthBias`. */
export function ApplyPlacement(placement: Placement, values: FacingValues, viewer: Viewer, pose: Float64Array, at: number): void {
    const { anchor } = placement;
    const { camera } = viewer;
    const depth = Slide(anchor, values.depthOffset, camera);
    const spread = camera.parallel ? 1 : Math.max(depth, camera.near);
    anchor.addScaled(camera.right, values.screenOffset.x * camera.pixelWidth * spread);
    anchor.addScaled(camera.up, values.screenOffset.y * camera.pixelHeight * spread);

    let scale = 1;
    if (values.sizing === "pixels") {
        scale = values.pixelsPerUnit * camera.pixelHeight * spread;
    } else if (values.sizing === "distance" && !camera.parallel) {
        if (pose[at + REFERENCE] === 0 && camera.drawing && IsInView(anchor, camera)) pose[at + REFERENCE] = depth;
        const reference = values.referenceDistance ?? pose[at + REFERENCE];
        if (reference > 0) scale = spread / reference;
    }
    if (values.sizing !== "world") scale = Math.min(Math.max(scale, values.minScale), values.maxScale);

    // Shrinking about the eye changes nothing on screen. Shadows and reflections show the node where it really is.
    if (values.depthBias !== 0 && viewer === camera && depth > 0) {
        const biasedDepth = Slide(anchor, values.depthBias, camera);
        if (!camera.parallel) scale *= biasedDepth / depth;
    }
    placement.scale = scale;
}

/** Moves a point toward the camera along its line of sight. @returns its view depth then */
export function Slide(point: Vec, distance: number, camera: Viewer): number {
    const depth = toCamera.difference(camera.position, point).dot(camera.back);
    const nearest = Math.max(camera.near * NEAREST, camera.near / NEAREST);
    if (distance === 0 || !(depth > Math.min(camera.near, 0))) return depth;
    if (camera.parallel) toCamera.copy(camera.back);
    const depthPerStep = toCamera.normalize() ? toCamera.dot(camera.back) : 1;
    const step = Math.min(distance, Math.max(0, depth - nearest) / depthPerStep);
    point.addScaled(toCamera, step);
    return depth - step * depthPerStep;
}

function IsInView(point: Vec, camera: Viewer): boolean {
    const depth = toCamera.difference(camera.position, point).dot(camera.back);
    return (
        depth >= camera.near &&
        Math.abs(toCamera.dot(camera.right)) <= (depth * camera.pixelWidth * camera.width) / 2 &&
        Math.abs(toCamera.dot(camera.up)) <= (depth * camera.pixelHeight * camera.height) / 2
    );
}

export function HasRange(values: FacingValues): boolean {
    return values.minDistance > 0 || values.maxDistance < Infinity;
}
