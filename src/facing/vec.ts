import type { Point } from "../settings/valueTypes.js";

/** Below this squared sine, a direction counts as lying along another. It is wide enough for a shader's floats. */
export const ALONG_SQUARED = 1e-8;
export const ZERO_SQUARED = 1e-30;

/** A scratch vector for hot code: no dirty flag, no allocation, and methods that report when they have no answer. */
export class Vec {
    // Starting as doubles keeps the fields' representation from ever changing.
    x = NaN;
    y = NaN;
    z = NaN;

    constructor(x = 0, y = 0, z = 0) {
        this.set(x, y, z);
    }

    set(x: number, y: number, z: number): this {
        this.x = x;
        this.y = y;
        this.z = z;
        return this;
    }

    copy(from: Vec): this {
        this.x = from.x;
        this.y = from.y;
        this.z = from.z;
        return this;
    }

    /** Copies a vector of any length as a unit vector. */
    copyDirection({ x, y, z }: Point): this {
        const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
        this.set(x / largest, y / largest, z / largest).normalize();
        return this;
    }

    read(array: Float64Array, at: number): this {
        this.x = array[at];
        this.y = array[at + 1];
        this.z = array[at + 2];
        return this;
    }

    write(array: Float64Array | Float32Array, at: number): void {
        array[at] = this.x;
        array[at + 1] = this.y;
        array[at + 2] = this.z;
    }

    /** Copies a row of a 4×4 matrix: 0 to 2 are its axes, 3 its translation. */
    readRow(matrix: ArrayLike<number>, row: number): this {
        this.x = matrix[row * 4];
        this.y = matrix[row * 4 + 1];
        this.z = matrix[row * 4 + 2];
        return this;
    }

    dot(other: Vec): number {
        return this.x * other.x + this.y * other.y + this.z * other.z;
    }

    length(): number {
        return Math.sqrt(this.dot(this));
    }

    isFinite(): boolean {
        return this.dot(this) < Infinity;
    }

    scale(factor: number): this {
        return this.set(this.x * factor, this.y * factor, this.z * factor);
    }

    multiply(other: Vec): this {
        return this.set(this.x * other.x, this.y * other.y, this.z * other.z);
    }

    add({ x, y, z }: Point): this {
        return this.set(this.x + x, this.y + y, this.z + z);
    }

    addScaled(other: Vec, factor: number): this {
        return this.set(this.x + other.x * factor, this.y + other.y * factor, this.z + other.z * factor);
    }

    difference(a: Vec, b: Vec): this {
        this.x = a.x - b.x;
        this.y = a.y - b.y;
        this.z = a.z - b.z;
        return this;
    }

    cross(a: Vec, b: Vec): this {
        const x = a.y * b.z - a.z * b.y;
        const y = a.z * b.x - a.x * b.z;
        this.z = a.x * b.y - a.y * b.x;
        this.x = x;
        this.y = y;
        return this;
    }

    /** Applies the linear part of a 4×4 matrix. */
    turnBy(m: ArrayLike<number>): this {
        const { x, y, z } = this;
        return this.set(x * m[0] + y * m[4] + z * m[8], x * m[1] + y * m[5] + z * m[9], x * m[2] + y * m[6] + z * m[10]);
    }

    /** Applies a 4×4 matrix to a point. */
    moveBy(m: ArrayLike<number>): this {
        this.turnBy(m);
        return this.set(this.x + m[12], this.y + m[13], this.z + m[14]);
    }

    /** @returns false, changing nothing, if there is no direction to keep */
    normalize(): boolean {
        const squared = this.x * this.x + this.y * this.y + this.z * this.z;
        if (!(squared > ZERO_SQUARED && squared < Infinity)) return false;
        const factor = 1 / Math.sqrt(squared);
        this.x *= factor;
        this.y *= factor;
        this.z *= factor;
        return true;
    }

    /**
     * Becomes the unit vector perpendicular to the unit `axis` that is nearest to the unit `toward`.
     * @returns false, changing nothing, if `toward` lies along `axis`
     */
    across(toward: Vec, axis: Vec): boolean {
        const along = toward.x * axis.x + toward.y * axis.y + toward.z * axis.z;
        const x = toward.x - along * axis.x;
        const y = toward.y - along * axis.y;
        const z = toward.z - along * axis.z;
        const squared = x * x + y * y + z * z;
        if (!(squared > ALONG_SQUARED)) return false;
        const factor = 1 / Math.sqrt(squared);
        this.x = x * factor;
        this.y = y * factor;
        this.z = z * factor;
        return true;
    }

    /** Becomes some unit vector perpendicular to the unit `axis`, always the same one. */
    anyAcross(axis: Vec): void {
        if (!this.across(WorldUp, axis)) this.across(WorldForward, axis);
    }
}

export const WorldUp = new Vec(0, 1, 0);
const WorldForward = new Vec(0, 0, 1);
export const WorldOrigin = new Vec();

/** X, Y or Z, for an axis of 0, 1 or 2. */
export function Component(vector: { x: number; y: number; z: number }, axis: number): number {
    if (axis === 0) return vector.x;
    return axis === 1 ? vector.y : vector.z;
}
