import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import type { Bearing } from "../clips/clip.js";
import type { PlaybackSettings } from "../types.js";

/** A bearing holds until the true one is this far from it, so that a trembling camera does not flicker between two drawings. */
export const STEADY_COSINE = Math.cos((4 * Math.PI) / 180);

/** Where a viewer is, as far as directions care. */
export type Viewpoint = Pick<Viewer, "position" | "back" | "up" | "rightHanded">;

/** Whether a viewer sees every sprite from one direction, rather than from its position. */
export function SeesAlongView(viewer: Viewer, { directionFrom }: Pick<PlaybackSettings, "directionFrom">): boolean {
    return viewer.parallel || (directionFrom === "view" && !viewer.omnidirectional);
}

const toViewer = new Vec();
const level = new Vec();
const side = new Vec();

/**
 * The parts of a heading that point at a viewer, and to its left, seen along the axis. The shader does the same.
 * @param axis a unit vector
 */
export function FindBearing(
    heading: Vec,
    anchor: Vec,
    axis: Vec,
    viewer: Viewpoint,
    isAlongView: boolean,
    result: Bearing
): void {
    if (isAlongView || !toViewer.difference(viewer.position, anchor).normalize()) toViewer.copy(viewer.back);
    // From straight above, the bottom of the screen is the near side.
    if (!level.across(toViewer, axis)) level.copy(viewer.up).scale(-toViewer.dot(axis));
    const ahead = heading.dot(level);
    const left = heading.dot(side.cross(axis, level)) * (viewer.rightHanded ? -1 : 1);
    const length = Math.sqrt(ahead * ahead + left * left);
    const hasDirection = length > 0 && length < Infinity;
    result.ahead = hasDirection ? ahead / length : 1;
    result.left = hasDirection ? left / length : 0;
}
