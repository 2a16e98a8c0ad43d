import {
    ANCHOR_X,
    ANCHOR_Y,
    BETTER_SINCE,
    BOX_SIZE,
    CHANGED_AT,
    COMING_FACING,
    DEPTH,
    DRIFT_X,
    DRIFT_Y,
    EDGE_ANGLE,
    FACING,
    Fitted,
    HEIGHT,
    IS_DIM,
    IS_GUESSED,
    IS_NEVER_HIDDEN,
    LEFT,
    RANGE_OPACITY,
    SCALE,
    SHRINKAGE,
    SLIDE,
    TOP,
    WIDEST_AT,
    WIDTH,
} from "./boxes.js";
import type { Candidate } from "./candidate.js";
import type { Rules } from "./rules.js";

// What becomes of a label. Anything from 0 up is the index, in `Placements`, of the place that it has.

/** It had no room. */
export const CROWDED = -1;
export const OUT_OF_VIEW = -2;
/** It has not been laid out before, or took no part. */
export const ABSENT = -3;
/** The label exists but does not compete, because it is occluded or waits to be measured. */
export const WITHHELD = -4;

/** The seconds for which a label's motion is expected to go on. */
const LOOK_AHEAD = 1;
/** A move of more pixels than this in one frame is a jump, which says nothing about the next. */
const LONGEST_STEP = 24;
/** A text that loses up to this many pixels, as a number does that drops a digit, is expected back for this many seconds. */
const MOST_SHRINKAGE = 24;
const WIDTH_MEMORY = 5;

/** What one view's layout knows of each label, by its slot. It has no object for a label, as there may be very many. */
export class LabelTable {
    /** Counts the layouts. */
    run = 1;
    /** The time of this layout, and the seconds since the last. */
    seconds = 0.5;
    elapsed = 0.5;
    boxes = new Float32Array(0);
    readonly rules: (Rules | null)[] = [];
    priorities = new Float64Array(0);
    /** What has become of each in this layout, and what had in the last. */
    outcomes = new Int32Array(0);
    earlierOutcomes = new Int32Array(0);
    /** For a crowded label, the one in its way, or -1 for a rectangle that is kept clear. */
    obstacles = new Int32Array(0);
    /** For a label that has a place, how many it keeps hidden. */
    hiddenCounts = new Int32Array(0);
    /** The last layout that each was in. */
    private runs = new Int32Array(0);

    /** Starts a layout of labels with slots below `count`. */
    begin(count: number): void {
        this.run++;
        this.boxes = Fitted(this.boxes, count * BOX_SIZE);
        this.priorities = Fitted(this.priorities, count);
        this.outcomes = Fitted(this.outcomes, count);
        this.earlierOutcomes = Fitted(this.earlierOutcomes, count);
        this.obstacles = Fitted(this.obstacles, count);
        this.hiddenCounts = Fitted(this.hiddenCounts, count);
        this.runs = Fitted(this.runs, count);
        if (this.rules.length > count) this.rules.length = count;
        while (this.rules.length < count) this.rules.push(null);
    }

    /** Whether a label is in this layout. Nothing else in the table holds for one that is not. */
    has(slot: number): boolean {
        return this.runs[slot] === this.run;
    }

    forget(slot: number): void {
        if (slot < this.runs.length) this.runs[slot] = 0;
    }

    /** Notes where a label is. It is withheld unless it is also entered in the layout. */
    write(slot: number, rules: Rules, candidate: Candidate): void {
        const { boxes } = this;
        const at = slot * BOX_SIZE;
        const isKnown = this.runs[slot] === this.run - 1;
        this.runs[slot] = this.run;
        if (this.rules[slot] !== rules) this.rules[slot] = rules;
        this.earlierOutcomes[slot] = isKnown ? this.outcomes[slot] : ABSENT;
        this.outcomes[slot] = WITHHELD;

        const stepX = Math.fround(candidate.x) - boxes[at + ANCHOR_X];
        const stepY = Math.fround(candidate.y) - boxes[at + ANCHOR_Y];
        const isSteady = isKnown && Math.abs(stepX) + Math.abs(stepY) <= LONGEST_STEP;
        const steps = isSteady && this.elapsed > 0 ? LOOK_AHEAD / this.elapsed : 0;
        boxes[at + DRIFT_X] = stepX * steps;
        boxes[at + DRIFT_Y] = stepY * steps;
        boxes[at + COMING_FACING] = candidate.facing + (Math.fround(candidate.facing) - boxes[at + FACING]) * steps;
        boxes[at + FACING] = candidate.facing;
        if (!isSteady) boxes[at + CHANGED_AT] = -Infinity;
        if (!isKnown) boxes[at + BETTER_SINCE] = NaN;
        if (!isKnown) boxes[at + SLIDE] = 0;

        boxes[at + ANCHOR_X] = candidate.x;
        boxes[at + ANCHOR_Y] = candidate.y;
        boxes[at + IS_NEVER_HIDDEN] = candidate.priority === Infinity ? 1 : 0;
        boxes[at + EDGE_ANGLE] = candidate.edgeAngle;
        boxes[at + DEPTH] = candidate.depth;
        boxes[at + RANGE_OPACITY] = candidate.rangeOpacity;
        boxes[at + SCALE] = candidate.scale;
        boxes[at + IS_DIM] = 0;
        this.priorities[slot] = candidate.priority;
        if (isKnown && candidate.isText && !candidate.isGuessed && !boxes[at + IS_GUESSED]) this.noteWidth(at, candidate);
        else boxes[at + SHRINKAGE] = 0;
        this.resize(slot, candidate);
    }

    resize(slot: number, candidate: Candidate): void {
        const { boxes } = this;
        const at = slot * BOX_SIZE;
        boxes[at + LEFT] = candidate.left;
        boxes[at + TOP] = candidate.top;
        boxes[at + WIDTH] = candidate.width;
        boxes[at + HEIGHT] = candidate.height;
        boxes[at + IS_GUESSED] = candidate.isGuessed ? 1 : 0;
    }

    private noteWidth(at: number, { width }: Candidate): void {
        const { boxes, seconds } = this;
        const before = boxes[at + SHRINKAGE];
        const shrinkage = before + boxes[at + WIDTH] - Math.fround(width);
        if (before === 0) boxes[at + WIDEST_AT] = seconds;
        const isRecent = seconds - boxes[at + WIDEST_AT] < WIDTH_MEMORY;
        boxes[at + SHRINKAGE] = isRecent && shrinkage > 0 && shrinkage <= MOST_SHRINKAGE ? shrinkage : 0;
    }
}
