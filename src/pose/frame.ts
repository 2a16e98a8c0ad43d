import { ALONG_SQUARED, Vec } from "./vec.js";

/** An orientation, as two perpendicular unit vectors. The third, the side, is `front × up`. */
export class Frame {
    readonly front = new Vec(0, 0, -1);
    readonly up = new Vec(0, 1, 0);

    read(array: Float64Array, at: number): this {
        this.front.read(array, at);
        this.up.read(array, at + 3);
        return this;
    }

    write(array: Float64Array, at: number): void {
        this.front.write(array, at);
        this.up.write(array, at + 3);
    }
}

/** The share, 0 to 1, of the way that `BlendFrame` turns. As an argument it would be boxed on the heap. */
export const blend = { share: NaN };

/** Below this sine, the first terms of their series give the angle and its functions to twelve places. */
const SMALL_SINE = 0.05;
const hinge = new Vec();

/** Turns `frame` the share `blend.share` of the shortest way to `other`. */
export function BlendFrame({ front, up }: Frame, other: Frame): void {
    const { x: frontX, y: frontY, z: frontZ } = front;
    const { x: upX, y: upY, z: upZ } = up;
    const { x: toFrontX, y: toFrontY, z: toFrontZ } = other.front;
    const { x: toUpX, y: toUpY, z: toUpZ } = other.up;
    const sideX = frontY * upZ - frontZ * upY;
    const sideY = frontZ * upX - frontX * upZ;
    const sideZ = frontX * upY - frontY * upX;
    const toSideX = toFrontY * toUpZ - toFrontZ * toUpY;
    const toSideY = toFrontZ * toUpX - toFrontX * toUpZ;
    const toSideZ = toFrontX * toUpY - toFrontY * toUpX;

    // Over matching axes a and b of two frames an angle θ apart, Σ a × b = 2 sin θ · hinge and Σ a · b = 1 + 2 cos θ.
    hinge.x = frontY * toFrontZ - frontZ * toFrontY + upY * toUpZ - upZ * toUpY + sideY * toSideZ - sideZ * toSideY;
    hinge.y = frontZ * toFrontX - frontX * toFrontZ + upZ * toUpX - upX * toUpZ + sideZ * toSideX - sideX * toSideZ;
    hinge.z = frontX * toFrontY - frontY * toFrontX + upX * toUpY - upY * toUpX + sideX * toSideY - sideY * toSideX;
    const sine = Math.sqrt(hinge.x * hinge.x + hinge.y * hinge.y + hinge.z * hinge.z) / 2;
    const cosine = (front.dot(other.front) + up.dot(other.up) + sideX * toSideX + sideY * toSideY + sideZ * toSideZ - 1) / 2;

    if (cosine < 0 && sine * sine < ALONG_SQUARED) {
        // At half a turn that sum vanishes, but every a + b lies along the hinge, and one of the three is long.
        hinge.copy(up).add(other.up);
        if (hinge.dot(hinge) < 1) hinge.copy(front).add(other.front);
        if (hinge.dot(hinge) < 1) hinge.set(sideX + toSideX, sideY + toSideY, sideZ + toSideZ);
    }
    if (!hinge.normalize()) return;

    const isSmall = sine < SMALL_SINE && cosine > 0;
    const square = sine * sine;
    const angle =
        blend.share *
        (isSmall ? sine * (1 + square * (1 / 6 + square * (3 / 40 + (square * 5) / 112))) : Math.atan2(sine, cosine));
    const angleSquare = angle * angle;
    const turnSine = isSmall ? angle * (1 - angleSquare * (1 / 6 - angleSquare / 120)) : Math.sin(angle);
    const turnCosine = isSmall ? 1 - angleSquare * (1 / 2 - angleSquare * (1 / 24 - angleSquare / 720)) : Math.cos(angle);

    const { x: hingeX, y: hingeY, z: hingeZ } = hinge;
    for (let vector: Vec | null = front; vector; vector = vector === front ? up : null) {
        const { x, y, z } = vector;
        const along = (hingeX * x + hingeY * y + hingeZ * z) * (1 - turnCosine);
        vector.x = x * turnCosine + (hingeY * z - hingeZ * y) * turnSine + hingeX * along;
        vector.y = y * turnCosine + (hingeZ * x - hingeX * z) * turnSine + hingeY * along;
        vector.z = z * turnCosine + (hingeX * y - hingeY * x) * turnSine + hingeZ * along;
    }
}
