import type { CardBox } from "../../facing/card.js";
import type { Authored } from "../../facing/prepare.js";
import { Vec, WorldUp } from "../../facing/vec.js";

/** The box of a node that has no height. */
export const UNIT_SQUARE: CardBox = { center: new Vec(), extendSize: new Vec(0.5, 0.5, 0) };

/** What a beam is stretched from: its ends in the world and the model's own box. */
export class Span {
    readonly from = new Vec();
    readonly to = new Vec();
    card = UNIT_SQUARE;
    width = NaN;
}

const along = new Vec();
const across = new Vec();
const normal = new Vec();
const term = new Vec();

/**
 * Makes the transform that lays the model's Y from one end to the other. It is anchored at the point nearest to
 * `eye`, where width and range matter most.
 * @returns false if the beam has no length, and so draws nothing
 */
export function StretchBeam(span: Span, eye: Vec, authored: Authored): boolean {
    const { from, card } = span;
    const { center, extendSize } = card;
    const length = along.difference(span.to, from).length();
    const visible = along.normalize();
    if (!visible) along.copy(WorldUp);
    const share = visible ? Math.min(Math.max(term.difference(eye, from).dot(along) / length, 0), 1) : 0;

    const height = 2 * extendSize.y;
    const widthScale = span.width / (2 * (extendSize.x || extendSize.z) || 1);
    across.anyAcross(along);
    normal.cross(across, along).scale(widthScale);
    across.scale(widthScale);
    term.copy(from).addScaled(along, length * share);
    along.scale(length / height);

    const { world, pivot } = authored;
    pivot.set(center.x, center.y + height * (share - 0.5), center.z);
    term.addScaled(across, -pivot.x).addScaled(along, -pivot.y).addScaled(normal, -pivot.z);
    across.write(world, 0);
    along.write(world, 4);
    normal.write(world, 8);
    term.write(world, 12);
    authored.flips.set(1, 1, 1);
    return visible && span.width > 0;
}
