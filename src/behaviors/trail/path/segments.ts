import { Changes } from "./changes.js";
import { LONG_AGO, SEGMENT, SEGMENT_SIZE } from "./segmentFields.js";
import type { Styles } from "./styles.js";

/** A trail's two newest segments still change with its head, so they have places of their own. */
export const OPEN_SEGMENTS = 2;
const LEAST_RING = 64;
/** The shares of the ring that may be alive before it grows, and before it shrinks; and its size after either. */
const FULLEST = 0.85;
const EMPTIEST = 0.25;
const HEADROOM = 1.4;

/**
 * The segments of a batch's trails, in one array of which the GPU has a copy. First come the open ones of each slot, and
 * then a ring of the finished ones in the order of their laying, so that those of one frame lie together.
 */
export class Segments {
    data = new Float32Array(0);
    /** The records in use, alive or not. */
    count = 0;
    /** The batch's time, which says what is alive. */
    now = 0;
    readonly openChanges = new Changes();
    /** What has been written in this lap of the ring, and at the end of the lap before. */
    readonly lapChanges = new Changes();
    readonly lastLapChanges = new Changes();
    private ringStart = 0;
    private cursor = 0;

    constructor(private readonly styles: Styles) {}

    private get capacity(): number {
        return this.data.length / SEGMENT_SIZE;
    }

    isAlive(index: number): boolean {
        const { data } = this;
        const at = index * SEGMENT_SIZE;
        return data[at + SEGMENT.endTime] > this.styles.cutTimeOf(data[at + SEGMENT.slot], this.now);
    }

    /** Moves an open segment into the ring, in place of a dead segment. Segments that outlive a lap are stepped over. */
    finish(open: number): void {
        if (!this.isAlive(open)) return;
        while (this.cursor === this.capacity || (this.cursor < this.count && this.isAlive(this.cursor))) {
            if (this.cursor === this.capacity) this.endLap();
            else this.cursor++;
        }
        this.copy(open, this.cursor);
        this.lapChanges.add(this.cursor);
        this.cursor++;
        if (this.cursor > this.count) this.count = this.cursor;
    }

    copy(from: number, to: number): void {
        const { data } = this;
        const source = from * SEGMENT_SIZE;
        const target = to * SEGMENT_SIZE;
        for (let offset = 0; offset < SEGMENT_SIZE; offset++) data[target + offset] = data[source + offset];
    }

    erase(open: number): void {
        this.data[open * SEGMENT_SIZE + SEGMENT.endTime] = LONG_AGO;
        this.openChanges.add(open);
    }

    /** Gives back room that has not been needed. */
    trim(): void {
        const ringSize = this.capacity - this.ringStart;
        if (ringSize > LEAST_RING && this.countAlive() < EMPTIEST * ringSize) this.rebuild();
    }

    /**
     * Moves what is alive, oldest first, to a new array that fits it and the styles' slots.
     * @param hasRing a batch gets its ring with its first finished segment, because a file may have thousands that never move
     */
    rebuild(hasRing = this.capacity > this.ringStart): void {
        const ringStart = OPEN_SEGMENTS * this.styles.slotCount;
        const ringSize = hasRing && ringStart > 0 ? Math.max(Math.ceil(HEADROOM * this.countAlive()), LEAST_RING) : 0;
        const data = new Float32Array((ringStart + ringSize) * SEGMENT_SIZE);
        data.set(this.data.subarray(0, Math.min(ringStart, this.ringStart) * SEGMENT_SIZE));
        for (let open = this.ringStart; open < ringStart; open++) data[open * SEGMENT_SIZE + SEGMENT.endTime] = LONG_AGO;

        let count = ringStart;
        const keep = (start: number, end: number) => {
            for (let index = start; index < end; index++) {
                if (!this.isAlive(index)) continue;
                for (let offset = 0; offset < SEGMENT_SIZE; offset++)
                    data[count * SEGMENT_SIZE + offset] = this.data[index * SEGMENT_SIZE + offset];
                count++;
            }
        };
        keep(this.cursor, this.count);
        keep(this.ringStart, this.cursor);
        this.data = data;
        this.ringStart = ringStart;
        this.count = count;
        this.cursor = count;
    }

    /** Counts all times from an epoch that is this much later. Rounding must not bring back the dead, so they go first. */
    shiftTimes(seconds: number): void {
        this.rebuild();
        const { data } = this;
        for (let at = 0; at < data.length; at += SEGMENT_SIZE) {
            data[at + SEGMENT.startTime] -= seconds;
            data[at + SEGMENT.endTime] -= seconds;
        }
        this.now -= seconds;
    }

    private endLap(): void {
        if (this.countAlive() >= FULLEST * (this.capacity - this.ringStart)) return this.rebuild(true);
        const { lapChanges, lastLapChanges } = this;
        if (!lapChanges.isEmpty) {
            lastLapChanges.add(lapChanges.start);
            lastLapChanges.add(lapChanges.end - 1);
        }
        lapChanges.clear();
        this.cursor = this.ringStart;
    }

    private countAlive(): number {
        let alive = 0;
        for (let index = this.ringStart; index < this.count; index++) if (this.isAlive(index)) alive++;
        return alive;
    }
}
