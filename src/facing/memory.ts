import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { FacingValues } from "../settings/facingTypes.js";
import { blend, BlendFrame, Frame } from "./frame.js";
import { Vec } from "./vec.js";
import type { Clock } from "./viewer.js";

// A record is what one frame leaves to the next. Every solve within a frame starts from the previous frame's record, so
// that solving twice does not turn twice as far. So there are two, which swap roles once a frame.
const RECORD_SIZE = 8;
const FRAME = 0;
/** Where the latest record is, from the first. */
const LATEST = 1;
const RECORDS = 2;
/** The room for one kind of memory: turning's, and after it, if needed, travel's. */
export const MEMORY_SIZE = RECORDS + 2 * RECORD_SIZE;

// In turning's records.
const ORIENTATION = 0;
const TURN_STATE = 6;
const SECONDS = 7;
// In travel's records.
const POSITION = 0;
const HAS_POSITION = 3;
const HEADING = 4;

const UNSEEN = 0;
const RESTING = 1;
const TURNING = 2;

/** A turn that a dead zone let start ends this close to its goal: a twentieth of a degree. */
const SETTLED_COSINE = Math.cos(0.001);
/** A step below this share of the distance from the origin owes too much of its direction to a matrix's rounding. */
const ROUNDING_32 = 4e-6;
const ROUNDING_64 = 1e-14;

const last = new Frame();
const position = new Vec();
const step = new Vec();

/** The share of a turn that is left after some half-lives. Many in a row ask for the same. */
const decay = { halfLives: NaN, remaining: NaN };

/** @returns where the record to start from is */
function Open(memory: Float64Array, at: number, clock: Clock): number {
    if (clock.running && memory[at + FRAME] !== clock.frame) {
        memory[at + FRAME] = clock.frame;
        memory[at + LATEST] = RECORD_SIZE - memory[at + LATEST];
    }
    const latest = memory[at + LATEST] | 0;
    return at + RECORDS + (clock.running ? RECORD_SIZE - latest : latest);
}

/** Where to write the record of this frame. */
function Latest(memory: Float64Array, at: number): number {
    return at + RECORDS + (memory[at + LATEST] | 0);
}

/** Replaces `axis` by the direction of travel: the last one while at rest, and none before the first move. */
export function FollowTravel(axis: Vec, anchor: Vec, memory: Float64Array, at: number, clock: Clock): void {
    const from = Open(memory, at, clock);
    if (memory[from + HAS_POSITION]) position.read(memory, from + POSITION);
    else position.copy(anchor);

    // Steps too small to trust add up, because the position is only taken again after a real one.
    const noise = (Matrix.Use64Bits ? ROUNDING_64 : ROUNDING_32) * anchor.length();
    if (step.difference(anchor, position).length() > noise && step.normalize()) position.copy(anchor);
    else step.read(memory, from + HEADING);
    if (step.dot(step) > 0) axis.copy(step);

    if (!clock.running) return;
    const to = Latest(memory, at);
    position.write(memory, to + POSITION);
    step.write(memory, to + HEADING);
    memory[to + HAS_POSITION] = 1;
}

/** Holds `frame` back from its goal by `deadZone` and `halfLife`. A pinned frame keeps its up throughout. */
export function Ease(frame: Frame, pinned: boolean, values: FacingValues, memory: Float64Array, at: number, clock: Clock): void {
    const from = Open(memory, at, clock);
    let state = RESTING;
    if (memory[from + TURN_STATE] !== UNSEEN) {
        last.read(memory, from + ORIENTATION);
        // The axis may have moved since: square the old frame off first.
        if (pinned && !last.front.across(last.front, last.up.copy(frame.up))) last.front.copy(frame.front);

        let remaining = 1;
        const isTurning = memory[from + TURN_STATE] === TURNING;
        if (values.deadZone === 0 || last.front.dot(frame.front) < (isTurning ? SETTLED_COSINE : Math.cos(values.deadZone))) {
            const halfLives = values.halfLife > 0 ? (clock.seconds - memory[from + SECONDS]) / values.halfLife : Infinity;
            if (halfLives !== decay.halfLives) {
                decay.halfLives = halfLives;
                decay.remaining = 2 ** -halfLives;
            }
            remaining = decay.remaining;
            if (remaining > 0) state = TURNING;
            const isShort = last.front.dot(frame.front) < SETTLED_COSINE || last.up.dot(frame.up) < SETTLED_COSINE;
            if (remaining > 0 && isShort && clock.running) clock.isEasing = true;
        }
        blend.share = remaining;
        BlendFrame(frame, last);
    }

    if (!clock.running) return;
    const to = Latest(memory, at);
    frame.write(memory, to + ORIENTATION);
    memory[to + TURN_STATE] = state;
    memory[to + SECONDS] = clock.seconds;
}
