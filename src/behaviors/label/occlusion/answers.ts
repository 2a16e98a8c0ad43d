import type { Viewer } from "../../../facing/viewer.js";
import { WithRoom } from "../layout/boxes.js";
import type { Candidate } from "../layout/candidate.js";

/** There is no answer, or it is about a view that is gone. */
export const UNKNOWN = 0;
export const CLEAR = 1;
export const COVERED = 2;

/** The numbers of a question: the anchor's pixels from the view's top left, and the view depth to test. */
export const QUESTION_SIZE = 3;
/** The bytes of a reply: whether the anchor is covered, whether it is well covered, and two that are unused. */
export const REPLY_SIZE = 4;

/** A line of sight that changes by more than this share of its length in one frame has jumped: about 17°. */
const JUMP = 0.3;

/**
 * An anchor outside the view is tested at the edge. What is seen there must be nearer by this many times the way to the anchor, so
 * that the slope on which the anchor lies does not hide it.
 */
const STEEPEST_SLOPE = 4;

/** The questions of one layout, as they were sent. */
export interface Asked {
    readonly run: number;
    readonly slots: Int32Array;
}

/** What is known of which anchors the scene hides in one view, by slot, and what is to be asked next. */
export class Answers {
    /** Without a GPU to ask, every anchor that does not face away is clear. */
    canAsk = true;
    /** The questions of the last layout. */
    count = 0;
    /** Whether any of them has no answer at all. */
    hasOpenQuestion = false;
    questions = new Float32Array(0);
    private askedSlots = new Int32Array(0);

    private run = 1;
    private states = new Uint8Array(0);
    /** The last layout that each was in, and the first whose questions still apply to it. */
    private lastRuns = new Int32Array(0);
    private firstRuns = new Int32Array(0);
    private sightLines = new Float32Array(0);
    private slotCount = 0;

    constructor(private readonly viewer: Viewer) {}

    /** @param isCut the camera has jumped, which makes every answer stale */
    begin(slotCount: number, isCut: boolean): void {
        this.run += isCut ? 2 : 1;
        const hasShrunk = slotCount < this.slotCount;
        this.slotCount = slotCount;
        if (hasShrunk && this.states.length > slotCount) this.resize(slotCount);
        this.count = 0;
        this.hasOpenQuestion = false;
    }

    /**
     * What is known of a label, which is also asked about in the next test.
     * @param isSeen whether any of it was drawn. It then keeps its answer while only its anchor is out of view.
     */
    read(slot: number, candidate: Candidate, isSeen: boolean): number {
        if (slot >= this.states.length) this.resize(Math.max(this.slotCount, 2 * this.states.length));
        const { states, viewer } = this;
        const hasJumped = this.follow(slot, candidate);
        const isWaypoint = !Number.isNaN(candidate.edgeAngle);
        const facesAway = candidate.facing < 0;
        if (isWaypoint || facesAway || !this.canAsk) {
            this.assume(slot, facesAway && !isWaypoint ? COVERED : CLEAR);
            return hasJumped && states[slot] === COVERED ? UNKNOWN : states[slot];
        }
        if (hasJumped) this.assume(slot, UNKNOWN);
        const x = Math.min(Math.max(candidate.x, 0), viewer.width);
        const y = Math.min(Math.max(candidate.y, 0), viewer.height);
        const beyond = Math.abs(x - candidate.x) + Math.abs(y - candidate.y);
        if (beyond === 0 || !isSeen || states[slot] === UNKNOWN) {
            const at = this.count * QUESTION_SIZE;
            const margin = STEEPEST_SLOPE * beyond * viewer.pixelHeight * (viewer.parallel ? 1 : candidate.depth);
            this.questions[at] = x;
            this.questions[at + 1] = y;
            this.questions[at + 2] = beyond === 0 ? candidate.testedDepth : Math.max(candidate.testedDepth - margin, viewer.near);
            this.askedSlots[this.count++] = slot;
            if (states[slot] === UNKNOWN) this.hasOpenQuestion = true;
        }
        return states[slot];
    }

    forget(slot: number): void {
        if (slot < this.lastRuns.length) this.lastRuns[slot] = 0;
    }

    /** Call it as the questions are sent. */
    ask(): Asked {
        this.hasOpenQuestion = false;
        return { run: this.run, slots: this.askedSlots.slice(0, this.count) };
    }

    /** @param replies from each test that was made, of which any may find an anchor covered. @returns whether there is news */
    receive({ run, slots }: Asked, replies: readonly Uint8Array[]): boolean {
        const { states } = this;
        let isNews = false;
        for (let index = 0; index < slots.length; index++) {
            const slot = slots[index];
            if (this.firstRuns[slot] > run) continue;
            // The band between covered and well covered keeps a label steady at the edge of an occluder.
            const at = index * REPLY_SIZE + (states[slot] === CLEAR ? 1 : 0);
            let state = CLEAR;
            for (let test = 0; test < replies.length; test++) if (replies[test][at] > 0) state = COVERED;
            if (state !== states[slot]) isNews = true;
            states[slot] = state;
        }
        return isNews;
    }

    private assume(slot: number, state: number): void {
        this.states[slot] = state;
        this.firstRuns[slot] = this.run;
    }

    /** @returns whether the label is new to the view, or is seen from somewhere else than a frame ago */
    private follow(slot: number, { sightLine }: Candidate): boolean {
        const { sightLines } = this;
        const at = 3 * slot;
        const x = sightLine.x - sightLines[at];
        const y = sightLine.y - sightLines[at + 1];
        const z = sightLine.z - sightLines[at + 2];
        const isNew = this.lastRuns[slot] !== this.run - 1;
        this.lastRuns[slot] = this.run;
        sightLine.write(sightLines, at);
        return isNew || x * x + y * y + z * z > JUMP * JUMP * sightLine.dot(sightLine);
    }

    private resize(room: number): void {
        const resized = <T extends Float32Array | Int32Array | Uint8Array>(array: T, length: number) =>
            WithRoom(array.slice(0, length) as T, length);
        this.states = resized(this.states, room).slice(0, room);
        this.lastRuns = resized(this.lastRuns, room);
        this.firstRuns = resized(this.firstRuns, room);
        this.sightLines = resized(this.sightLines, 3 * room);
        this.questions = resized(this.questions, QUESTION_SIZE * room);
        this.askedSlots = resized(this.askedSlots, room);
    }
}
