import type { OverlayExtent } from "./extent.js";
import type { OverlayOrder } from "./order.js";

/** A search that has met this many neighbours gives up, and the depth buffer is cleared instead. */
const MOST_NEIGHBOURS = 256;

/** The solid overlays that share the depth buffer, from far to near. They are filed by squares across the view. */
export class Solids {
    private readonly bySquare = new Map<number, OverlayExtent[]>();
    /** At least four times the largest radius, so that whatever may touch an overlay is in the four squares round it. */
    private side = 0;
    private last: OverlayOrder | null = null;
    private thickest = 0;

    /** Whether depth alone puts one more over them all. */
    leaveRoomFor(order: OverlayOrder, extent: OverlayExtent): boolean {
        const { last } = this;
        if (last && (last.renderingGroupId !== order.renderingGroupId || last.alphaIndex !== order.alphaIndex)) return false;
        this.fit(extent);
        const half = this.side / 2;
        let met = 0;
        for (let corner = 0; corner < 4; corner++) {
            const key = this.keyAt(extent.x + (corner & 1 ? half : -half), extent.y + (corner & 2 ? half : -half));
            const others = this.bySquare.get(key) ?? [];
            for (let index = others.length - 1; index >= 0; index--) {
                if (others[index].depth - extent.depth >= extent.halfThickness + this.thickest) break;
                if (++met > MOST_NEIGHBOURS || others[index].mayCutInto(extent)) return false;
            }
        }
        return true;
    }

    add(order: OverlayOrder, extent: OverlayExtent): void {
        this.fit(extent);
        this.file(extent);
        this.last = order;
        this.thickest = Math.max(this.thickest, extent.halfThickness);
    }

    private fit({ radius }: OverlayExtent): void {
        if (!(4 * radius > this.side)) return;
        this.side = Math.max(4 * radius, 2 * this.side);
        const all = [...this.bySquare.values()].flat().sort((a, b) => b.depth - a.depth);
        this.bySquare.clear();
        for (const extent of all) this.file(extent);
    }

    private file(extent: OverlayExtent): void {
        const key = this.keyAt(extent.x, extent.y);
        const others = this.bySquare.get(key);
        if (others) others.push(extent);
        else this.bySquare.set(key, [extent]);
    }

    /** Far squares may share a key, which only adds neighbours. */
    private keyAt(x: number, y: number): number {
        return (Math.floor(x / this.side) & 0x7fff) | ((Math.floor(y / this.side) & 0x7fff) << 15);
    }
}
