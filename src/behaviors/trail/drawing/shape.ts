import type { Shape } from "../../../babylon/own/ownMesh.js";

/**
 * One segment. Each end has five vertices: its two corners, and between them three that round it off where that is needed.
 * A vertex's X is its end, 0 or 1, and its Y counts the eighths of a turn from one corner to the other, 0 to 4.
 */
const POSITIONS = [0, 1].flatMap((end) => [0, 1, 2, 3, 4].flatMap((eighth) => [end, eighth, 0]));
const VERTEX_COUNT = POSITIONS.length / 3;

const BODY = [0, 4, 9, 0, 9, 5];
const OLDER_END = [0, 1, 2, 2, 3, 4, 0, 2, 4];
const NEWER_END = [5, 7, 6, 7, 9, 8, 5, 9, 7];

const Filled = (size: number) => new Array<number>(size * VERTEX_COUNT).fill(1);

/** The patch gives the other attributes their values. They are here so that a material compiles the code that reads them. */
export const SegmentShape: Shape = {
    attributes: { position: POSITIONS, normal: Filled(3), uv: Filled(2), color: Filled(4) },
    indices: [...BODY, ...OLDER_END, ...NEWER_END],
};
