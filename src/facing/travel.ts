import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { Latest, Open, SetInRecords } from "./memory.js";
import { Component, Vec } from "./vec.js";
import type { Clock } from "./viewer.js";

// In travel's records. Places and directions are in the space of the travel.
const POSITION = 0;
const KNOWLEDGE = 3;
const HEADING = 4;
/** Of the last step: its speed, the seconds that it took, and when it ended. */
const SPEED = 7;
const DURATION = 8;
const END_TIME = 9;

// What is known of the position.
const UNKNOWN = 0;
const KNOWN = 1;
/** The node has been hidden since, so its next step may be a jump to a new life. */
const DOUBTFUL = 2;

/** A step below this share of the distance from the origin owes too much of its direction to a matrix's rounding. */
const ROUNDING_32 = 4e-6;
const ROUNDING_64 = 1e-14;
/** Steps up to this many seconds apart are motion that is updated less often than it is drawn. */
const LONGEST_STEP = 0.1;
/** A node that has stood for longer than this many of its steps has stopped. */
const STEPS_TO_STOP = 1.5;
/** A doubtful step of more than this many times the last speed is a jump. */
const JUMP_SPEEDS = 3;

/** The node against which travel is measured. */
export class TravelSpace {
    readonly toWorld = Matrix.Identity();
    readonly fromWorld = Matrix.Identity();
}

/** What `FollowTravel` last found: the speed in the world, and whether there has been any travel. A result would be boxed on the heap. */
export const travel = { speed: NaN, hasHeading: false };

const here = new Vec();
const position = new Vec();
const step = new Vec();
const inWorld = new Vec();

/** Replaces `axis` by the direction of travel: the last one while at rest, and none before the first move. */
export function FollowTravel(
    axis: Vec,
    anchor: Vec,
    space: TravelSpace | null,
    memory: Float64Array,
    at: number,
    clock: Clock
): void {
    const from = Open(memory, at, clock);
    const knowledge = memory[from + KNOWLEDGE];
    let speed = memory[from + SPEED];
    let duration = memory[from + DURATION];
    let endTime = memory[from + END_TIME];
    here.copy(anchor);
    if (space) here.moveBy(space.fromWorld.m);
    if (knowledge === UNKNOWN) position.copy(here);
    else position.read(memory, from + POSITION);

    // Steps too small to trust add up, because the position is only taken again after a real one.
    const length = step.difference(here, position).length();
    const noise = (Matrix.Use64Bits ? ROUNDING_64 : ROUNDING_32) * anchor.length();
    if (ToWorld(step, space).length() > noise && step.normalize()) {
        const elapsed = clock.playedSeconds - endTime;
        const goesOn = knowledge === KNOWN && duration > 0 && elapsed > 0 && elapsed <= LONGEST_STEP;
        const isJump = knowledge === DOUBTFUL && length > JUMP_SPEEDS * speed * Math.max(duration, clock.playedStep);
        const seconds = goesOn ? elapsed : clock.playedStep;
        if (isJump) {
            step.set(0, 0, 0);
            speed = 0;
            duration = 0;
        } else if (seconds > 0) {
            speed = length / seconds;
            duration = seconds;
        }
        endTime = clock.playedSeconds;
        position.copy(here);
    } else {
        step.read(memory, from + HEADING);
    }

    const hasStopped = clock.playedSeconds - endTime > STEPS_TO_STOP * duration;
    ToWorld(step, space);
    travel.speed = hasStopped ? 0 : speed * inWorld.length();
    travel.hasHeading = inWorld.normalize();
    if (travel.hasHeading) axis.copy(inWorld);

    if (!clock.running) return;
    const to = Latest(memory, at);
    position.write(memory, to + POSITION);
    step.write(memory, to + HEADING);
    memory[to + KNOWLEDGE] = position.isFinite() ? KNOWN : UNKNOWN;
    memory[to + SPEED] = speed;
    memory[to + DURATION] = duration;
    memory[to + END_TIME] = endTime;
}

/** Has travel in an empty memory start from a point in the world. */
export function StartTravel(anchor: Vec, space: TravelSpace | null, memory: Float64Array, at: number): void {
    here.copy(anchor);
    if (space) here.moveBy(space.fromWorld.m);
    for (let axis = 0; axis < 3; axis++) SetInRecords(memory, at, POSITION + axis, Component(here, axis));
    SetInRecords(memory, at, KNOWLEDGE, here.isFinite() ? KNOWN : UNKNOWN);
}

/** Has the next step count as travel only if the node could have flown it. */
export function DoubtTravel(memory: Float64Array, at: number): void {
    if (memory[Latest(memory, at) + KNOWLEDGE] === KNOWN) SetInRecords(memory, at, KNOWLEDGE, DOUBTFUL);
}

function ToWorld(direction: Vec, space: TravelSpace | null): Vec {
    inWorld.copy(direction);
    return space ? inWorld.turnBy(space.toWorld.m) : inWorld;
}
