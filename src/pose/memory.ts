import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Values } from "../settings/types.js";
import { BlendFrame, Frame } from "./frame.js";
import { Vec } from "./vec.js";
import type { Clock } from "./viewer.js";

// A record is what one frame leaves to the next.
const ORIENTATION = 0;
const TURN_STATE = 6;
const SECONDS = 7;
const POSITION = 8;
const HAS_POSITION = 11;
const HEADING = 12;
const RECORD_SIZE = 15;

// Every solve within a frame starts from the previous frame's record, so solving twice does not turn twice as far.
const PREVIOUS = 0;
const LATEST = RECORD_SIZE;
const FRAME = 2 * RECORD_SIZE;
export const MEMORY_SIZE = FRAME + 1;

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

/** @returns where the record to start from is */
function Open(memory: Float64Array, at: number, clock: Clock): number {
    if (!clock.running) return at + LATEST;
    if (memory[at + FRAME] !== clock.frame) {
        memory[at + FRAME] = clock.frame;
        for (let index = 0; index < RECORD_SIZE; index++) memory[at + PREVIOUS + index] = memory[at + LATEST + index];
    }
    return at + PREVIOUS;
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
    position.write(memory, at + LATEST + POSITION);
    step.write(memory, at + LATEST + HEADING);
    memory[at + LATEST + HAS_POSITION] = 1;
}

/** Holds `frame` back from its goal by `deadZone` and `halfLife`. A pinned frame keeps its up throughout. */
export function Ease(frame: Frame, pinned: boolean, values: Values, memory: Float64Array, at: number, clock: Clock): void {
    const from = Open(memory, at, clock);
    let state = RESTING;
    if (memory[from + TURN_STATE] !== UNSEEN) {
        last.read(memory, from + ORIENTATION);
        // The axis may have moved since, and rounding adds up: square the old frame off first.
        if (pinned) last.up.copy(frame.up);
        last.up.normalize();
        if (!last.front.across(last.front, last.up)) last.front.copy(frame.front);

        const startsBelow = memory[from + TURN_STATE] === TURNING ? SETTLED_COSINE : Math.cos(values.deadZone);
        let remaining = 1;
        if (values.deadZone === 0 || last.front.dot(frame.front) < startsBelow) {
            remaining = values.halfLife > 0 ? 2 ** ((memory[from + SECONDS] - clock.seconds) / values.halfLife) : 0;
            if (remaining > 0) state = TURNING;
        }
        BlendFrame(frame, last, remaining);
    }

    if (!clock.running) return;
    frame.write(memory, at + LATEST + ORIENTATION);
    memory[at + LATEST + TURN_STATE] = state;
    memory[at + LATEST + SECONDS] = clock.seconds;
}
