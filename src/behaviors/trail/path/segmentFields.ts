// Where the numbers are, for both the script and the shader. No vector crosses a multiple of four.
// Times are seconds since the epoch of their batch.

/**
 * A straight piece of a trail, which is one instance. It holds all that is needed of its neighbours, so it is written once,
 * and may lie anywhere in the buffer. Its positions are in the trail's space.
 */
export const SEGMENT = {
    /** The older end, as the nearest single-precision point and what is left over. The two keep a large world exact. */
    anchor: 0,
    startTime: 3,
    fromAnchor: 4,
    endTime: 7,
    /** From the older end to the newer. */
    step: 8,
    /** Which style it has. */
    slot: 11,
    /** At each end: the neighbour's step, which is zero if there is none; or, in a trail with `across`, that direction. */
    atStart: 12,
    /** The length of the path up to that end. */
    startDistance: 15,
    atEnd: 16,
    endDistance: 19,
} as const;
export const SEGMENT_SIZE = 20;

/** What the segments of one trail share, as texels. */
export const STYLE = {
    width: 0,
    endWidth: 1,
    minPixels: 2,
    lifetime: 3,
    /** Whatever was laid up to this time is gone. */
    clearedTime: 4,
    /** The times of the first and the last point, between which a texture is stretched. */
    firstTime: 5,
    lastTime: 6,
    /** 0 for none. */
    tileLength: 7,
    color: 8,
    endColor: 12,
    /** The three axes of the trail's space, each followed by one coordinate of its origin in single precision. */
    axes: 16,
    /** What is left over of that origin. */
    originRest: 28,
    hasAcross: 31,
    /** Laid out like `axes`: what they were a frame ago, less what they are. For motion vectors. */
    lastAxes: 32,
} as const;
export const STYLE_SIZE = 44;
export const STYLES_A_ROW = 16;

/** Before and after every time, in single precision too. */
export const LONG_AGO = -1e30;
export const FAR_AHEAD = 1e30;
