import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Vec } from "../../../facing/vec.js";
import { SEGMENT, SEGMENT_SIZE, STYLE, STYLE_SIZE } from "./segmentFields.js";
import type { Segments } from "./segments.js";
import type { Styles } from "./styles.js";

/** A mitre reaches a little further from the path than half the width. */
const REACH = 0.6;

const start = new Vec();
const end = new Vec();
const part = new Vec();

/** Finds a box in the world around all that is alive, whichever way it faces. @returns false if nothing is */
export function MeasureSegments(segments: Segments, styles: Styles, min: Vector3, max: Vector3): boolean {
    const { data, count } = segments;
    min.setAll(Infinity);
    max.setAll(-Infinity);
    for (let index = 0; index < count; index++) {
        if (!segments.isAlive(index)) continue;
        const at = index * SEGMENT_SIZE;
        const slot = data[at + SEGMENT.slot];
        const style = slot * STYLE_SIZE;
        const reach = REACH * Math.max(styles.data[style + STYLE.width], styles.data[style + STYLE.endWidth]);
        start.readRow(data, (at + SEGMENT.anchor) / 4).add(part.readRow(data, (at + SEGMENT.fromAnchor) / 4));
        end.readRow(data, (at + SEGMENT.step) / 4).add(start);
        styles.toWorld(slot, start);
        styles.toWorld(slot, end);
        min.x = Math.min(min.x, start.x - reach, end.x - reach);
        min.y = Math.min(min.y, start.y - reach, end.y - reach);
        min.z = Math.min(min.z, start.z - reach, end.z - reach);
        max.x = Math.max(max.x, start.x + reach, end.x + reach);
        max.y = Math.max(max.y, start.y + reach, end.y + reach);
        max.z = Math.max(max.z, start.z + reach, end.z + reach);
    }
    return Number.isFinite(max.x - min.x);
}
