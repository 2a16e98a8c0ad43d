import { WithRoom } from "./boxes.js";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

const DigitOf = (key: number, shift: number) => (key >>> shift) & (DIGITS - 1);

/** A stable radix sort of indices, which takes linear time and allocates nothing once it has room. */
export class Order {
    indices = new Int32Array(0);
    count = 0;
    private spare = new Int32Array(0);
    private readonly starts = new Int32Array(DIGITS);

    clear(room: number): void {
        this.indices = WithRoom(this.indices, room);
        this.spare = WithRoom(this.spare, room);
        this.count = 0;
    }

    add(index: number): void {
        this.indices[this.count++] = index;
    }

    /** Sorts by `keys[index]`, which are from 0 to `largest`, lowest first. */
    sortBy(keys: Int32Array, largest: number): void {
        for (let shift = 0; shift < 32 && largest >>> shift > 0; shift += DIGIT_BITS) this.sortByDigit(keys, shift);
    }

    private sortByDigit(keys: Int32Array, shift: number): void {
        const { indices, spare, starts, count } = this;
        starts.fill(0);
        for (let at = 0; at < count; at++) starts[DigitOf(keys[indices[at]], shift)]++;
        let start = 0;
        for (let digit = 0; digit < DIGITS; digit++) {
            const size = starts[digit];
            starts[digit] = start;
            start += size;
        }
        for (let at = 0; at < count; at++) {
            const digit = DigitOf(keys[indices[at]], shift);
            spare[starts[digit]] = indices[at];
            starts[digit]++;
        }
        this.indices = spare;
        this.spare = indices;
    }
}
