import { Fitted } from "./boxes.js";
import type { Candidate } from "./candidate.js";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const TOP_BIT = 1 << 31;
const SECOND_BIT = 1 << 30;

// A float's bits, read as an integer, sort as the float does if it is not negative.
const double = new Float64Array(1);
const doubleBits = new Int32Array(double.buffer);
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

const DigitOf = (key: number, shift: number) => (key >>> shift) & (DIGITS - 1);

/** The order in which labels choose: by priority, then those in plain view, then the shown, then the nearer. A radix sort, in linear time. */
export class Order {
    count = 0;
    private slots = new Int32Array(0);
    /** For each entry: the two halves of its priority, and what decides a tie. */
    private highKeys = new Int32Array(0);
    private lowKeys = new Int32Array(0);
    private tieKeys = new Int32Array(0);
    private entries = new Int32Array(0);
    private spare = new Int32Array(0);
    private readonly starts = new Int32Array(DIGITS);

    clear(room: number): void {
        this.count = 0;
        this.slots = Fitted(this.slots, room);
        this.highKeys = Fitted(this.highKeys, room);
        this.lowKeys = Fitted(this.lowKeys, room);
        this.tieKeys = Fitted(this.tieKeys, room);
        this.entries = Fitted(this.entries, room);
        this.spare = Fitted(this.spare, room);
    }

    add(slot: number, candidate: Candidate, isDim: boolean, isShown: boolean): void {
        const entry = this.count++;
        this.slots[entry] = slot;
        this.entries[entry] = entry;
        // Adding 0 makes -0 a plain 0. Positive priorities are turned round, so that the highest is first.
        double[0] = candidate.priority + 0;
        const isNegative = doubleBits[1] < 0;
        this.highKeys[entry] = isNegative ? doubleBits[1] : ~doubleBits[1] & ~TOP_BIT;
        this.lowKeys[entry] = isNegative ? doubleBits[0] : ~doubleBits[0];
        single[0] = candidate.farness;
        this.tieKeys[entry] = (isDim ? TOP_BIT : 0) | (isShown ? 0 : SECOND_BIT) | ((singleBits[0] & ~TOP_BIT) >> 1);
    }

    /** Adds a label that chooses before all others. */
    addFirst(slot: number): void {
        const entry = this.count++;
        this.slots[entry] = slot;
        this.entries[entry] = entry;
        this.highKeys[entry] = 0;
        this.lowKeys[entry] = 0;
        this.tieKeys[entry] = 0;
    }

    sort(): void {
        this.sortBy(this.tieKeys);
        this.sortBy(this.lowKeys);
        this.sortBy(this.highKeys);
    }

    slotAt(position: number): number {
        return this.slots[this.entries[position]];
    }

    /** Lowest first, as numbers without a sign. Digits that all the keys share are passed over. */
    private sortBy(keys: Int32Array): void {
        let varying = 0;
        for (let entry = 1; entry < this.count; entry++) varying |= keys[entry] ^ keys[0];
        for (let shift = 0; shift < 32; shift += DIGIT_BITS) if (DigitOf(varying, shift) !== 0) this.sortByDigit(keys, shift);
    }

    private sortByDigit(keys: Int32Array, shift: number): void {
        const { entries, spare, starts, count } = this;
        starts.fill(0);
        for (let entry = 0; entry < count; entry++) starts[DigitOf(keys[entry], shift)]++;
        let start = 0;
        for (let digit = 0; digit < DIGITS; digit++) {
            const size = starts[digit];
            starts[digit] = start;
            start += size;
        }
        for (let at = 0; at < count; at++) {
            const digit = DigitOf(keys[entries[at]], shift);
            spare[starts[digit]] = entries[at];
            starts[digit]++;
        }
        this.entries = spare;
        this.spare = entries;
    }
}
