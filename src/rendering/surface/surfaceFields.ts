// What the vertex shader knows of the billboard that a mesh belongs to, as three vectors. All zeros is no billboard.

/** In the mesh's model space. */
export const ANCHOR = 0;
export const LIFT = 3;
/** A unit vector in the world. */
export const AXIS = 4;
export const BEND = 7;
/** In the mesh's model space, or zero if its depth is its own. */
export const FRONT = 8;
export const CASTER = 11;
export const SURFACE_SIZE = 12;

/** How the billboard stands in a shadow map. */
export const Caster = {
    none: 0,
    /** The lift alone clears it. */
    unknown: 1,
    /** Square to the light. */
    facing: 2,
    /** On its axis. */
    standing: 3,
    /** Added to the last two: it faces against a spot light's direction. */
    alongView: 2,
} as const;

/** The expression for one of these numbers, or for the three that start at it, in a matrix with a column for each vector. */
export const NumberAt = (index: number) => `billboardSurface[${index >> 2}].${"xyzw"[index % 4]}`;
export const VectorAt = (index: number) => `billboardSurface[${index >> 2}].xyz`;

/** From this sine of its tilt on, the plane that gives a card its depth leans with it, or it would be seen edge-on. */
export const STEEP_SINE = 0.96;
/** A point moves to no less than this share of its distance from the viewer, and no more than its inverse. */
export const NEAREST_SHARE = 0.25;
