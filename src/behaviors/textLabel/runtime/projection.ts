import { Candidate } from "../../label/layout/candidate.js";
import { NEAR_VIEW } from "../../label/layout/spot.js";
import type { LabelStatus } from "../../label/views/placedLabel.js";
import type { View } from "../../label/views/view.js";
import { BringToEdge } from "../../label/views/waypoint.js";
import { FadeAt } from "../../../facing/fade.js";
import {
    MAX_DISTANCE,
    MIN_DISTANCE,
    MOST_SIZE,
    NORMAL,
    POSITION,
    PRIORITY,
    RECORD_SIZE,
    WIDTH,
    type ItemTable,
} from "./itemTable.js";
import type { SharedStyle } from "./look.js";

/** A label that faces away by less than this sine is still followed, so that it fades in as it comes round. */
export const JUST_BEHIND = 0.05;

/** The item that `SeeItem` has last found to be in or near the view. */
export const seen = Object.assign(new Candidate(), { isText: true });

/** Where a node puts its items for one view. */
export class Carrier {
    readonly world = new Float64Array(16);
    /** From the world to the space that normals are in. */
    readonly toAuthored = new Float64Array(16);
    /** The length of the longest axis of `world`. */
    largestScale = 1;
}

/**
 * Offers an item to a view, unless it is surely not seen there.
 * @param isKept whether its user reads its rectangle even while it is hidden
 * @returns why it was not offered, or null if it was
 */
export function OfferItem(view: View, table: ItemTable, slot: number, carrier: Carrier, isKept: boolean): LabelStatus | null {
    const absence = SeeItem(view, table, slot, carrier, isKept);
    if (!absence) view.offer(slot, table.styleOf(slot).rules, seen);
    return absence;
}

/** Fills in `seen`. @returns why the item is surely not seen in the view, or null if it may be */
export function SeeItem(view: View, table: ItemTable, slot: number, carrier: Carrier, isKept: boolean): LabelStatus | null {
    const { records } = table;
    const { viewer } = view;
    const look = table.styleOf(slot);
    const { rules, values } = look;
    const at = slot * RECORD_SIZE;
    if (!values.enabled) return "off";
    // Most items of a large set are rejected here, so this code is unrolled.
    const { world: m, toAuthored: a } = carrier;
    const { position, back, parallel } = viewer;
    const localX = records[at + POSITION];
    const localY = records[at + POSITION + 1];
    const localZ = records[at + POSITION + 2];
    const x = localX * m[0] + localY * m[4] + localZ * m[8] + m[12] + look.liftX - position.x;
    const y = localX * m[1] + localY * m[5] + localZ * m[9] + m[13] + look.liftY - position.y;
    const z = localX * m[2] + localY * m[6] + localZ * m[10] + m[14] + look.liftZ - position.z;
    let facing = 0;
    if (rules.occludedOpacity < 1) {
        const lookX = parallel ? -back.x : x;
        const lookY = parallel ? -back.y : y;
        const lookZ = parallel ? -back.z : z;
        const ownX = lookX * a[0] + lookY * a[4] + lookZ * a[8];
        const ownY = lookX * a[1] + lookY * a[5] + lookZ * a[9];
        const ownZ = lookX * a[2] + lookY * a[6] + lookZ * a[10];
        const away = ownX * records[at + NORMAL] + ownY * records[at + NORMAL + 1] + ownZ * records[at + NORMAL + 2];
        facing = -away / Math.sqrt(ownX * ownX + ownY * ownY + ownZ * ownZ) || 0;
        const isWellBehind = facing < -JUST_BEHIND;
        if (isWellBehind && rules.occludedOpacity === 0 && rules.margin < 0 && !isKept && !view.isSeen(slot)) return "occluded";
    }
    seen.facing = facing;
    seen.sightLine.set(x, y, z);
    return Project(view, table, slot, look, isKept);
}

function Project(view: View, table: ItemTable, slot: number, look: SharedStyle, isKept: boolean): LabelStatus | null {
    const { records } = table;
    const { screen, viewer } = view;
    const { rules, values } = look;
    const { sightLine } = seen;
    const at = slot * RECORD_SIZE;
    seen.rangeOpacity = table.alphaOf(slot, look);
    seen.isLeaving = false;
    if (seen.rangeOpacity === 0 || table.scaleOf(slot, look) === 0) return "empty";
    if (records[at + MIN_DISTANCE] > 0 || records[at + MAX_DISTANCE] < Infinity) {
        const share = FadeAt(sightLine.length(), records[at + MIN_DISTANCE], records[at + MAX_DISTANCE], values.fadeDistance);
        if (share > 0) seen.rangeOpacity *= share;
        else if (view.mayFadeOut(slot, values)) seen.isLeaving = true;
        else return "outOfRange";
    }
    if (!sightLine.isFinite()) return "outOfView";

    screen.see(seen, values.depthOffset);
    seen.edgeAngle = rules.margin < 0 ? NaN : BringToEdge(seen, screen, view.placedLabelOf(slot)?.edgeAngle ?? NaN);
    if (seen.depth < viewer.near || seen.depth > screen.far) return "outOfView";

    if (Number.isNaN(records[at + WIDTH]) || table.sizeKeys[slot] !== look.sizeKey) {
        if (isKept || rules.margin >= 0 || view.isSeen(slot)) table.measure(slot);
        else table.guess(slot);
    }
    table.readSize(slot, seen);
    if (seen.width === 0 && rules.iconSize === 0) return "empty";
    const size = Math.max(seen.width, seen.height, records[at + MOST_SIZE] * seen.scale);
    const beyond = Math.max(-seen.x, seen.x - viewer.width, -seen.y, seen.y - viewer.height);
    if (beyond > 3 * size + look.reach + NEAR_VIEW + view.layout.bounds.overscan && !isKept) return "outOfView";
    seen.priority = records[at + PRIORITY];
    return null;
}
