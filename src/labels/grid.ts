import { BOX_SIZE, HEIGHT, PADDING, PLACED_LEFT, PLACED_TOP, WIDTH, WithRoom } from "./boxes.js";

const MOST_CELLS_ALONG = 256;
const NONE = -1;
/** Rectangles that touch to within this many pixels do not overlap, whatever rounding has done to them. */
const SLACK = 1e-3;

/** The rectangles that have been placed so far, listed in each cell of the view that they reach. */
export class Grid {
    /** The mean size of what will be added, and the size of the view. Set them before `clear`. */
    cellWidth = 0.5;
    cellHeight = 0.5;
    width = 0.5;
    height = 0.5;
    private columns = 1;
    private rows = 1;
    private firstLinks = new Int32Array(0);
    /** Pairs of a box and the cell's next link. */
    private links = new Int32Array(0);
    private linkCount = 0;
    private left = 0;
    private right = 0;
    private top = 0;
    private bottom = 0;

    clear(): void {
        this.columns = Math.min(Math.ceil(this.width / this.cellWidth), MOST_CELLS_ALONG) || 1;
        this.rows = Math.min(Math.ceil(this.height / this.cellHeight), MOST_CELLS_ALONG) || 1;
        this.firstLinks = WithRoom(this.firstLinks, this.columns * this.rows).fill(NONE, 0, this.columns * this.rows);
        this.linkCount = 0;
    }

    add(boxes: Float32Array, index: number): void {
        this.findCells(boxes, index * BOX_SIZE, 0);
        const { firstLinks, columns, left, right, top, bottom } = this;
        const cellCount = (right - left + 1) * (bottom - top + 1);
        this.links = WithRoom(this.links, this.linkCount + 2 * cellCount);
        const { links } = this;
        for (let row = top; row <= bottom; row++) {
            for (let cell = row * columns + left; cell <= row * columns + right; cell++) {
                links[this.linkCount] = index;
                links[this.linkCount + 1] = firstLinks[cell];
                firstLinks[cell] = this.linkCount;
                this.linkCount += 2;
            }
        }
    }

    /** A box of the same group that is nearer to this one than the larger of their paddings plus `extra` pixels, or -1. */
    findObstacle(boxes: Float32Array, groups: Int32Array, index: number, extra: number): number {
        const at = index * BOX_SIZE;
        this.findCells(boxes, at, extra);
        const { firstLinks, links, columns, left, right, top, bottom } = this;
        const x = boxes[at + PLACED_LEFT];
        const y = boxes[at + PLACED_TOP];
        for (let row = top; row <= bottom; row++) {
            for (let cell = row * columns + left; cell <= row * columns + right; cell++) {
                for (let link = firstLinks[cell]; link !== NONE; link = links[link + 1]) {
                    const other = links[link] * BOX_SIZE;
                    const gap = Math.max(boxes[at + PADDING], boxes[other + PADDING]) + extra - SLACK;
                    const dx = boxes[other + PLACED_LEFT] - x;
                    const dy = boxes[other + PLACED_TOP] - y;
                    if (dx >= boxes[at + WIDTH] + gap || -dx >= boxes[other + WIDTH] + gap) continue;
                    if (dy >= boxes[at + HEIGHT] + gap || -dy >= boxes[other + HEIGHT] + gap) continue;
                    if (groups[links[link]] === groups[index]) return links[link];
                }
            }
        }
        return NONE;
    }

    private findCells(boxes: Float32Array, at: number, extra: number): void {
        const { columns, rows } = this;
        const reach = boxes[at + PADDING] + extra;
        const perX = columns / this.width;
        const perY = rows / this.height;
        const x = boxes[at + PLACED_LEFT];
        const y = boxes[at + PLACED_TOP];
        this.left = Math.min(Math.max((x - reach) * perX, 0), columns - 1) | 0;
        this.right = Math.min(Math.max((x + boxes[at + WIDTH] + reach) * perX, 0), columns - 1) | 0;
        this.top = Math.min(Math.max((y - reach) * perY, 0), rows - 1) | 0;
        this.bottom = Math.min(Math.max((y + boxes[at + HEIGHT] + reach) * perY, 0), rows - 1) | 0;
    }
}
