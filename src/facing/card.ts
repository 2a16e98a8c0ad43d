import type { FacingValues } from "../settings/facingTypes.js";
import type { Point } from "../settings/valueTypes.js";
import type { Frame } from "./frame.js";
import type { Placement } from "./place.js";
import { KEEPS_LENGTH, MODEL_X, PIVOT } from "./poseFields.js";
import { travel } from "./travel.js";
import { Vec } from "./vec.js";
import type { Viewer } from "./viewer.js";

/** The box of a model, in its own space. Babylon's `BoundingBox` is one. */
export interface CardBox {
    readonly center: Point;
    readonly extendSize: Point;
}

/** The spot of a long card that reaches the camera stays this many times the near distance and its own radius away. */
export const SPOT_CLEARANCE = 2;
/** A card that is tipped by `Round` reaches at most this many times as far from its anchor. */
export const ROUNDED_REACH = 2;

/** The card that was last measured, in the world. `middle` is how far its centre is from the anchor, along its length. */
const card = { halfWidth: NaN, halfLength: NaN, middle: NaN };
const toViewer = new Vec();
const across = new Vec();
const oldUp = new Vec();

/** Measures a card for `Stretch` and `Round`. */
export function MeasureCard(
    { center, extendSize }: CardBox,
    pose: Float64Array,
    at: number,
    steps: number,
    { scale }: Placement
): void {
    const ofSide = at + MODEL_X;
    const ofUp = ofSide + 1;
    const lengthScale = steps & KEEPS_LENGTH ? 1 : scale;
    const { x, y, z } = extendSize;
    card.halfWidth = scale * (Math.abs(pose[ofSide]) * x + Math.abs(pose[ofSide + 3]) * y + Math.abs(pose[ofSide + 6]) * z);
    card.halfLength = lengthScale * (Math.abs(pose[ofUp]) * x + Math.abs(pose[ofUp + 3]) * y + Math.abs(pose[ofUp + 6]) * z);
    card.middle =
        lengthScale *
        (pose[ofUp] * (center.x - pose[at + PIVOT]) +
            pose[ofUp + 3] * (center.y - pose[at + PIVOT + 1]) +
            pose[ofUp + 6] * (center.z - pose[at + PIVOT + 2]));
}

/** Adds `stretch` seconds of travel to the card's length. Its head stays where it is. */
export function Stretch(frame: Frame, placement: Placement, { stretch, weight }: FacingValues): void {
    const added = weight * stretch * travel.speed;
    if (!(card.halfLength > 0 && added < Infinity)) return;
    const factor = 1 + added / (2 * card.halfLength);
    placement.anchor.addScaled(frame.up, (card.middle + card.halfLength) * (1 - factor));
    placement.lengthFactor = factor;
    card.halfLength *= factor;
    card.middle *= factor;
}

/**
 * Tips and shortens a card so that the ellipse inside it has the outline of its ellipsoid. With half width W, half length L and the
 * viewer θ off the axis a, toward t, the half length becomes (L² sin θ · a − W² cos θ · t) / √(L² sin² θ + W² cos² θ).
 *
 * The card shortens toward the point of its axis where the solid's outline lies, which is L² / h from the centre for a viewer h
 * along the axis. So a long beam keeps its near end, and its spot is as large as that end looks.
 */
export function Round(frame: Frame, placement: Placement, { weight }: FacingValues, viewer: Viewer, steps: number): void {
    const { halfWidth, halfLength, middle } = card;
    const { anchor } = placement;
    const { front, up } = frame;
    const isFar = viewer.facesAlongView(steps);
    if (isFar) toViewer.copy(viewer.back);
    else toViewer.difference(viewer.position, anchor).addScaled(up, -middle);
    const along = toViewer.dot(up);
    const aside = across.cross(toViewer, up).length();

    const ratio = (weight * halfWidth) / halfLength;
    const tip = ratio * ratio * along;
    const norm = Math.sqrt(aside * aside + tip * along);
    const length = Math.sqrt(aside * aside + tip * tip);
    if (!(length > 0 && length < Infinity)) return;

    const distance = Math.abs(along);
    const room = distance - SPOT_CLEARANCE * (viewer.camera.near + halfWidth);
    const outline = isFar || room <= 0 ? 0 : Math.sign(along) * Math.min((halfLength * halfLength) / distance, room);
    anchor.addScaled(up, middle + outline * (1 - aside / norm));
    oldUp.copy(up);
    up.scale(aside / length).addScaled(front, -tip / length);
    front.scale(aside / length).addScaled(oldUp, tip / length);
    anchor.addScaled(up, (-middle * length) / norm);
    placement.lengthFactor *= length / norm;
}
