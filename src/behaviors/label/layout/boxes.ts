// A box is what the layout knows of one label in one view. These are the places of its numbers in a Float32Array.
// Lengths are CSS pixels, right and down from the view's top left.

export const ANCHOR_X = 0;
export const ANCHOR_Y = 1;
/** The corner of the rectangle at `center`, from the anchor. */
export const LEFT = 2;
export const TOP = 3;
export const WIDTH = 4;
export const HEIGHT = 5;
/** 1 if the size is only the least that it can be. */
export const IS_GUESSED = 6;
/** How far the anchor will move in the next moments, if it goes on as it does. */
export const DRIFT_X = 7;
export const DRIFT_Y = 8;
/** The time at which it was last seen to gain or lose a place. */
export const CHANGED_AT = 9;
/** The time since which a better place has been free, or NaN. */
export const BETTER_SINCE = 10;
/** 1 for a priority of Infinity. */
export const IS_NEVER_HIDDEN = 11;
/** The side on which a waypoint waits, or NaN, and how far along that edge it has made way. */
export const EDGE_ANGLE = 12;
export const SLIDE = 13;
/** As the candidate has it, and as it will be in the next moments. */
export const FACING = 14;
export const COMING_FACING = 15;
/** 1 while it is dimmed or fading, so that a label in plain view wins a tie. */
export const IS_DIM = 16;
/** What multiplies the size of its icon. */
export const SCALE = 17;
/** The pixels by which its text has lately been wider, and the time at which it last was that wide. */
export const SHRINKAGE = 18;
export const WIDEST_AT = 19;
/** The layout only carries these. */
export const DEPTH = 20;
export const RANGE_OPACITY = 21;
export const BOX_SIZE = 22;

const SPARE_NUMBERS = 4096;

/** A copy of the array with room for `length` numbers, or the array itself if it has the room. */
export function WithRoom<T extends Float64Array | Float32Array | Int32Array | Uint8Array>(array: T, length: number): T {
    if (array.length >= length) return array;
    const grown = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
    grown.set(array);
    return grown;
}

/** Like `WithRoom`, for an array with a place for each slot. It also gives back room that is far more than is needed. */
export function Fitted<T extends Float64Array | Float32Array | Int32Array | Uint8Array>(array: T, length: number): T {
    return array.length > 4 * length + SPARE_NUMBERS ? (array.slice(0, length) as T) : WithRoom(array, length);
}
