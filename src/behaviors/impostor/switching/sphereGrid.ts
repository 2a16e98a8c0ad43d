import { SCALE, SPHERE_SIZE, type Switch } from "./switch.js";

const COPIES_PER_CELL = 8;

/** Finds the copies near a camera in time that follows their number, however many others there are. */
export class SphereGrid {
    private readonly minimum = [Infinity, Infinity, Infinity];
    private readonly cells: number[];
    private readonly cellSize: number;
    private readonly largestScale: number = 0;
    /** The copies, cell by cell, and where each cell starts among them. */
    private readonly sorted: Int32Array;
    private readonly starts: Int32Array;

    constructor(readonly spheres: Float64Array) {
        const count = spheres.length / SPHERE_SIZE;
        const maximum = [-Infinity, -Infinity, -Infinity];
        for (let at = 0; at < spheres.length; at += SPHERE_SIZE) {
            if (!Number.isFinite(spheres[at] + spheres[at + 1] + spheres[at + 2] + spheres[at + SCALE])) continue;
            for (let axis = 0; axis < 3; axis++) {
                this.minimum[axis] = Math.min(this.minimum[axis], spheres[at + axis]);
                maximum[axis] = Math.max(maximum[axis], spheres[at + axis]);
            }
            this.largestScale = Math.max(this.largestScale, spheres[at + SCALE]);
        }
        const sides = maximum.map((most, axis) => Math.max(most - this.minimum[axis], 0));
        const cellsAt = (size: number) => sides.map((side) => Math.floor(side / size) + 1);
        const total = (cells: number[]) => cells[0] * cells[1] * cells[2];
        let size = Math.max(...sides) / count || 1;
        while (total(cellsAt(size)) > Math.max(count / COPIES_PER_CELL, 1)) size *= 1.25;
        this.cellSize = size;
        this.cells = cellsAt(size);

        const starts = new Int32Array(total(this.cells) + 1);
        this.starts = starts;
        const cellOf = (at: number) =>
            this.cellAt(this.along(0, spheres[at]), this.along(1, spheres[at + 1]), this.along(2, spheres[at + 2]));
        for (let index = 0; index < count; index++) starts[cellOf(index * SPHERE_SIZE)]++;
        for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
        this.sorted = new Int32Array(count);
        for (let index = count - 1; index >= 0; index--) {
            const cell = cellOf(index * SPHERE_SIZE);
            starts[cell]--;
            this.sorted[starts[cell]] = index;
        }
    }

    /** Visits each copy that is at least partly a mesh, with its mesh's share of the pixels. */
    forEachNear(rule: Switch, visit: (index: number, meshShare: number) => void): void {
        const { spheres, sorted, starts } = this;
        const reach = rule.reachOf(this.largestScale);
        if (reach <= 0) return;
        const camera = rule.camera.asArray();
        const [from, to] = [-reach, reach].map((offset) => camera.map((value, axis) => this.along(axis, value + offset)));
        for (let z = from[2]; z <= to[2]; z++) {
            for (let y = from[1]; y <= to[1]; y++) {
                const end = starts[this.cellAt(to[0], y, z) + 1];
                for (let at = starts[this.cellAt(from[0], y, z)]; at < end; at++) {
                    const sphere = sorted[at] * SPHERE_SIZE;
                    const away = rule.distanceOf(spheres, sphere);
                    const meshShare = rule.meshShareAt(away, spheres[sphere + SCALE]) * rule.shownAt(away);
                    if (meshShare > 0) visit(sorted[at], meshShare);
                }
            }
        }
    }

    private along(axis: number, value: number): number {
        return Math.min(Math.max(Math.floor((value - this.minimum[axis]) / this.cellSize), 0), this.cells[axis] - 1) || 0;
    }

    private cellAt(x: number, y: number, z: number): number {
        return (z * this.cells[1] + y) * this.cells[0] + x;
    }
}
