import type { ScreenRect } from "../types.js";
import {
    ANCHOR_X,
    ANCHOR_Y,
    BOX_SIZE,
    CHANGED_AT,
    DRIFT_X,
    DRIFT_Y,
    EDGE_ANGLE,
    HEIGHT,
    LEFT,
    SCALE,
    SHRINKAGE,
    SLIDE,
    TOP,
    WIDTH,
} from "./boxes.js";
import type { Rules } from "./rules.js";

// How well a view shows a place.
export const FAR_OUTSIDE = -1;
/** Not seen, but near enough to come in soon. Such labels are laid out too, so that none arrives only to be hidden. */
export const OUTSIDE = 0;
export const CUT = 1;
export const WHOLE = 2;

const LEFT_EDGE = 0;
const RIGHT_EDGE = 1;
export const TOP_EDGE = 2;
const BOTTOM_EDGE = 3;

/** For each of `Placements`, the side of the anchor that it is on: right and down. */
const SIDES_X = new Float64Array([0, 0, 0, -1, 1, -1, 1, -1, 1]);
const SIDES_Y = new Float64Array([0, -1, 1, 0, 0, -1, -1, 1, 1]);
const CENTER = 0;
const RIGHT = 4;
/** The place after those of `Placements`. The label's rectangle there is its icon. */
export const ICON_ONLY = 9;
/** A label is near the view within twice its own size and this many pixels. */
export const NEAR_VIEW = 32;
/** What is this near to an edge is on it. */
const ON_EDGE = 0.01;

/** CSS pixels from the view's top left. */
export class Rect {
    left = 0.5;
    top = 0.5;
    right = 0.5;
    bottom = 0.5;

    move(x: number, y: number): void {
        this.left += x;
        this.right += x;
        this.top += y;
        this.bottom += y;
    }
}

/** The view that labels are laid out in. */
export class Bounds {
    width = 0.5;
    height = 0.5;
    /** How many pixels beyond the view still count as in it. */
    overscan = 0;
    /** The rectangles that labels stay out of. */
    keepClear: readonly ScreenRect[] = [];
}

/** One label at one place. */
export class Spot {
    slot = 0;
    readonly rect = new Rect();
    readonly icon = new Rect();
    hasIcon = false;
    padding = 0.5;
    group: string | null = null;
    firstCell = 0;
    driftX = 0.5;
    driftY = 0.5;
    changedAt = 0.5;
    shrinkage = 0.5;

    constructor(private readonly bounds: Bounds) {}

    /** @param place an index in `Placements`, or `ICON_ONLY` */
    put(boxes: Float32Array, slot: number, rules: Rules, place: number): void {
        const { rect } = this;
        const at = slot * BOX_SIZE;
        const half = (rules.iconSize * boxes[at + SCALE]) / 2;
        const width = place === ICON_ONLY ? 2 * half : boxes[at + WIDTH];
        const height = place === ICON_ONLY ? 2 * half : boxes[at + HEIGHT];
        this.slot = slot;
        this.padding = rules.padding;
        this.group = rules.group;
        this.firstCell = rules.firstCell;
        this.driftX = boxes[at + DRIFT_X];
        this.driftY = boxes[at + DRIFT_Y];
        this.changedAt = boxes[at + CHANGED_AT];
        this.shrinkage = boxes[at + SHRINKAGE];
        this.hasIcon = half > 0;

        if (this.hasIcon && place === CENTER) place = RIGHT;
        if (place === ICON_ONLY) {
            rect.left = boxes[at + ANCHOR_X] - half;
            rect.top = boxes[at + ANCHOR_Y] - half;
        } else if (place === CENTER) {
            rect.left = boxes[at + ANCHOR_X] + boxes[at + LEFT];
            rect.top = boxes[at + ANCHOR_Y] + boxes[at + TOP];
        } else {
            const sideX = SIDES_X[place];
            const sideY = SIDES_Y[place];
            const reach = half + (sideX * sideY === 0 ? rules.gap : rules.gap * Math.SQRT1_2);
            rect.left = boxes[at + ANCHOR_X] + rules.offsetX + sideX * (reach + width / 2) - width / 2;
            rect.top = boxes[at + ANCHOR_Y] + rules.offsetY + sideY * (reach + height / 2) - height / 2;
        }
        rect.right = rect.left + width;
        rect.bottom = rect.top + height;
        if (this.hasIcon) {
            const { icon } = this;
            icon.left = boxes[at + ANCHOR_X] - half;
            icon.right = boxes[at + ANCHOR_X] + half;
            icon.top = boxes[at + ANCHOR_Y] - half;
            icon.bottom = boxes[at + ANCHOR_Y] + half;
        }
        if (rules.margin >= 0) this.keepOnScreen(boxes, at, rules.margin);
    }

    get isMoving(): boolean {
        return this.driftX !== 0 || this.driftY !== 0;
    }

    move(x: number, y: number): void {
        this.rect.move(x, y);
        if (this.hasIcon) this.icon.move(x, y);
    }

    /** How well the view shows it, if the view were `extra` pixels larger all round. */
    grade(extra: number): number {
        const { rect, icon, bounds } = this;
        const { width, height } = bounds;
        const slack = extra + ON_EDGE;
        if (rect.left >= -slack && rect.top >= -slack && rect.right <= width + slack && rect.bottom <= height + slack)
            return WHOLE;
        const beyondX = Math.max(-rect.right, rect.left - width) - bounds.overscan;
        const beyondY = Math.max(-rect.bottom, rect.top - height) - bounds.overscan;
        if (beyondX < extra && beyondY < extra) return CUT;
        if (this.hasIcon && Math.max(-icon.right, icon.left - width, -icon.bottom, icon.top - height) < extra) return CUT;
        const isNear = beyondX < 2 * (rect.right - rect.left) + NEAR_VIEW && beyondY < 2 * (rect.bottom - rect.top) + NEAR_VIEW;
        return isNear ? OUTSIDE : FAR_OUTSIDE;
    }

    /** The first rectangle of `keepClear` that is within `extra` pixels of the label, if any. */
    findKeptClear(extra: number): ScreenRect | null {
        const { keepClear } = this.bounds;
        for (let index = 0; index < keepClear.length; index++) {
            const clear = keepClear[index];
            if (IsWithin(this.rect, clear, extra) || (this.hasIcon && IsWithin(this.icon, clear, extra))) return clear;
        }
        return null;
    }

    /** The edge at which a waypoint waits. */
    edgeIn(boxes: Float32Array): number {
        const at = this.slot * BOX_SIZE;
        const side = EdgeAt(boxes[at + ANCHOR_X], this.bounds.width);
        if (side !== 0) return side < 0 ? LEFT_EDGE : RIGHT_EDGE;
        return boxes[at + ANCHOR_Y] < this.bounds.height / 2 ? TOP_EDGE : BOTTOM_EDGE;
    }

    private keepOnScreen(boxes: Float32Array, at: number, margin: number): void {
        const { rect, bounds } = this;
        const icon = this.hasIcon ? this.icon : rect;
        const isWaiting = !Number.isNaN(boxes[at + EDGE_ANGLE]);
        const edgeX = isWaiting ? EdgeAt(boxes[at + ANCHOR_X], bounds.width) : 0;
        const edgeY = isWaiting ? EdgeAt(boxes[at + ANCHOR_Y], bounds.height) : 0;
        const leastX = margin - Math.min(rect.left, icon.left);
        const leastY = margin - Math.min(rect.top, icon.top);
        const mostX = bounds.width - margin - Math.max(rect.right, icon.right);
        const mostY = bounds.height - margin - Math.max(rect.bottom, icon.bottom);
        let x = Clamp(edgeX * bounds.width, leastX, mostX);
        let y = Clamp(edgeY * bounds.height, leastY, mostY);
        if (edgeX !== 0) y = Clamp(y + boxes[at + SLIDE], leastY, mostY);
        else if (edgeY !== 0) x = Clamp(x + boxes[at + SLIDE], leastX, mostX);
        this.move(x, y);
    }
}

const Clamp = (value: number, least: number, most: number) => Math.max(Math.min(value, most), least);

function IsWithin(rect: Rect, { x, y, width, height }: ScreenRect, extra: number): boolean {
    return rect.left < x + width + extra && rect.right > x - extra && rect.top < y + height + extra && rect.bottom > y - extra;
}

/** -1 at the start of a side of the view, 1 at its end, and 0 between. */
function EdgeAt(position: number, length: number): number {
    if (position < ON_EDGE) return -1;
    return position > length - ON_EDGE ? 1 : 0;
}
