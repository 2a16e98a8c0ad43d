import { Clamp } from "@babylonjs/core/Maths/math.scalar.functions.js";
import { WithRoom } from "../../label/layout/boxes.js";
import type { Candidate } from "../../label/layout/candidate.js";
import { Vec } from "../../../facing/vec.js";
import { BAR_ROOM, BorderOf, LEAST_BAR_WIDTH, SetInLines } from "../text/block.js";
import type { Fonts } from "../text/fonts.js";
import type { LabelItem, TextSettings } from "../types.js";
import type { ItemStyle, SharedStyle } from "./look.js";

// The numbers of an item.

/** In its node's space. */
export const POSITION = 0;
/** A unit vector, or zero if it has none. */
export const NORMAL = 3;
export const PRIORITY = 6;
export const MIN_DISTANCE = 7;
export const MAX_DISTANCE = 8;
/** The label's rectangle, or its minimum size before it is measured. The width is NaN until either is known. */
export const WIDTH = 9;
export const HEIGHT = 10;
/** The most that the longer side can be, or 0 once the rectangle has been measured. */
export const MOST_SIZE = 11;
/** These are NaN where the item leaves them to its set. */
const ALPHA = 12;
const SCALE = 13;
const BAR = 14;
export const RECORD_SIZE = 15;
export const NO_BAR = -1;

/** No character is much wider than this many ems. */
const WIDEST_CHARACTER = 1.2;

const vector = new Vec();

const OwnOr = (own: number, ofSet: number) => (Number.isNaN(own) ? ofSet : own);

/** The text labels of a scene, by slot. It has no object for an item, as there may be very many. */
export class ItemTable {
    records = new Float64Array(0);
    readonly texts: string[] = [];
    readonly looks: (ItemStyle | null)[] = [];
    /** The `sizeKey` of the style in which each was measured. */
    readonly sizeKeys: string[] = [];
    /** What the user knows each by. */
    readonly items: unknown[] = [];

    constructor(private readonly fonts: Fonts) {}

    /** Makes room for slots below `count`. */
    reserve(count: number): void {
        this.records = WithRoom(this.records, count * RECORD_SIZE);
        while (this.texts.length < count) {
            this.texts.push("");
            this.looks.push(null);
            this.sizeKeys.push("");
            this.items.push(null);
        }
    }

    /**
     * @param values the settings of its set
     * @param source what the user knows it by
     */
    write(slot: number, item: LabelItem, look: ItemStyle, values: Readonly<TextSettings>, source: unknown): void {
        const { records } = this;
        const at = slot * RECORD_SIZE;
        const normal = item.normal === undefined ? values.normal : item.normal;
        if (item.text !== this.texts[slot]) records[at + WIDTH] = NaN;
        this.texts[slot] = item.text;
        this.looks[slot] = look;
        this.items[slot] = source;
        vector.set(item.position.x, item.position.y, item.position.z).write(records, at + POSITION);
        (normal ? vector.copyDirection(normal) : vector.set(0, 0, 0)).write(records, at + NORMAL);
        records[at + PRIORITY] = item.priority ?? values.priority;
        records[at + MIN_DISTANCE] = item.minDistance ?? values.minDistance;
        records[at + MAX_DISTANCE] = item.maxDistance ?? values.maxDistance;
        records[at + ALPHA] = Clamp(item.alpha ?? NaN);
        records[at + SCALE] = Math.max(item.scale ?? NaN, 0);
        records[at + BAR] = item.bar === null ? NO_BAR : Clamp(item.bar ?? NaN);
    }

    styleOf(slot: number): SharedStyle {
        return (this.looks[slot] as ItemStyle).style;
    }

    alphaOf(slot: number, { values }: SharedStyle): number {
        return OwnOr(this.records[slot * RECORD_SIZE + ALPHA], values.alpha);
    }

    scaleOf(slot: number, { values }: SharedStyle): number {
        return OwnOr(this.records[slot * RECORD_SIZE + SCALE], values.scale);
    }

    /** How full the item's bar is, or `NO_BAR`. */
    barOf(slot: number, { values }: SharedStyle): number {
        return OwnOr(this.records[slot * RECORD_SIZE + BAR], values.bar ?? NO_BAR);
    }

    /** Drops the slots from `count` on. */
    shrink(count: number): void {
        this.records = this.records.slice(0, count * RECORD_SIZE);
        for (const list of [this.texts, this.looks, this.sizeKeys, this.items]) list.length = Math.min(list.length, count);
    }

    copy(from: number, to: number): void {
        this.records.copyWithin(to * RECORD_SIZE, from * RECORD_SIZE, (from + 1) * RECORD_SIZE);
        this.texts[to] = this.texts[from];
        this.looks[to] = this.looks[from];
        this.sizeKeys[to] = this.sizeKeys[from];
        this.items[to] = this.items[from];
    }

    erase(slot: number): void {
        this.texts[slot] = "";
        this.looks[slot] = null;
        this.sizeKeys[slot] = "";
        this.items[slot] = null;
    }

    forgetSizes(): void {
        for (let at = WIDTH; at < this.records.length; at += RECORD_SIZE) this.records[at] = NaN;
    }

    /** Bounds the size of an item's rectangle, which is much quicker than measuring it. */
    guess(slot: number): void {
        const { ruler } = this.fonts;
        const { values, sizeKey } = this.styleOf(slot);
        const text = this.texts[slot];
        if (text === "") return this.measure(slot);
        const { size, lineHeight } = ruler.metricsOf(values.font);
        const borders = 2 * BorderOf(values);
        const width = text.includes("\n") || text.includes("\r") ? 0 : ruler.leastWidthOf(text, values.font);
        const at = slot * RECORD_SIZE;
        this.records[at + WIDTH] = borders + Math.max(values.maxWidth < Infinity ? Math.min(width, size / 2) : width, 1);
        this.records[at + HEIGHT] = borders + lineHeight;
        this.sizeKeys[slot] = sizeKey;
        this.records[at + MOST_SIZE] = borders + text.length * Math.max(size * WIDEST_CHARACTER, lineHeight) + lineHeight;
    }

    measure(slot: number): void {
        const { values, sizeKey } = this.styleOf(slot);
        const { width, height } = SetInLines(this.texts[slot], values, this.fonts.ruler);
        this.sizeKeys[slot] = sizeKey;
        const at = slot * RECORD_SIZE;
        this.records[at + WIDTH] = width;
        this.records[at + HEIGHT] = height;
        this.records[at + MOST_SIZE] = 0;
    }

    /** Gives a candidate an item's size with its bar and its scale, centred on the anchor but for `screenOffset`. */
    readSize(slot: number, result: Candidate): void {
        const style = this.styleOf(slot);
        const { rules } = style;
        const at = slot * RECORD_SIZE;
        const hasBar = this.barOf(slot, style) !== NO_BAR;
        result.scale = this.scaleOf(slot, style);
        result.width = Math.max(this.records[at + WIDTH], hasBar ? LEAST_BAR_WIDTH : 0) * result.scale;
        result.height = (this.records[at + HEIGHT] + (hasBar ? BAR_ROOM : 0)) * result.scale;
        result.left = rules.offsetX - result.width / 2;
        result.top = rules.offsetY - result.height / 2;
        result.isGuessed = this.records[at + MOST_SIZE] > 0;
    }
}
