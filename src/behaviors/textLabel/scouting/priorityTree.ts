import { MAX_DISTANCE, NORMAL, POSITION, PRIORITY, RECORD_SIZE, type ItemTable } from "../runtime/itemTable.js";

/** The items that a cell keeps for itself once it has children, and the most that it holds without. */
const KEPT = 8;
const MOST_IN_LEAF = 32;
/** From this level on, items are as good as piled on one point. They are shared out by their slots, and the cubes shrink no more. */
const PILED = 24;
/** A further root is at least this many times as large as the last. */
const ROOT_GROWTH = 4;

/** A cube of a set's space. It has the best of the items in it, and leaves the others to its children. */
export class Cell {
    /** The highest priority first. */
    slots: number[] = [];
    children: (Cell | undefined)[] | null = null;
    // What holds for every item that has been in the cell or below it.
    /** The least and then the greatest X, Y and Z of their normals. */
    readonly normals = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    maxDistance = 0;
    isUnruly = false;

    constructor(
        readonly x: number,
        readonly y: number,
        readonly z: number,
        readonly halfSide: number,
        readonly level: number
    ) {}
}

/** An octree of a set's items, in which the higher priorities are nearer to the root. */
export class PriorityTree {
    /** An item is under the first that holds its position. The later ones are for items that were added outside the first. */
    readonly roots: Cell[];

    constructor(
        private readonly table: ItemTable,
        slots: readonly number[]
    ) {
        const least = [Infinity, Infinity, Infinity];
        const most = [-Infinity, -Infinity, -Infinity];
        for (const slot of slots) {
            for (let axis = 0; axis < 3; axis++) {
                const position = table.records[slot * RECORD_SIZE + POSITION + axis];
                least[axis] = Math.min(least[axis], position);
                most[axis] = Math.max(most[axis], position);
            }
        }
        const [x, y, z] = least.map((low, axis) => low / 2 + most[axis] / 2);
        const halfSide = Math.max(most[0] - x, most[1] - y, most[2] - z, x - least[0], y - least[1], z - least[2]);
        this.roots = [new Cell(x, y, z, halfSide || 1, 0)];
        for (const slot of slots) this.add(slot);
    }

    /** The item must be in the table, and stay as it is there until it has been removed. */
    add(slot: number): void {
        this.sink(this.rootOf(slot), slot);
    }

    remove(slot: number): void {
        const path = [this.rootOf(slot)];
        for (let cell = path[0]; !cell.slots.includes(slot); path.push(cell)) cell = this.childFor(cell, slot);
        const cell = path.pop() as Cell;
        cell.slots.splice(cell.slots.indexOf(slot), 1);
        this.refill(cell);
        const siblings = path.at(-1)?.children;
        if (siblings && cell.slots.length === 0) siblings[siblings.indexOf(cell)] = undefined;
    }

    private rootOf(slot: number): Cell {
        const { roots } = this;
        const { records } = this.table;
        const { x, y, z } = roots[0];
        const at = slot * RECORD_SIZE + POSITION;
        const reach = Math.max(Math.abs(records[at] - x), Math.abs(records[at + 1] - y), Math.abs(records[at + 2] - z));
        for (const root of roots) if (reach <= root.halfSide) return root;
        roots.push(new Cell(x, y, z, ROOT_GROWTH * reach, 0));
        return roots[roots.length - 1];
    }

    /** Puts an item in a cell. In a cell with children, the worst item makes room, and sinks in its turn. */
    private sink(from: Cell, first: number): void {
        let cell = from;
        let slot = first;
        for (;;) {
            this.widen(cell, slot);
            const { slots, children } = cell;
            const staysHere = !children || slots.length < KEPT || this.priorityOf(slot) > this.priorityOf(slots[KEPT - 1]);
            if (staysHere) this.insert(slots, slot);
            if (!children || (staysHere && slots.length <= KEPT)) break;
            if (staysHere) slot = slots.pop() as number;
            cell = this.childFor(cell, slot);
        }
        if (cell.slots.length <= MOST_IN_LEAF) return;
        const others = cell.slots.slice(KEPT);
        cell.slots = cell.slots.slice(0, KEPT);
        cell.children = new Array<Cell | undefined>(8).fill(undefined);
        for (const other of others) this.sink(this.childFor(cell, other), other);
    }

    private insert(slots: number[], slot: number): void {
        const priority = this.priorityOf(slot);
        let index = slots.length;
        for (; index > 0 && this.priorityOf(slots[index - 1]) < priority; index--) slots[index] = slots[index - 1];
        slots[index] = slot;
    }

    /** Brings the best item of a cell's children up into it. */
    private refill({ slots, children }: Cell): void {
        let best: Cell | undefined;
        for (const child of children ?? [])
            if (child && (!best || this.priorityOf(child.slots[0]) > this.priorityOf(best.slots[0]))) best = child;
        if (!best || !children) return;
        slots.push(best.slots.shift() as number);
        this.refill(best);
        if (best.slots.length === 0) children[children.indexOf(best)] = undefined;
    }

    private childFor(cell: Cell, slot: number): Cell {
        const { records } = this.table;
        const { x, y, z, level } = cell;
        const children = cell.children as (Cell | undefined)[];
        const at = slot * RECORD_SIZE + POSITION;
        const octant =
            level < PILED
                ? (records[at] >= x ? 1 : 0) | (records[at + 1] >= y ? 2 : 0) | (records[at + 2] >= z ? 4 : 0)
                : (slot >> (3 * (level - PILED))) & 7;
        const known = children[octant];
        if (known) return known;
        const step = level < PILED ? cell.halfSide / 2 : 0;
        const toward = (bit: number) => (octant & bit ? step : -step);
        const child = new Cell(x + toward(1), y + toward(2), z + toward(4), cell.halfSide - step, level + 1);
        children[octant] = child;
        return child;
    }

    private widen(cell: Cell, slot: number): void {
        const { records, looks } = this.table;
        const { normals } = cell;
        const at = slot * RECORD_SIZE;
        for (let axis = 0; axis < 3; axis++) {
            const normal = records[at + NORMAL + axis];
            if (normal < normals[axis]) normals[axis] = normal;
            if (normal > normals[axis + 3]) normals[axis + 3] = normal;
        }
        if (records[at + MAX_DISTANCE] > cell.maxDistance) cell.maxDistance = records[at + MAX_DISTANCE];
        if (looks[slot]?.isUnruly) cell.isUnruly = true;
    }

    private priorityOf(slot: number): number {
        return this.table.records[slot * RECORD_SIZE + PRIORITY];
    }
}
