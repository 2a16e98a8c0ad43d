import { ALONG_SQUARED, Vec } from "./vec.js";

/** The numbers that a frame takes in an array. */
export const FRAME_SIZE = 6;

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

/** Above this cosine, a series for the turn is quicker than trigonometry. */
const SERIES_COSINE = 0.9;
/** The terms after one this small add less than a twentieth of it. */
const NEGLIGIBLE = 1e-10;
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
    let hingeX = (frontY * toFrontZ - frontZ * toFrontY + upY * toUpZ - upZ * toUpY + sideY * toSideZ - sideZ * toSideY) / 2;
    let hingeY = (frontZ * toFrontX - frontX * toFrontZ + upZ * toUpX - upX * toUpZ + sideZ * toSideX - sideX * toSideZ) / 2;
    let hingeZ = (frontX * toFrontY - frontY * toFrontX + upX * toUpY - upY * toUpX + sideX * toSideY - sideY * toSideX) / 2;
    const sineSquared = hingeX * hingeX + hingeY * hingeY + hingeZ * hingeZ;
    const cosine = (front.dot(other.front) + up.dot(other.up) + sideX * toSideX + sideY * toSideY + sideZ * toSideZ - 1) / 2;

    // Rodrigues' formula takes v to ofSelf · v + ofCross · (hinge × v) + ofHinge · (hinge · v) · hinge.
    const { share } = blend;
    let ofSelf: number;
    let ofCross = share;
    let ofHinge: number;
    if (cosine > SERIES_COSINE) {
        // The hinge keeps its length of sin θ, so ofCross is sin(share · θ) / sin θ: a power series in 1 − cos θ.
        // Its integral gives 1 − cos(share · θ).
        let integral = share;
        for (let power = 1, term = share; term > NEGLIGIBLE; power++) {
            term *= (1 - cosine) * ((power * power - share * share) / (power * (2 * power + 1)));
            ofCross += term;
            integral += term * (1 / (power + 1));
        }
        ofHinge = integral * (share / (1 + cosine));
        ofSelf = 1 - ofHinge * sineSquared;
    } else {
        hinge.set(hingeX, hingeY, hingeZ);
        if (sineSquared < ALONG_SQUARED) {
            // At half a turn that sum vanishes, but every a + b lies along the hinge, and one of the three is long.
            hinge.copy(up).add(other.up);
            if (hinge.dot(hinge) < 1) hinge.copy(front).add(other.front);
            if (hinge.dot(hinge) < 1) hinge.set(sideX + toSideX, sideY + toSideY, sideZ + toSideZ);
        }
        if (!hinge.normalize()) return;
        ({ x: hingeX, y: hingeY, z: hingeZ } = hinge);
        const angle = share * Math.atan2(Math.sqrt(sineSquared), cosine);
        ofSelf = Math.cos(angle);
        ofCross = Math.sin(angle);
        ofHinge = 1 - ofSelf;
    }

    const frontAlong = (hingeX * frontX + hingeY * frontY + hingeZ * frontZ) * ofHinge;
    front.x = frontX * ofSelf + (hingeY * frontZ - hingeZ * frontY) * ofCross + hingeX * frontAlong;
    front.y = frontY * ofSelf + (hingeZ * frontX - hingeX * frontZ) * ofCross + hingeY * frontAlong;
    front.z = frontZ * ofSelf + (hingeX * frontY - hingeY * frontX) * ofCross + hingeZ * frontAlong;
    const upAlong = (hingeX * upX + hingeY * upY + hingeZ * upZ) * ofHinge;
    up.x = upX * ofSelf + (hingeY * upZ - hingeZ * upY) * ofCross + hingeX * upAlong;
    up.y = upY * ofSelf + (hingeZ * upX - hingeX * upZ) * ofCross + hingeY * upAlong;
    up.z = upZ * ofSelf + (hingeX * upY - hingeY * upX) * ofCross + hingeZ * upAlong;
}
