import { Vec } from "../../../facing/vec.js";
import type { TrailSettings } from "../types.js";
import { Changes } from "./changes.js";
import { FAR_AHEAD, STYLE, STYLE_SIZE } from "./segmentFields.js";

const ORIGIN = 12;
const axis = new Vec();
const lastAxis = new Vec();

/** How each trail of a batch looks and where its space is, by slot. A texture holds a copy. */
export class Styles {
    data = new Float32Array(0);
    readonly changes = new Changes();

    get slotCount(): number {
        return this.data.length / STYLE_SIZE;
    }

    resize(slotCount: number): void {
        const before = this.data;
        this.data = new Float32Array(slotCount * STYLE_SIZE);
        this.data.set(before.subarray(0, this.data.length));
    }

    /** The time up to which a slot's points are gone. */
    cutTimeOf(slot: number, now: number): number {
        const { data } = this;
        const at = slot * STYLE_SIZE;
        if (at >= data.length) return FAR_AHEAD;
        return Math.max(data[at + STYLE.clearedTime], now - data[at + STYLE.lifetime]);
    }

    setTime(slot: number, name: "clearedTime" | "firstTime" | "lastTime", time: number): void {
        this.data[slot * STYLE_SIZE + STYLE[name]] = time;
        this.changes.add(slot);
    }

    /** Counts all times from an epoch that is this much later. */
    shiftTimes(seconds: number): void {
        const { data } = this;
        for (let at = 0; at < data.length; at += STYLE_SIZE) {
            data[at + STYLE.clearedTime] -= seconds;
            data[at + STYLE.firstTime] -= seconds;
            data[at + STYLE.lastTime] -= seconds;
            this.changes.add(at / STYLE_SIZE);
        }
    }

    setLook(slot: number, settings: Readonly<TrailSettings>): void {
        const { data } = this;
        const at = slot * STYLE_SIZE;
        data[at + STYLE.width] = settings.width;
        data[at + STYLE.endWidth] = settings.endWidth;
        data[at + STYLE.minPixels] = settings.minPixels;
        data[at + STYLE.lifetime] = Math.min(settings.lifetime, FAR_AHEAD);
        data[at + STYLE.tileLength] = settings.tileLength ?? 0;
        data[at + STYLE.hasAcross] = settings.across ? 1 : 0;
        settings.color.toArray(data, at + STYLE.color);
        settings.endColor.toArray(data, at + STYLE.endColor);
        this.changes.add(slot);
    }

    /**
     * @param matrix from the trail's space to the world
     * @param last the same, a frame ago
     */
    setSpace(slot: number, matrix: ArrayLike<number>, last = matrix): void {
        const { data } = this;
        const at = slot * STYLE_SIZE;
        for (let row = 0; row < 3; row++) {
            const origin = matrix[ORIGIN + row];
            axis.readRow(matrix, row).write(data, at + STYLE.axes + 4 * row);
            data[at + STYLE.axes + 4 * row + 3] = origin;
            data[at + STYLE.originRest + row] = origin - Math.fround(origin);
            const change = at + STYLE.lastAxes + 4 * row;
            axis.difference(lastAxis.readRow(last, row), axis).write(data, change);
            data[change + 3] = last[ORIGIN + row] - origin;
        }
        this.changes.add(slot);
    }

    /** Moves a point from a slot's space to the world. */
    toWorld(slot: number, point: Vec): void {
        const { data } = this;
        const axes = slot * STYLE_SIZE + STYLE.axes;
        const rest = slot * STYLE_SIZE + STYLE.originRest;
        const { x, y, z } = point;
        point.x = x * data[axes] + y * data[axes + 4] + z * data[axes + 8] + data[axes + 3] + data[rest];
        point.y = x * data[axes + 1] + y * data[axes + 5] + z * data[axes + 9] + data[axes + 7] + data[rest + 1];
        point.z = x * data[axes + 2] + y * data[axes + 6] + z * data[axes + 10] + data[axes + 11] + data[rest + 2];
    }
}
