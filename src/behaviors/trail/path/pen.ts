import { Vec } from "../../../facing/vec.js";
import type { TrailSettings } from "../types.js";
import { Curve } from "./curve.js";
import { SEGMENT, SEGMENT_SIZE } from "./segmentFields.js";
import { PathPoint } from "./point.js";
import { OPEN_SEGMENTS, type Segments } from "./segments.js";

/** The points that a trail keeps in one lifetime, unless that leaves too few a second for a curve; and the most that it ever keeps. */
const USUAL_POINTS = 256;
const LEAST_RATE = 15;
const MOST_POINTS = 8192;
/** As shares of the width: the least move that the head follows, and the least distance that earns a point. */
const LEAST_MOVE = 1e-3;
const LEAST_SPACING = 1 / 16;
/**
 * A ribbon folds over itself where its path bends more tightly than half its width. So for this many widths after such a bend,
 * points are this far apart, unless that would cut the path by more than this. All three are shares of the width.
 */
const WOBBLE_MEMORY = 2;
const WOBBLE_SPACING = 0.5;
const MOST_CUT = 0.1;
/** A turn of more radians than this from one step to the next is a corner, and no wobble. */
const CORNER = 0.5;
/** A stop of fewer seconds is taken for motion that is updated less often than it is drawn. */
const LEAST_PAUSE = 0.1;
/** The repeats of a texture after which distances start again, to stay exact. */
const TILES_A_LAP = 240;

const before = new PathPoint();
const between = new PathPoint();
const step = new Vec();
const lastStep = new Vec();

/** The least time between two points. */
function IntervalFor({ lifetime }: Readonly<TrailSettings>): number {
    return Math.max(Math.min(lifetime / USUAL_POINTS, 1 / LEAST_RATE), lifetime / MOST_POINTS);
}

/** Where a pen writes. */
export interface Paper {
    readonly segments: Segments;
    /** The time of the scene's clock from which the segments' times count. */
    readonly epoch: number;
}

/**
 * Turns the places at which a node is seen into segments. The newest runs from the last point that was kept to the head, and
 * is stretched until the head is worth keeping too.
 */
export class Pen {
    /** The world length of a unit of the trail's space. */
    scale = 1;
    /** The newest point. Its time is that of the last move. */
    readonly head = new PathPoint();
    /** When the node was last seen, whether it had moved or not. */
    seenTime = NaN;
    /** Whether a piece is under way. */
    isDown = false;
    private readonly kept = new PathPoint();
    private readonly curve = new Curve();
    /** The length of the path up to `kept`. */
    private distance = 0;
    private openCount = 0;
    /** The head's last step, and the length of path for which the last wobble still counts. */
    private readonly stride = new Vec();
    private wobbleLeft = 0;
    /** The points that have been kept since the clock last ran. */
    private timelessCount = 0;
    /** The indices of the head's segment, and of the one before it. */
    private readonly newest: number;
    private readonly older: number;

    constructor(
        private readonly paper: Paper,
        private readonly slot: number,
        public settings: Readonly<TrailSettings>
    ) {
        this.older = OPEN_SEGMENTS * slot;
        this.newest = this.older + 1;
    }

    /** Whether the piece has made a step, which the next can be compared with. */
    get hasCourse(): boolean {
        return this.isDown && this.openCount > 0;
    }

    /** @returns whether that laid anything */
    moveTo(point: PathPoint): boolean {
        const { head, curve, seenTime } = this;
        this.seenTime = point.time;
        if (!this.isDown) {
            this.isDown = true;
            head.copy(point);
            curve.reset();
            this.stride.set(0, 0, 0);
            this.wobbleLeft = 0;
            return false;
        }
        if (!this.areApart(head, point, LEAST_MOVE)) return false;

        const pause = Math.max(LEAST_PAUSE, 2 * IntervalFor(this.settings));
        const setsOff = this.openCount === 0 || seenTime - head.time > pause;
        if (setsOff) {
            head.time = seenTime;
            curve.reset();
            this.keepHead();
        }
        const pieces = curve.step(head, point);
        if (pieces > 1) before.copy(head);
        for (let piece = 1; piece < pieces; piece++) {
            curve.pointAt(before, point, piece, pieces, between);
            this.extendTo(between);
        }
        this.extendTo(point);
        return true;
    }

    /** Whether a point lies where the piece was heading. */
    leadsTo(point: PathPoint): boolean {
        return this.isDown && this.curve.goesOn(this.head, point);
    }

    /** Ends the piece. The next place starts another. */
    lift(): void {
        if (!this.isDown) return;
        const { segments } = this.paper;
        if (this.openCount > 1) segments.finish(this.older);
        if (this.openCount > 0) segments.finish(this.newest);
        segments.erase(this.older);
        segments.erase(this.newest);
        this.openCount = 0;
        this.isDown = false;
    }

    private extendTo(point: PathPoint): void {
        const { head, kept } = this;
        // Physics goes on moving a node while the clock of animations is stopped.
        const isTimeless = point.time === head.time;
        if (!isTimeless) this.timelessCount = 0;
        const isDue = isTimeless ? this.timelessCount < MOST_POINTS : head.time - kept.time >= IntervalFor(this.settings);
        const isSmoothedAway = !this.settings.across && this.wobblesTo(point);
        if (isDue && !isSmoothedAway && this.areApart(kept, point, LEAST_SPACING) && this.areApart(kept, head, LEAST_MOVE)) {
            this.keepHead();
            if (isTimeless) this.timelessCount++;
        }
        head.copy(point);
        this.writeNewest();
    }

    /** Takes the head's next step. @returns whether the head is in a wobble that is small beside the ribbon's width */
    private wobblesTo(point: PathPoint): boolean {
        const { head, stride, settings } = this;
        const width = Math.max(settings.width, settings.endWidth) / this.scale;
        const wasMoving = lastStep.copy(stride).normalize();
        const length = stride.difference(point.position, head.position).length();
        if (!wasMoving || !step.copy(stride).normalize()) return false;
        const turn = lastStep.difference(step, lastStep).length();
        if (turn > CORNER) return false;
        this.wobbleLeft = turn * width > 2 * length ? WOBBLE_MEMORY * width : this.wobbleLeft - length;
        if (this.wobbleLeft <= 0) return false;
        const reach = lastStep.difference(head.position, this.kept.position).length();
        // An arc stands off its chord by a quarter of the chord times the angle between the chord and the arc's end.
        const cut = lastStep.normalize() ? (lastStep.difference(step, lastStep).length() * reach) / 4 : 0;
        return reach < WOBBLE_SPACING * width && cut < MOST_CUT * width;
    }

    /** Whether the middle or an edge of the ribbon moves by more than a share of its width between two points. */
    private areApart(from: PathPoint, to: PathPoint, share: number): boolean {
        const { width, endWidth, across } = this.settings;
        const widest = Math.max(width, endWidth);
        let move = step.difference(to.position, from.position).length() * this.scale;
        if (across) move += (step.difference(to.across, from.across).length() * widest) / 2;
        return move > share * widest;
    }

    /** Starts a segment at the head. */
    private keepHead(): void {
        const { segments, epoch } = this.paper;
        const { head, kept, older, newest } = this;
        const { across, tileLength } = this.settings;
        if (this.openCount > 1) segments.finish(older);
        if (this.openCount > 0) {
            segments.copy(newest, older);
            this.distance += step.difference(head.position, kept.position).length() * this.scale;
            if (tileLength !== null) this.distance %= TILES_A_LAP * tileLength;
        } else {
            step.set(0, 0, 0);
        }
        this.openCount = Math.min(this.openCount + 1, OPEN_SEGMENTS);
        kept.copy(head);

        const { data } = segments;
        const at = newest * SEGMENT_SIZE;
        const { x, y, z } = kept.position;
        (across ? kept.across : step).write(data, at + SEGMENT.atStart);
        kept.position.write(data, at + SEGMENT.anchor);
        step.set(x - Math.fround(x), y - Math.fround(y), z - Math.fround(z)).write(data, at + SEGMENT.fromAnchor);
        data[at + SEGMENT.startTime] = kept.time - epoch;
        data[at + SEGMENT.startDistance] = this.distance;
        data[at + SEGMENT.slot] = this.slot;
    }

    private writeNewest(): void {
        const { segments, epoch } = this.paper;
        const { data, openChanges } = segments;
        const { head, older, newest } = this;
        const at = newest * SEGMENT_SIZE;
        step.difference(head.position, this.kept.position).write(data, at + SEGMENT.step);
        head.across.write(data, at + SEGMENT.atEnd);
        data[at + SEGMENT.endTime] = head.time - epoch;
        data[at + SEGMENT.endDistance] = this.distance + step.length() * this.scale;
        if (!this.settings.across) step.write(data, older * SEGMENT_SIZE + SEGMENT.atEnd);
        openChanges.add(older);
        openChanges.add(newest);
    }
}
