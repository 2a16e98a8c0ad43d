// A box is what the layout knows of one label in one view. These are the places of its numbers in a Float32Array.
// Lengths are CSS pixels, right and down from the view's top left.

/** The rectangle where the billboard puts it. */
export const LEFT = 0;
export const TOP = 1;
export const WIDTH = 2;
export const HEIGHT = 3;
/** The anchor with `screenOffset` added, which the other placements stand around. */
export const ANCHOR_X = 4;
export const ANCHOR_Y = 5;
export const PADDING = 6;
/** The room to keep from the edges of the view, or -1 for a label that may leave it. */
export const MARGIN = 7;
/** The edges at which a waypoint waits: -1 for left or top, 1 for right or bottom, else 0. */
export const EDGE_X = 8;
export const EDGE_Y = 9;
/** The corner of the rectangle at its placement, which the layout gives. */
export const PLACED_LEFT = 10;
export const PLACED_TOP = 11;
export const BOX_SIZE = 12;

/** A copy of the array with room for `length` numbers, or the array itself if it has that. */
export function WithRoom<T extends Float32Array | Int32Array>(array: T, length: number): T {
    if (array.length >= length) return array;
    const grown = new (array.constructor as new (length: number) => T)(2 * length);
    grown.set(array);
    return grown;
}
