// What a shader knows of each beam: two vectors of four numbers. Places along a beam are the model's Y.

export const BEAM = {
    /** The least width on screen as a multiple of the real width, at Y = 0 and for each unit of Y. The beam is widened where it is above 1. */
    widening: 0,
    wideningPerY: 1,
    /** The opacity below which widening does not take the beam. */
    leastOpacity: 2,
    /** The repeats of the texture from end to end, and those that have run past. */
    repeats: 4,
    phase: 5,
} as const;
export const BEAM_SIZE = 8;

/** The numbers of a mesh that shares a beam's geometry and is no beam. */
export const PLAIN_BEAM = Float32Array.from({ length: BEAM_SIZE }, (_, index) => Number(index === BEAM.repeats));
