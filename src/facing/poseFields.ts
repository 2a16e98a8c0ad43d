// A pose is what stays the same for every viewer. These are the places of its numbers in a Float64Array.

/** The world point that the node turns about. */
export const ANCHOR = 0;
/** The unit world direction that the node stands along or spins about. */
export const AXIS = 3;
/** For each of the model's X, Y and Z: how much of the shown side, up and front it is made of, size included. */
export const MODEL_X = 6;
export const MODEL_Y = 9;
export const MODEL_Z = 12;
/** The model point that lands on the anchor. */
export const PIVOT = 15;
/** The sine of the angle by which the model's front leans toward its pinned direction. */
export const LEAN_SINE = 18;
/** The captured reference distance, or 0 before there is one. */
export const REFERENCE = 19;
export const POSE_SIZE = 20;

// The steps that a set of settings needs, as bits, so that a billboard pays for no others.

export const PINNED = 1;
export const VIEW_PLANE = 2;
export const PLACED = 4;
export const LIMITED = 8;
export const EASED = 16;
export const TRAVELS = 32;
export const ROLLS_WITH_CAMERA = 64;
export const ROLLED = 128;
export const WEIGHTED = 256;
export const CAPTURES = 512;
export const KEEPS_CAMERA_SHADOW = 1024;
/** Sizing leaves the model's Y alone. No setting gives this step, or takes it away. */
export const KEEPS_LENGTH = 2048;
export const ROUNDED = 4096;
export const STRETCHED = 8192;
/** The card changes its length, and so must be measured. */
export const RESHAPED = ROUNDED | STRETCHED;
/** The pose depends on earlier frames. */
export const REMEMBERS = EASED | TRAVELS | CAPTURES;
