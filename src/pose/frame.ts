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

const side = new Vec();
const otherSide = new Vec();
const hinge = new Vec();
const term = new Vec();

/** Turns `frame` the `share` (0 to 1) of the shortest way to `other`. */
export function BlendFrame(frame: Frame, other: Frame, share: number): void {
    side.cross(frame.front, frame.up);
    otherSide.cross(other.front, other.up);

    // Over matching axes a and b of two frames an angle θ apart, Σ a × b = 2 sin θ · hinge and Σ a · b = 1 + 2 cos θ.
    hinge.cross(frame.front, other.front);
    hinge.addScaled(term.cross(frame.up, other.up), 1).addScaled(term.cross(side, otherSide), 1);
    const sine = hinge.length() / 2;
    const cosine = (frame.front.dot(other.front) + frame.up.dot(other.up) + side.dot(otherSide) - 1) / 2;

    if (cosine < 0 && sine * sine < ALONG_SQUARED) {
        // At half a turn that sum vanishes, but every a + b lies along the hinge, and one of the three is long.
        hinge.copy(frame.up).addScaled(other.up, 1);
        if (hinge.dot(hinge) < 1) hinge.copy(frame.front).addScaled(other.front, 1);
        if (hinge.dot(hinge) < 1) hinge.copy(side).addScaled(otherSide, 1);
    }
    if (!hinge.normalize()) return;

    const angle = Math.atan2(sine, cosine) * share;
    turn.set(Math.cos(angle), Math.sin(angle), 0);
    TurnAboutHinge(frame.front);
    TurnAboutHinge(frame.up);
}

/** The cosine (x) and sine (y) of the turn. As arguments they would be boxed on the heap. */
const turn = new Vec();

function TurnAboutHinge(vector: Vec): void {
    const along = hinge.dot(vector) * (1 - turn.x);
    term.cross(hinge, vector);
    vector.scale(turn.x).addScaled(term, turn.y).addScaled(hinge, along);
}
