import { ANCHOR, AXIS, KEEPS_CAMERA_SHADOW, LEAN_SINE, MODEL_X, PINNED, PIVOT, ROLLS_WITH_CAMERA, VIEW_PLANE } from "./layout.js";
import type { MatrixArray, Poser } from "./poser.js";
import { ALONG_SQUARED, ZERO_SQUARED } from "./vec.js";
import type { Viewer } from "./viewer.js";

/** Whether the settings and the prepared pose need nothing but aiming at the viewer, as most do. */
export function OnlyAims({ steps, values, poses, base }: Poser): boolean {
    const allowed = VIEW_PLANE | KEEPS_CAMERA_SHADOW | (steps & PINNED || ROLLS_WITH_CAMERA);
    return (steps & ~allowed) === 0 && values.target === null && Math.abs(poses[base + LEAN_SINE]) < 1e-12;
}

/**
 * `Poser.solve` for a pose that `OnlyAims`, with every number in a register.
 * @returns false, having written nothing, if the viewer is on the axis
 */
export function SolvePlain(pose: Float64Array, at: number, steps: number, viewer: Viewer, matrix: MatrixArray): boolean {
    viewer = viewer.facedBy(steps);
    const isPoint = !viewer.facesAlongView(steps);
    const toward = isPoint ? viewer.position : viewer.back;
    // To roll with the camera is to lean toward its up rather than toward the axis.
    const upward = steps & ROLLS_WITH_CAMERA ? viewer.up : null;
    let originX = pose[at + ANCHOR];
    let originY = pose[at + ANCHOR + 1];
    let originZ = pose[at + ANCHOR + 2];
    let frontX = toward.x - (isPoint ? originX : 0);
    let frontY = toward.y - (isPoint ? originY : 0);
    let frontZ = toward.z - (isPoint ? originZ : 0);
    let upX = upward ? upward.x : pose[at + AXIS];
    let upY = upward ? upward.y : pose[at + AXIS + 1];
    let upZ = upward ? upward.z : pose[at + AXIS + 2];

    // The side is across both the way to the viewer and the axis. Whichever of those is not pinned follows from it.
    let sideX = frontY * upZ - frontZ * upY;
    let sideY = frontZ * upX - frontX * upZ;
    let sideZ = frontX * upY - frontY * upX;
    const sideSquared = sideX * sideX + sideY * sideY + sideZ * sideZ;
    const frontSquared = frontX * frontX + frontY * frontY + frontZ * frontZ;
    if (!(sideSquared > frontSquared * ALONG_SQUARED && frontSquared > ZERO_SQUARED)) return false;
    const sideFactor = 1 / Math.sqrt(sideSquared);
    sideX *= sideFactor;
    sideY *= sideFactor;
    sideZ *= sideFactor;
    if (steps & PINNED) {
        frontX = upY * sideZ - upZ * sideY;
        frontY = upZ * sideX - upX * sideZ;
        frontZ = upX * sideY - upY * sideX;
    } else {
        const frontFactor = 1 / Math.sqrt(frontSquared);
        frontX *= frontFactor;
        frontY *= frontFactor;
        frontZ *= frontFactor;
        upX = sideY * frontZ - sideZ * frontY;
        upY = sideZ * frontX - sideX * frontZ;
        upZ = sideX * frontY - sideY * frontX;
    }

    for (let row = 0, from = at + MODEL_X; row < 3; row++, from += 3) {
        const x = pose[from] * sideX + pose[from + 1] * upX + pose[from + 2] * frontX;
        const y = pose[from] * sideY + pose[from + 1] * upY + pose[from + 2] * frontY;
        const z = pose[from] * sideZ + pose[from + 1] * upZ + pose[from + 2] * frontZ;
        const pivot = pose[at + PIVOT + row];
        originX -= pivot * x;
        originY -= pivot * y;
        originZ -= pivot * z;
        matrix[row * 4] = x;
        matrix[row * 4 + 1] = y;
        matrix[row * 4 + 2] = z;
        matrix[row * 4 + 3] = 0;
    }
    matrix[12] = originX;
    matrix[13] = originY;
    matrix[14] = originZ;
    matrix[15] = 1;
    return true;
}
