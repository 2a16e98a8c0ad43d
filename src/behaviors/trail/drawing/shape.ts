import type { Shape } from "../../../babylon/own/ownMesh.js";

/**
 * The lines along a segment between its edges, in half widths from the first edge. A texture bends at the diagonal of each
 * strip that tapers, so these keep its middle straight and the bends small.
 */
const INNER_LINES = [0.6, 1, 1.4];

/**
 * One segment. Each end has five vertices round it: its two corners, and between them three that round it off where that is
 * needed. A vertex's X is its end, 0 or 1, and its Y counts the eighths of a turn from one corner to the other, 0 to 4. After
 * those come the ends of the inner lines, whose Z is their distance from the first corner.
 */
const POSITIONS = [
    ...[0, 1].flatMap((end) => [0, 1, 2, 3, 4].flatMap((eighth) => [end, eighth, 0])),
    ...INNER_LINES.flatMap((inset) => [0, 0, inset, 1, 0, inset]),
];
const VERTEX_COUNT = POSITIONS.length / 3;

/** The older and the newer end of each line, from one edge to the other. */
const LINES = [[0, 5], ...INNER_LINES.map((_, line) => [10 + 2 * line, 11 + 2 * line]), [4, 9]];
const BODY = LINES.slice(1).flatMap(([older, newer], strip) => {
    const [firstOlder, firstNewer] = LINES[strip];
    // The two halves mirror each other.
    return strip <= INNER_LINES.length / 2
        ? [firstOlder, older, newer, firstOlder, newer, firstNewer]
        : [firstOlder, older, firstNewer, older, newer, firstNewer];
});
const OLDER_END = [0, 1, 2, 2, 3, 4, 0, 2, 4];
const NEWER_END = [5, 7, 6, 7, 9, 8, 5, 9, 7];

const Filled = (size: number) => new Array<number>(size * VERTEX_COUNT).fill(1);

/** The patch gives the other attributes their values. They are here so that a material compiles the code that reads them. */
export const SegmentShape: Shape = {
    attributes: { position: POSITIONS, normal: Filled(3), uv: Filled(2), color: Filled(4) },
    indices: [...BODY, ...OLDER_END, ...NEWER_END],
};
