import { ANCHOR, AXIS, KEEPS_CAMERA_SHADOW, LEAN_SINE, MODEL_X, PINNED, PIVOT, POSE_SIZE, VIEW_PLANE } from "../pose/layout.js";
import type { Poser } from "../pose/poser.js";
import { ALONG_SQUARED, Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { TurnRows } from "./turnRows.js";

// What the kernel reads of a pose, packed as 32-bit floats: the loop is bound by memory as much as by arithmetic.
const FROM_ORIGIN = 0;
const PACKED_AXIS = 3;
const PACKED_MODEL = 6;
const PACKED_SIZE = 15;

const point = new Vec();

/**
 * The solver for settings that only aim, unrolled into one loop over all instances. It is several times as fast as
 * calling the poser for each, and hands back those that it cannot do.
 */
export class PlainKernel {
    private readonly packed: Float32Array;
    private readonly pivot = new Vec();

    /** @returns null if the settings need more than aiming */
    static For(poser: Poser, count: number, origin: Vec): PlainKernel | null {
        if (poser.steps & ~(PINNED | VIEW_PLANE | KEEPS_CAMERA_SHADOW)) return null;
        for (let index = 0; index < count; index++) {
            if (Math.abs(poser.poses[index * POSE_SIZE + LEAN_SINE]) > 1e-9) return null;
        }
        return new PlainKernel(poser, count, origin);
    }

    /** @param origin the mesh's, to which points are relative, so that 32 bits will do in a large world */
    private constructor(
        private readonly poser: Poser,
        private readonly count: number,
        private readonly origin: Vec
    ) {
        const { poses } = poser;
        const packed = (this.packed = new Float32Array(count * PACKED_SIZE));
        for (let from = 0, to = 0; to < packed.length; from += POSE_SIZE, to += PACKED_SIZE) {
            point.read(poses, from + ANCHOR).difference(point, origin);
            packed[to + FROM_ORIGIN] = point.x;
            packed[to + FROM_ORIGIN + 1] = point.y;
            packed[to + FROM_ORIGIN + 2] = point.z;
            for (let part = 0; part < 3; part++) packed[to + PACKED_AXIS + part] = poses[from + AXIS + part];
            for (let part = 0; part < 9; part++) packed[to + PACKED_MODEL + part] = poses[from + MODEL_X + part];
        }
        if (count > 0) this.pivot.read(poses, PIVOT);
    }

    /**
     * Writes the first three columns of each matrix.
     * @param toLocal the inverse of the mesh's world matrix, or null if that only translates
     * @param solveOne takes over for an instance whose viewer is on its axis
     */
    solve(viewer: Viewer, toLocal: Float64Array | null, matrices: Float32Array, solveOne: (index: number) => void): void {
        const { packed, count } = this;
        const { steps, target } = this.poser;
        const pinned = (steps & PINNED) !== 0;
        const isPoint = target !== null || !viewer.facesAlongView(steps);
        const {
            x: towardX,
            y: towardY,
            z: towardZ,
        } = isPoint ? point.difference(target ?? viewer.position, this.origin) : viewer.back;
        const { x: pivotX, y: pivotY, z: pivotZ } = this.pivot;
        const hasPivot = pivotX !== 0 || pivotY !== 0 || pivotZ !== 0;

        for (let index = 0, at = 0, to = 0; index < count; index++, at += PACKED_SIZE, to += 16) {
            let anchorX = packed[at + FROM_ORIGIN];
            let anchorY = packed[at + FROM_ORIGIN + 1];
            let anchorZ = packed[at + FROM_ORIGIN + 2];
            let frontX = isPoint ? towardX - anchorX : towardX;
            let frontY = isPoint ? towardY - anchorY : towardY;
            let frontZ = isPoint ? towardZ - anchorZ : towardZ;
            let upX = packed[at + PACKED_AXIS];
            let upY = packed[at + PACKED_AXIS + 1];
            let upZ = packed[at + PACKED_AXIS + 2];

            // The side is across both the way to the viewer and the axis. Whichever of those is not pinned follows from it.
            let sideX = frontY * upZ - frontZ * upY;
            let sideY = frontZ * upX - frontX * upZ;
            let sideZ = frontX * upY - frontY * upX;
            const sideSquared = sideX * sideX + sideY * sideY + sideZ * sideZ;
            const frontSquared = frontX * frontX + frontY * frontY + frontZ * frontZ;
            if (!(sideSquared > frontSquared * ALONG_SQUARED)) {
                solveOne(index);
                continue;
            }
            const sideFactor = 1 / Math.sqrt(sideSquared);
            sideX *= sideFactor;
            sideY *= sideFactor;
            sideZ *= sideFactor;
            if (pinned) {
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

            for (let row = 0; row < 3; row++) {
                const from = at + PACKED_MODEL + row * 3;
                const x = packed[from] * sideX + packed[from + 1] * upX + packed[from + 2] * frontX;
                const y = packed[from] * sideY + packed[from + 1] * upY + packed[from + 2] * frontY;
                const z = packed[from] * sideZ + packed[from + 1] * upZ + packed[from + 2] * frontZ;
                matrices[to + row * 4] = x;
                matrices[to + row * 4 + 1] = y;
                matrices[to + row * 4 + 2] = z;
                if (!hasPivot) continue;
                const pivot = row === 0 ? pivotX : row === 1 ? pivotY : pivotZ;
                anchorX -= pivot * x;
                anchorY -= pivot * y;
                anchorZ -= pivot * z;
            }
            matrices[to + 12] = anchorX;
            matrices[to + 13] = anchorY;
            matrices[to + 14] = anchorZ;
            if (toLocal) TurnRows(matrices, to, toLocal);
        }
    }
}
