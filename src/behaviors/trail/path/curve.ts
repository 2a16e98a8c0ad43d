import { Vec } from "../../../facing/vec.js";
import type { PathPoint } from "./point.js";

/** The radians by which a curve may turn from one point to the next before points are put between. */
const SMOOTH_TURN = 0.1;
const MOST_PIECES = 16;
/** The most that an arc stands off its chord, as a share of the chord. */
const MOST_BULGE = 0.25;
/** A step goes on from the last if it is at most this many times as fast, and turns by less than 60°. */
const MOST_STRIDES = 3;
const LEAST_COSINE = 0.5;
/** A step within 2.5° of the last goes on from it however long it is. Between two frames, nothing says how long a step took. */
const STRAIGHT_COSINE = 0.999;

// The step that is being taken. Numbers that were passed between functions would be allocated.
const chord = { length: NaN, angle: NaN };
const direction = new Vec();
const turn = new Vec();
const bulge = new Vec();

/**
 * Guesses the arc that a node has flown between two frames from the frames before, so that nothing is drawn late or moves
 * afterwards. It bends by the lesser of the last two curvatures: so a circle is a circle, and a bounce stays a corner.
 */
export class Curve {
    /** The unit direction and the length of the last step. The length is 0 if there is none. */
    private readonly heading = new Vec();
    private stride = 0;
    private strideSeconds = 0;
    /** Toward the centre of the last turn, as long as its curvature. */
    private readonly bend = new Vec();
    private hasBend = false;

    reset(): void {
        this.stride = 0;
        this.hasBend = false;
    }

    /** Takes the next step, whose points `pointAt` then gives. @returns the number of straight pieces that it needs */
    step(from: PathPoint, to: PathPoint): number {
        chord.length = direction.difference(to.position, from.position).length();
        chord.angle = 0;
        bulge.set(0, 0, 0);
        if (chord.length > 0) direction.scale(1 / chord.length);
        const hasTurn = this.stride > 0 && chord.length > 0;
        if (hasTurn) this.findAngle();
        if (chord.angle > SMOOTH_TURN) FindBulge();
        this.hasBend = hasTurn;
        this.heading.copy(direction);
        this.stride = chord.length;
        this.strideSeconds = to.time - from.time;
        const twist = turn.difference(to.across, from.across).length();
        return Math.min(Math.ceil(Math.max(chord.angle, twist) / SMOOTH_TURN), MOST_PIECES);
    }

    /** Whether a step goes on as the last one went, rather than jumping elsewhere. */
    goesOn(from: PathPoint, to: PathPoint): boolean {
        const length = direction.difference(to.position, from.position).length();
        const strides = this.strideSeconds > 0 ? Math.max((to.time - from.time) / this.strideSeconds, 1) : 1;
        const leastCosine = length < MOST_STRIDES * strides * this.stride ? LEAST_COSINE : STRAIGHT_COSINE;
        return this.stride > 0 && direction.dot(this.heading) > leastCosine * length;
    }

    /** A point of the step that any curve last took: the end of one of its pieces. */
    pointAt(from: PathPoint, to: PathPoint, piece: number, pieces: number, result: PathPoint): void {
        const share = piece / pieces;
        result.position.difference(to.position, from.position).scale(share).add(from.position);
        result.position.addScaled(bulge, 4 * share * (1 - share));
        result.across.difference(to.across, from.across).scale(share).add(from.across);
        if (!result.across.normalize()) result.across.copy(to.across);
        result.time = from.time + share * (to.time - from.time);
    }

    /** On a circle, the change of direction between two chords is their mean length times the curvature. */
    private findAngle(): void {
        const { bend } = this;
        turn.difference(direction, this.heading).scale(2 / (this.stride + chord.length));
        // One turn alone may be a bounce.
        const curvature = this.hasBend && turn.dot(bend) > 0 ? Math.min(turn.length(), bend.length()) : 0;
        bend.copy(turn);
        chord.angle = Math.min(curvature * chord.length, 8 * MOST_BULGE);
    }
}

/** An arc stands off its chord, away from the centre, by the chord's length times an eighth of its angle. */
function FindBulge(): void {
    const isTurning = bulge.copy(turn).addScaled(direction, -turn.dot(direction)).normalize();
    bulge.scale(isTurning ? (-chord.angle * chord.length) / 8 : 0);
}
