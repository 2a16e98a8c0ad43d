import type { FacingValues } from "../settings/facingTypes.js";
import { blend, BlendFrame, Frame } from "./frame.js";
import type { Clock } from "./viewer.js";

// A record is what one frame leaves to the next. Every solve within a frame starts from the previous frame's record, so
// that solving twice does not turn twice as far. So there are two, which swap roles once a frame.
const RECORD_SIZE = 10;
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

const UNSEEN = 0;
const RESTING = 1;
const TURNING = 2;

/** A turn that a dead zone let start ends this close to its goal: a twentieth of a degree. */
const SETTLED_COSINE = Math.cos(0.001);

const last = new Frame();

/** The share of a turn that is left after some half-lives. Many in a row ask for the same. */
const decay = { halfLives: NaN, remaining: NaN };

/** @returns where the record to start from is */
export function Open(memory: Float64Array, at: number, clock: Clock): number {
    if (clock.running && memory[at + FRAME] !== clock.frame) {
        memory[at + FRAME] = clock.frame;
        memory[at + LATEST] = RECORD_SIZE - memory[at + LATEST];
    }
    const latest = memory[at + LATEST] | 0;
    return at + RECORDS + (clock.running ? RECORD_SIZE - latest : latest);
}

/** Where to write the record of this frame. */
export function Latest(memory: Float64Array, at: number): number {
    return at + RECORDS + (memory[at + LATEST] | 0);
}

/** Sets a number in both records, between two solves. */
export function SetInRecords(memory: Float64Array, at: number, field: number, value: number): void {
    memory[at + RECORDS + field] = value;
    memory[at + RECORDS + RECORD_SIZE + field] = value;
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
