import { Vec } from "../../../facing/vec.js";
import type { View } from "../../label/views/view.js";
import type { SharedStyle } from "../runtime/look.js";
import { JUST_BEHIND, type Carrier } from "../runtime/projection.js";
import type { Cell, PriorityTree } from "./priorityTree.js";

export const NO_ITEM = -1;
const HIDDEN = -1;

const sight = new Vec();
const look = new Vec();

/** A walk through the cells of a tree that a view may see, from coarse to fine. It goes on in the next frame where it has stopped. */
export class Walk {
    private queue: Cell[] = [];
    private head = 0;
    private slots: readonly number[] = [];
    private position = 0;

    /**
     * @param leastSize the children of a cell that covers fewer pixels than this are passed over
     * @param margin how far beyond the view an anchor may be, as a share of the view's longer side
     */
    constructor(
        private readonly view: View,
        private readonly carrier: Carrier,
        private readonly leastSize: number,
        private readonly margin: number
    ) {}

    start({ roots }: PriorityTree): void {
        this.queue = roots.slice();
        this.head = 0;
        this.slots = [];
    }

    /** @returns the slot of the next item, or `NO_ITEM` at the end */
    next(style: SharedStyle): number {
        const { queue } = this;
        while (this.position >= this.slots.length) {
            if (this.head === queue.length) return NO_ITEM;
            const cell = queue[this.head++];
            const size = this.sizeOf(cell, style);
            if (size === HIDDEN) continue;
            this.slots = cell.slots;
            this.position = 0;
            if (cell.children && size >= this.leastSize) for (const child of cell.children) if (child) queue.push(child);
        }
        return this.slots[this.position++];
    }

    /** The pixels that a cell's side covers, or `HIDDEN` if none of its items can be seen. */
    private sizeOf(cell: Cell, style: SharedStyle): number {
        const { viewer, screen, layout } = this.view;
        const { world } = this.carrier;
        const halfSide = cell.halfSide * this.carrier.largestScale;
        const radius = Math.sqrt(3) * halfSide;
        sight.set(cell.x, cell.y, cell.z).moveBy(world).add(style.values.worldOffset).difference(sight, viewer.position);
        const depth = -sight.dot(viewer.back);
        const size = (2 * halfSide) / (viewer.pixelHeight * (viewer.parallel ? 1 : Math.max(sight.length(), radius)));
        if (sight.length() - radius > cell.maxDistance + (cell.isUnruly ? Infinity : 0)) return HIDDEN;
        if (cell.isUnruly || style.rules.margin >= 0) return size;
        if (depth + radius < viewer.near || depth - radius > screen.far) return HIDDEN;

        const margin = this.margin * Math.max(viewer.width, viewer.height) + style.reach + layout.bounds.overscan;
        const spread = viewer.parallel ? 1 : depth + radius;
        const reachX = (Math.max(screen.centreX, viewer.width - screen.centreX) + margin) * viewer.pixelWidth * spread;
        const reachY = (Math.max(screen.centreY, viewer.height - screen.centreY) + margin) * viewer.pixelHeight * spread;
        if (Math.abs(sight.dot(viewer.right)) - radius > reachX || Math.abs(sight.dot(viewer.up)) - radius > reachY)
            return HIDDEN;
        return style.rules.occludedOpacity === 0 && this.facesAway(cell) ? HIDDEN : size;
    }

    /** Whether every normal in a cell points well away from the camera. `sight` must lead to the cell's centre. */
    private facesAway({ normals, halfSide }: Cell): boolean {
        const { parallel, back } = this.view.viewer;
        (parallel ? look.copy(back).scale(-1) : look.copy(sight)).turnBy(this.carrier.toAuthored);
        const length = look.length();
        // The lines of sight to the items differ from that to the centre by at most this much, as unit vectors.
        const spread = parallel ? 0 : (2 * Math.sqrt(3) * halfSide) / length;
        const leastAway =
            Math.min(look.x * normals[0], look.x * normals[3]) +
            Math.min(look.y * normals[1], look.y * normals[4]) +
            Math.min(look.z * normals[2], look.z * normals[5]);
        return leastAway / length - spread > JUST_BEHIND;
    }
}
