import { BOX_SIZE, Fitted, IS_DIM, WithRoom } from "./boxes.js";
import type { Bounds, Rect, Spot } from "./spot.js";
import type { LabelTable } from "./table.js";

export const NONE = -1;
const MOST_CELLS_ALONG = 256;
const LEAST_CELL = 16;
/** Rectangles that touch to within this many pixels do not overlap, whatever rounding has done to them. */
const SLACK = 1e-3;
/** The most pixels of room that a label asks for because another is coming nearer. */
const MOST_APPROACH = 12;

// The numbers of a claim: a rectangle that a label has taken.
const LEFT = 0;
const TOP = 1;
const RIGHT = 2;
const BOTTOM = 3;
const PADDING = 4;
const DRIFT_X = 5;
const DRIFT_Y = 6;
const CHANGED_AT = 7;
const SHRINKAGE = 8;
const CLAIM_SIZE = 9;

/** What counts as being in a label's way. */
export class Search {
    /** Pixels on top of the larger of the two paddings. */
    extra = 0.5;
    countsPadding = true;
    /** Whether a label that is coming nearer counts as there already. */
    looksAhead = false;
    /** Labels that have had their place since before this time do not count. */
    since = -Infinity;
    /** Labels of a lower priority do not count, and those of this one only if they are in plain view or `countsDim` is true. */
    leastPriority = -Infinity;
    countsDim = true;

    set(extra: number, looksAhead = false, since = -Infinity): this {
        this.extra = extra;
        this.countsPadding = true;
        this.looksAhead = looksAhead;
        this.since = since;
        this.leastPriority = -Infinity;
        this.countsDim = true;
        return this;
    }

    from(leastPriority: number, countsDim: boolean): this {
        this.leastPriority = leastPriority;
        this.countsDim = countsDim;
        return this;
    }
}

/** The rectangles that labels have taken, listed in each cell of the view that they reach. */
export class Grid {
    /** Whether a label has been kept from room that a text has only lately given up. */
    hasWithheldRoom = false;
    private claims = new Float32Array(0);
    private owners = new Int32Array(0);
    private readonly groups: (string | null)[] = [];
    private count = 0;

    private columns = 1;
    private rows = 1;
    /** By cell, counted from the first of a label's group, and wrapped round by the mask. */
    private firstLinks = new Int32Array(0);
    private cellMask = 0;
    /** Pairs of a claim and the cell's next link. */
    private links = new Int32Array(0);
    private linkCount = 0;
    /** The cells that `findCells` gave. */
    private left = 0;
    private right = 0;
    private top = 0;
    private bottom = 0;

    constructor(
        private readonly table: LabelTable,
        private readonly bounds: Bounds
    ) {}

    /** @param cell about the size of the labels that may be added, of which there are `labelCount` */
    clear(cell: { width: number; height: number }, labelCount: number): void {
        const along = (length: number, size: number) =>
            Math.min(Math.ceil(length / Math.max(size, LEAST_CELL)), MOST_CELLS_ALONG);
        this.columns = along(this.bounds.width, cell.width) || 1;
        this.rows = along(this.bounds.height, cell.height) || 1;
        const size = 2 ** Math.ceil(Math.log2(Math.max(this.columns * this.rows, labelCount)));
        this.firstLinks = Fitted(this.firstLinks, size).fill(NONE, 0, size);
        this.cellMask = size - 1;
        this.linkCount = 0;
        this.count = 0;
        this.hasWithheldRoom = false;
    }

    add(spot: Spot): void {
        if (spot.group === null) return;
        if (spot.rect.right > spot.rect.left) this.addRect(spot, spot.rect);
        if (spot.hasIcon) this.addRect(spot, spot.icon);
    }

    /** The slot of another label of the same group that is in the way, or `NONE`. */
    findObstacle(spot: Spot, search: Search): number {
        if (spot.group === null) return NONE;
        const obstacle = spot.hasIcon ? this.findAt(spot, spot.icon, search) : NONE;
        return obstacle === NONE && spot.rect.right > spot.rect.left ? this.findAt(spot, spot.rect, search) : obstacle;
    }

    private addRect(spot: Spot, rect: Rect): void {
        const claim = this.count++;
        const at = claim * CLAIM_SIZE;
        this.claims = WithRoom(this.claims, at + CLAIM_SIZE);
        this.owners = WithRoom(this.owners, this.count);
        const { claims } = this;
        claims[at + LEFT] = rect.left;
        claims[at + TOP] = rect.top;
        claims[at + RIGHT] = rect.right;
        claims[at + BOTTOM] = rect.bottom;
        claims[at + PADDING] = spot.padding;
        claims[at + DRIFT_X] = spot.driftX;
        claims[at + DRIFT_Y] = spot.driftY;
        claims[at + CHANGED_AT] = spot.changedAt;
        claims[at + SHRINKAGE] = spot.shrinkage;
        this.owners[claim] = spot.slot;
        this.groups[claim] = spot.group;

        this.findCells(rect, spot.padding + spot.shrinkage);
        const { firstLinks, columns, left, right, top, bottom } = this;
        this.links = WithRoom(this.links, this.linkCount + 2 * (right - left + 1) * (bottom - top + 1));
        const { links } = this;
        for (let row = top; row <= bottom; row++) {
            for (let cell = row * columns + left; cell <= row * columns + right; cell++) {
                const list = (spot.firstCell + cell) & this.cellMask;
                links[this.linkCount] = claim;
                links[this.linkCount + 1] = firstLinks[list];
                firstLinks[list] = this.linkCount;
                this.linkCount += 2;
            }
        }
    }

    private findAt(spot: Spot, rect: Rect, search: Search): number {
        this.findCells(rect, spot.padding + spot.shrinkage + search.extra + (search.looksAhead ? MOST_APPROACH : 0));
        const { columns, left, right, top, bottom } = this;
        // In a crowd, the middle cell nearly always has the answer.
        const middle = ((top + bottom) >> 1) * columns + ((left + right) >> 1);
        let obstacle = this.findIn(middle, spot, rect, search);
        for (let row = top; row <= bottom && obstacle === NONE; row++) {
            for (let cell = row * columns + left; cell <= row * columns + right && obstacle === NONE; cell++)
                if (cell !== middle) obstacle = this.findIn(cell, spot, rect, search);
        }
        return obstacle;
    }

    private findIn(cell: number, spot: Spot, rect: Rect, search: Search): number {
        const { claims, links } = this;
        const approach = search.looksAhead ? MOST_APPROACH : 0;
        for (let link = this.firstLinks[(spot.firstCell + cell) & this.cellMask]; link !== NONE; link = links[link + 1]) {
            const claim = links[link];
            const at = claim * CLAIM_SIZE;
            let gap = search.extra - SLACK;
            if (search.countsPadding) gap += spot.padding > claims[at + PADDING] ? spot.padding : claims[at + PADDING];
            const below = claims[at + TOP] - rect.bottom - gap;
            const above = rect.top - claims[at + BOTTOM] - gap;
            // A label that takes a new place leaves room for either text to grow back.
            const regrowth = search.extra > 0 ? spot.shrinkage + claims[at + SHRINKAGE] : 0;
            const toRight = claims[at + LEFT] - rect.right - gap - regrowth;
            const toLeft = rect.left - claims[at + RIGHT] - gap - regrowth;
            if (below >= approach || above >= approach || toRight >= approach || toLeft >= approach) continue;
            const driftX = spot.driftX - claims[at + DRIFT_X];
            const driftY = spot.driftY - claims[at + DRIFT_Y];
            if (StaysOpen(below, driftY) || StaysOpen(above, -driftY) || StaysOpen(toRight, driftX) || StaysOpen(toLeft, -driftX))
                continue;
            if (claims[at + CHANGED_AT] < search.since || this.owners[claim] === spot.slot) continue;
            if (this.groups[claim] !== spot.group || !this.ranks(this.owners[claim], search)) continue;
            if (regrowth > 0 && Math.max(toRight, toLeft) + regrowth >= 0) this.hasWithheldRoom = true;
            return this.owners[claim];
        }
        return NONE;
    }

    private ranks(slot: number, { leastPriority, countsDim }: Search): boolean {
        if (leastPriority === -Infinity) return true;
        const { priorities, boxes } = this.table;
        return priorities[slot] === leastPriority
            ? countsDim || !boxes[slot * BOX_SIZE + IS_DIM]
            : priorities[slot] > leastPriority;
    }

    private findCells(rect: Rect, reach: number): void {
        const { columns, rows } = this;
        const perX = columns / this.bounds.width;
        const perY = rows / this.bounds.height;
        this.left = CellAt((rect.left - reach) * perX, columns);
        this.right = CellAt((rect.right + reach) * perX, columns);
        this.top = CellAt((rect.top - reach) * perY, rows);
        this.bottom = CellAt((rect.bottom + reach) * perY, rows);
    }
}

const StaysOpen = (room: number, closing: number) => room >= 0 && room >= closing;

/** What is beyond the view is in the cells at its edge. */
function CellAt(position: number, count: number): number {
    if (position >= count) return count - 1;
    return position > 0 ? position | 0 : 0;
}
