import { Frame } from "./frame.js";
import {
    ANCHOR,
    AXIS,
    EASED,
    KEEPS_CAMERA_SHADOW,
    KEEPS_LENGTH,
    LEAN_SINE,
    MODEL_X,
    PINNED,
    PIVOT,
    POSE_SIZE,
    ROLLS_WITH_CAMERA,
    VIEW_PLANE,
} from "./poseFields.js";
import { Ease, MEMORY_SIZE } from "./memory.js";
import type { MatrixArray, Poser } from "./poser.js";
import { ALONG_SQUARED, ZERO_SQUARED, type Vec } from "./vec.js";
import type { Viewer } from "./viewer.js";

/** Below this, the lean of a model's front is rounding. */
const NO_LEAN = 1e-9;
const KERNEL_STEPS = PINNED | EASED | VIEW_PLANE | KEEPS_CAMERA_SHADOW | KEEPS_LENGTH;
const frame = new Frame();

/** Whether the settings need nothing but aiming and easing, as most do. */
export function FitsKernel({ steps, values }: Poser): boolean {
    const canRoll = !(steps & (PINNED | EASED)) && !values.target;
    const supported = canRoll ? KERNEL_STEPS | ROLLS_WITH_CAMERA : KERNEL_STEPS;
    return (steps & ~supported) === 0;
}

/**
 * `Poser.solve` for settings that fit, over the slots from `first` to before `end`, with every number in a register.
 * @returns `end`, or the first slot that needs the general solver: one that leans, or has the viewer on its axis
 */
export function RunKernel(poser: Poser, first: number, end: number, viewer: Viewer, matrices: MatrixArray, origin: Vec): number {
    const { poses, steps, target } = poser;
    viewer = viewer.facedBy(steps);
    const isPoint = target !== null || !viewer.facesAlongView(steps);
    const toward = target ?? (isPoint ? viewer.position : viewer.back);
    // To roll with the camera is to lean toward its up rather than toward the axis.
    const upward = steps & ROLLS_WITH_CAMERA ? viewer.up : null;
    const memory = steps & EASED ? poser.easingFor(viewer) : null;

    for (let slot = first; slot < end; slot++) {
        const at = poser.base + slot * POSE_SIZE;
        const to = slot * 16;
        let anchorX = poses[at + ANCHOR];
        let anchorY = poses[at + ANCHOR + 1];
        let anchorZ = poses[at + ANCHOR + 2];
        let frontX = toward.x - (isPoint ? anchorX : 0);
        let frontY = toward.y - (isPoint ? anchorY : 0);
        let frontZ = toward.z - (isPoint ? anchorZ : 0);
        let upX = upward ? upward.x : poses[at + AXIS];
        let upY = upward ? upward.y : poses[at + AXIS + 1];
        let upZ = upward ? upward.z : poses[at + AXIS + 2];

        // The side is across both the way to the viewer and the axis. Whichever of those is not pinned follows from it.
        let sideX = frontY * upZ - frontZ * upY;
        let sideY = frontZ * upX - frontX * upZ;
        let sideZ = frontX * upY - frontY * upX;
        const sideSquared = sideX * sideX + sideY * sideY + sideZ * sideZ;
        const frontSquared = frontX * frontX + frontY * frontY + frontZ * frontZ;
        if (!(sideSquared > frontSquared * ALONG_SQUARED && frontSquared > ZERO_SQUARED)) return slot;
        const sideFactor = 1 / Math.sqrt(sideSquared);
        sideX *= sideFactor;
        sideY *= sideFactor;
        sideZ *= sideFactor;
        if (steps & PINNED) {
            if (Math.abs(poses[at + LEAN_SINE]) > NO_LEAN) return slot;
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

        if (memory) {
            frame.front.set(frontX, frontY, frontZ);
            frame.up.set(upX, upY, upZ);
            Ease(frame, (steps & PINNED) !== 0, poser.values, memory, slot * MEMORY_SIZE, viewer.clock);
            ({ x: frontX, y: frontY, z: frontZ } = frame.front);
            ({ x: upX, y: upY, z: upZ } = frame.up);
            sideX = frontY * upZ - frontZ * upY;
            sideY = frontZ * upX - frontX * upZ;
            sideZ = frontX * upY - frontY * upX;
        }

        let from = at + MODEL_X;
        for (let row = 0; row < 3; row++) {
            const x = poses[from] * sideX + poses[from + 1] * upX + poses[from + 2] * frontX;
            const y = poses[from] * sideY + poses[from + 1] * upY + poses[from + 2] * frontY;
            const z = poses[from] * sideZ + poses[from + 1] * upZ + poses[from + 2] * frontZ;
            const pivot = poses[at + PIVOT + row];
            anchorX -= pivot * x;
            anchorY -= pivot * y;
            anchorZ -= pivot * z;
            matrices[to + row * 4] = x;
            matrices[to + row * 4 + 1] = y;
            matrices[to + row * 4 + 2] = z;
            matrices[to + row * 4 + 3] = 0;
            from += 3;
        }
        matrices[to + 12] = anchorX - origin.x;
        matrices[to + 13] = anchorY - origin.y;
        matrices[to + 14] = anchorZ - origin.z;
        matrices[to + 15] = 1;
    }
    return end;
}
