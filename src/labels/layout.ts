import {
    ANCHOR_X,
    ANCHOR_Y,
    BOX_SIZE,
    EDGE_X,
    EDGE_Y,
    HEIGHT,
    LEFT,
    MARGIN,
    PADDING,
    PLACED_LEFT,
    PLACED_TOP,
    TOP,
    WIDTH,
    WithRoom,
} from "./boxes.js";
import { Grid } from "./grid.js";
import { Order } from "./order.js";

// What becomes of a box. Anything from 0 up is the index, in `Placements`, of the place at which it shows.

/** It had no room. */
export const CROWDED = -1;
export const OUT_OF_VIEW = -2;
/** It has not been laid out before, or took no part last time. */
export const ABSENT = -3;

/** The rank of `priority: Infinity`. Lower priorities have higher ranks. */
export const NEVER_HIDDEN = 0;
export const NO_GROUP = -1;

/** For each of `Placements`, the shares of the rectangle's size that lie left of the anchor and above it. */
const SHARES_LEFT = new Float64Array([0, 0.5, 0.5, 1, 0, 1, 0, 1, 0]);
const SHARES_ABOVE = new Float64Array([0, 1, 0, 0.5, 0.5, 1, 1, 0, 0]);
const CENTER = 0;

/** Decides which boxes show and where: greedily, in order of priority. It knows no scene, and allocates only to grow. */
export class Layout {
    /** The extra pixels of room that a box needs to take a new place, so that a trembling camera changes nothing. */
    hysteresis = 3;
    width = 0.5;
    height = 0.5;
    /** How many pixels beyond the view still count as in it. */
    overscan = 0;

    boxes = new Float32Array(0);
    /** From the camera. */
    distances = new Float32Array(0);
    ranks = new Int32Array(0);
    groups = new Int32Array(0);
    /** The places that each box may take, as indices in `Placements`. */
    readonly choices: (readonly number[])[] = [];
    /** What became of each box last time, and after `run`, this time. */
    outcomes = new Int32Array(0);
    /** For a crowded box, one that is in its way. */
    obstacles = new Int32Array(0);

    /** The bits of `distances`, which sort as the numbers do. */
    private distanceKeys = new Int32Array(0);
    private standings = new Int32Array(0);
    private readonly order = new Order();
    private readonly grid = new Grid();

    /** Starts a layout of boxes with indices below `count`. */
    begin(count: number): void {
        this.order.clear(count);
        if (count <= this.outcomes.length) return;
        const known = this.outcomes.length;
        this.outcomes = WithRoom(this.outcomes, count).fill(ABSENT, known);
        this.boxes = WithRoom(this.boxes, count * BOX_SIZE);
        this.distances = WithRoom(this.distances, count);
        this.distanceKeys = new Int32Array(this.distances.buffer);
        this.ranks = WithRoom(this.ranks, count);
        this.groups = WithRoom(this.groups, count);
        this.obstacles = WithRoom(this.obstacles, count);
        this.standings = WithRoom(this.standings, count);
    }

    /** Lets a box take part. Its numbers must be filled in. */
    enter(index: number): void {
        this.order.add(index);
    }

    run(): void {
        const { order, grid, boxes, standings, ranks, outcomes } = this;
        let lowest = 0;
        let widths = 0;
        let heights = 0;
        for (let at = 0; at < order.count; at++) {
            const index = order.indices[at];
            standings[index] = 2 * ranks[index] + (outcomes[index] >= 0 ? 0 : 1);
            lowest = Math.max(lowest, standings[index]);
            widths += Math.min(boxes[index * BOX_SIZE + WIDTH] + boxes[index * BOX_SIZE + PADDING], this.width);
            heights += Math.min(boxes[index * BOX_SIZE + HEIGHT] + boxes[index * BOX_SIZE + PADDING], this.height);
        }
        order.sortBy(this.distanceKeys, 0x3fffffff);
        order.sortBy(standings, lowest);

        grid.width = this.width;
        grid.height = this.height;
        grid.cellWidth = widths / order.count;
        grid.cellHeight = heights / order.count;
        grid.clear();
        for (let at = 0; at < order.count; at++) {
            const index = order.indices[at];
            outcomes[index] = this.choose(index);
            if (outcomes[index] >= 0 && this.groups[index] !== NO_GROUP) grid.add(boxes, index);
        }
    }

    private choose(index: number): number {
        const choices = this.choices[index];
        const before = this.outcomes[index];
        const held = before >= 0 && choices.includes(before) ? before : -1;
        this.obstacles[index] = -1;
        if (held >= 0 && this.moveTo(index, held, this.hysteresis) && this.isFree(index, 0)) return held;

        const extra = before === ABSENT ? 0 : this.hysteresis;
        for (let at = 0; at < choices.length; at++)
            if (choices[at] !== held && this.moveTo(index, choices[at], 0) && this.isFree(index, extra)) return choices[at];
        if (this.obstacles[index] < 0) return OUT_OF_VIEW;
        if (this.ranks[index] !== NEVER_HIDDEN) return CROWDED;

        if (held >= 0 && this.moveTo(index, held, this.hysteresis)) return held;
        for (let at = 0; at < choices.length; at++) if (this.moveTo(index, choices[at], 0)) return choices[at];
        return OUT_OF_VIEW;
    }

    private isFree(index: number, extra: number): boolean {
        const obstacle = this.groups[index] === NO_GROUP ? -1 : this.grid.findObstacle(this.boxes, this.groups, index, extra);
        if (this.obstacles[index] < 0) this.obstacles[index] = obstacle;
        return obstacle < 0;
    }

    /** Puts a box at a place. @returns whether it is then in view, or within `extra` pixels of that */
    moveTo(index: number, place: number, extra: number): boolean {
        const { boxes } = this;
        const at = index * BOX_SIZE;
        const width = boxes[at + WIDTH];
        const height = boxes[at + HEIGHT];
        let left = place === CENTER ? boxes[at + LEFT] : boxes[at + ANCHOR_X] - width * SHARES_LEFT[place];
        let top = place === CENTER ? boxes[at + TOP] : boxes[at + ANCHOR_Y] - height * SHARES_ABOVE[place];
        const margin = boxes[at + MARGIN];
        if (margin >= 0) {
            left = Math.max(Math.min(left + boxes[at + EDGE_X] * this.width, this.width - margin - width), margin);
            top = Math.max(Math.min(top + boxes[at + EDGE_Y] * this.height, this.height - margin - height), margin);
        }
        boxes[at + PLACED_LEFT] = left;
        boxes[at + PLACED_TOP] = top;
        const reach = this.overscan + extra;
        return left < this.width + reach && left + width > -reach && top < this.height + reach && top + height > -reach;
    }
}
