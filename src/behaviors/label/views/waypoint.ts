import type { Screen, ScreenPoint } from "./screen.js";

/** Within this share of its depth from the line straight behind, an anchor has no side, and keeps the one that it had. */
const DEAD_AHEAD = 0.02;

/**
 * Moves a point that is out of view to the edge, on the side to turn toward, at about its distance from the camera.
 * @param previous the angle that this gave last time, or NaN
 * @returns radians counter-clockwise from screen right, or NaN if the point is in view and stays
 */
export function BringToEdge(point: ScreenPoint, { viewer, far }: Screen, previous: number): number {
    const halfWidth = viewer.width / 2;
    const halfHeight = viewer.height / 2;
    const right = point.x - halfWidth;
    const up = halfHeight - point.y;
    const isBehind = point.depth < viewer.near;
    if (!isBehind && Math.abs(right) <= halfWidth && Math.abs(up) <= halfHeight) return NaN;

    const aside =
        Math.sqrt(right * right + up * up) * viewer.pixelHeight * (viewer.parallel ? 1 : Math.max(point.depth, viewer.near));
    const angle = isBehind && aside <= -point.depth * DEAD_AHEAD ? previous || 0 : Math.atan2(up, right);
    const reach = Math.min(halfWidth / Math.abs(Math.cos(angle)), halfHeight / Math.abs(Math.sin(angle)));
    point.x = halfWidth + reach * Math.cos(angle);
    point.y = halfHeight - reach * Math.sin(angle);

    const slope = reach * viewer.pixelHeight;
    const depth = viewer.parallel ? point.depth : Math.sqrt((aside * aside + point.depth * point.depth) / (1 + slope * slope));
    point.depth = Math.min(Math.max(depth, viewer.near + Math.abs(viewer.near)), 0.99 * far);
    return angle;
}
