import { Candidate } from "../../labels/layout/candidate.js";
import { NEAR_VIEW } from "../../labels/layout/spot.js";
import type { LabelStatus } from "../../labels/views/sighting.js";
import type { View } from "../../labels/views/view.js";
import { BringToEdge } from "../../labels/views/waypoint.js";
import { FadeAt } from "../../pose/fade.js";
import { Vec } from "../../pose/vec.js";
import {
    HEIGHT,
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
import type { Look } from "./look.js";

/** A label that faces away by less than this sine is still followed, so that it fades in as it comes round. */
const JUST_BEHIND = 0.05;

const seen = new Candidate();
const direction = new Vec();
const normal = new Vec();

/** Where a node puts its items for one view. */
export class Carrier {
    readonly world = new Float64Array(16);
    /** From the world to the space that normals are in. */
    readonly toAuthored = new Float64Array(16);
}

/**
 * Offers an item to a view, unless it is surely not seen there.
 * @param isKept whether its user reads its rectangle even while it is hidden
 * @returns why it was not offered, or null if it was
 */
export function OfferItem(view: View, table: ItemTable, slot: number, carrier: Carrier, isKept: boolean): LabelStatus | null {
    const { records } = table;
    const { screen, viewer } = view;
    const look = table.looks[slot] as Look;
    const { rules, values } = look;
    const at = slot * RECORD_SIZE;
    if (!values.enabled) return "off";
    const { sightLine } = seen;
    sightLine
        .read(records, at + POSITION)
        .moveBy(carrier.world)
        .difference(sightLine, viewer.position);
    sightLine.x += look.liftX;
    sightLine.y += look.liftY;
    sightLine.z += look.liftZ;

    seen.facesAway = false;
    if (rules.occludedOpacity < 1) {
        const away = screen
            .directionOf(seen, direction)
            .turnBy(carrier.toAuthored)
            .dot(normal.read(records, at + NORMAL));
        seen.facesAway = away > 0;
        const isWellBehind = away > 0 && away * away > JUST_BEHIND * JUST_BEHIND * direction.dot(direction);
        if (isWellBehind && rules.occludedOpacity === 0 && rules.margin < 0 && !isKept && !view.isSeen(slot)) return "occluded";
    }

    seen.rangeOpacity = 1;
    if (records[at + MIN_DISTANCE] > 0 || records[at + MAX_DISTANCE] < Infinity) {
        seen.rangeOpacity = FadeAt(
            sightLine.length(),
            records[at + MIN_DISTANCE],
            records[at + MAX_DISTANCE],
            values.fadeDistance
        );
        if (seen.rangeOpacity === 0) return "outOfRange";
    }
    if (!sightLine.isFinite()) return "outOfView";

    screen.see(seen, values.depthOffset);
    seen.edgeAngle = rules.margin < 0 ? NaN : BringToEdge(seen, screen, view.sightingOf(slot)?.edgeAngle ?? NaN);
    if (seen.depth < viewer.near || seen.depth > screen.far) return "outOfView";

    if (Number.isNaN(records[at + WIDTH])) {
        if (isKept || rules.margin >= 0 || view.isSeen(slot)) table.measure(slot);
        else table.guess(slot);
    }
    if (records[at + WIDTH] === 0 && rules.iconSize === 0) return "empty";
    const size = Math.max(records[at + WIDTH], records[at + HEIGHT], records[at + MOST_SIZE]);
    const beyond = Math.max(-seen.x, seen.x - viewer.width, -seen.y, seen.y - viewer.height);
    if (beyond > 2 * size + look.reach + NEAR_VIEW + view.layout.bounds.overscan && !isKept) return "outOfView";

    table.readSize(slot, seen);
    seen.priority = records[at + PRIORITY];
    view.offer(slot, rules, seen);
    return null;
}
