import { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { CountLeading } from "../../../babylon/state.js";

/** Beyond any distance, in single precision too. */
const FURTHEST = 1e30;
const WHOLE = [0, FURTHEST];
/** Each band takes every segment through the vertex shader, so only the widest gaps split a batch beyond this many. */
const MOST_BANDS = 16;

/**
 * Splits a blended batch where other blended things lie between its trails. Babylon sorts submeshes, so each band is queued as a
 * stand-in for the batch's one submesh, with a centre of its own.
 */
export class Bands {
    /** The distances from the camera between which segments are being drawn. */
    current: readonly number[] = WHOLE;
    private readonly parts: { standIn: SubMesh; center: Vector3; range: number[] }[] = [];
    private distances = new Float64Array(0);

    constructor(private readonly subMesh: SubMesh) {}

    /**
     * @param heads X, Y and Z of each trail's head
     * @param others the distances of the other blended things, in rising order
     * @returns what to queue
     */
    split(heads: readonly number[], eye: Vector3, others: readonly number[]): SubMesh[] {
        const distances = this.sortedDistances(heads, eye);
        const gapBefore = (index: number) => distances[index] - distances[index - 1];
        let starts: number[] = [];
        for (let index = 0, other = 0; index < distances.length; index++) {
            const before = other;
            if (others[other] < distances[index]) other = CountLeading(others, (each) => each < distances[index]);
            if (index > 0 && other > before) starts.push(index);
        }
        if (starts.length >= MOST_BANDS) starts = starts.sort((a, b) => gapBefore(b) - gapBefore(a)).slice(0, MOST_BANDS - 1);
        // A band ends half way to the next one's nearest head, so that a trail is seldom cut in two.
        const limitAt = (index: number) => distances[index] - gapBefore(index) / 2;
        return [0, ...starts.sort((a, b) => a - b)].map((start, band) => {
            const end = starts.at(band) ?? distances.length;
            const { standIn, center, range } = this.partAt(band);
            range[0] = start === 0 ? 0 : limitAt(start);
            range[1] = end === distances.length ? FURTHEST : limitAt(end);
            center.copyFrom(eye).z += (distances[(start + end - 1) >> 1] + distances[(start + end) >> 1]) / 2;
            return standIn;
        });
    }

    private sortedDistances(heads: readonly number[], eye: Vector3): Float64Array {
        const count = heads.length / 3;
        if (this.distances.length < count) this.distances = new Float64Array(2 * count);
        const distances = this.distances.subarray(0, count);
        for (let index = 0; index < count; index++) {
            const x = heads[3 * index] - eye.x;
            const y = heads[3 * index + 1] - eye.y;
            const z = heads[3 * index + 2] - eye.z;
            distances[index] = Math.sqrt(x * x + y * y + z * z);
        }
        return distances.sort();
    }

    private partAt(band: number): (typeof this.parts)[number] {
        const { parts, subMesh } = this;
        if (band < parts.length) return parts[band];
        const bounds = new BoundingInfo(Vector3.Zero(), Vector3.Zero());
        const range = [...WHOLE];
        const standIn = Object.create(subMesh) as SubMesh;
        standIn.getBoundingInfo = () => bounds;
        standIn.getMaterial = (...args) => subMesh.getMaterial(...args);
        standIn.render = (enableAlphaMode) => {
            this.current = range;
            try {
                return subMesh.render(enableAlphaMode);
            } finally {
                this.current = WHOLE;
            }
        };
        parts.push({ standIn, center: bounds.boundingSphere.centerWorld, range });
        return parts[band];
    }
}
