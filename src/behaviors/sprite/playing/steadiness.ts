import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import type { Bearing, Clip } from "../clips/clip.js";
import { STEADY_COSINE } from "./bearing.js";

const STEADY_SINE = Math.sqrt(1 - STEADY_COSINE ** 2);
/** Sprites count as alike if their bearings, their directions from the viewer and their distances agree to one part in this many. */
const FINENESS = 1000;
/** More than the values that each of those can have. */
const KEY_BASE = 2 ** 17;

const toAnchor = new Vec();

/** The bearings that are held near a border between two sides, for one viewer in one frame. */
interface Agreed {
    stamp: number;
    frame: number;
    readonly byKey: Map<number, Bearing>;
}

const agreedFor = new WeakMap<Viewer, Agreed>();

/**
 * Moves a held bearing to the true one once the two are 4° apart. Each sprite holds its own, so those with one place and heading
 * could differ by their pasts. Near a border they all take the bearing of the first that is asked.
 */
export function Steady(held: Bearing, bearing: Bearing, anchor: Vec, clip: Clip, viewer: Viewer): void {
    if (!(held.ahead * bearing.ahead + held.left * bearing.left > STEADY_COSINE)) Copy(bearing, held);
    if (!clip.isNearBorder(bearing, STEADY_SINE)) return;
    const byKey = AgreedNow(viewer);
    const key = KeyOf(bearing, toAnchor.difference(anchor, viewer.position));
    const first = byKey.get(key);
    if (first) Copy(first, held);
    else byKey.set(key, { ahead: held.ahead, left: held.left });
}

function AgreedNow(viewer: Viewer): Map<number, Bearing> {
    const { stamp, clock } = viewer;
    const agreed = agreedFor.get(viewer) ?? { stamp, frame: clock.frame, byKey: new Map<number, Bearing>() };
    agreedFor.set(viewer, agreed);
    if (agreed.stamp !== stamp || agreed.frame !== clock.frame) agreed.byKey.clear();
    agreed.stamp = stamp;
    agreed.frame = clock.frame;
    return agreed.byKey;
}

function KeyOf({ ahead, left }: Bearing, toSprite: Vec): number {
    const distance = toSprite.length();
    // Any slanted direction tells apart the sprites at one distance.
    const direction = (toSprite.x + 2 * toSprite.y + Math.SQRT2 * toSprite.z) / distance;
    const coarse = Math.round(FINENESS * Math.atan2(left, ahead)) + KEY_BASE * Math.round(FINENESS * direction);
    return coarse + KEY_BASE * KEY_BASE * Math.round(FINENESS * Math.log(distance));
}

function Copy(from: Bearing, to: Bearing): void {
    to.ahead = from.ahead;
    to.left = from.left;
}
