import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Picker, PickPredicate, PickQuery } from "../../babylon/overrides/pick.js";
import type { Viewer } from "../../facing/viewer.js";
import { CompareOrder, OverlayOrders, OverlayRootOf } from "./order.js";

/** Picks what is drawn on top. Babylon gives the nearest hit, so whatever is drawn over that one gets a turn, until nothing is. */
export function PickTopmost({ predicate, isMultiple }: PickQuery, next: Picker, viewer: Viewer): PickingInfo[] {
    const orders = new OverlayOrders(viewer);
    if (isMultiple) return next(predicate).sort((a, b) => Covering(b.pickedMesh, a.pickedMesh, orders));
    const find = (test: PickPredicate) =>
        next((mesh, index) => test(mesh, index) && predicate(mesh, index)).find(({ hit }) => hit);
    /** The meshes that have had a turn in the last search. */
    let rivals = new Set<AbstractMesh>();
    const findOver = (below: AbstractMesh | null) => {
        rivals = new Set();
        return find((mesh) => Covering(mesh, below, orders) > 0 && Boolean(rivals.add(mesh)));
    };
    let top = findOver(null);
    if (!top) return next(predicate);
    for (let hit = findOver(top.pickedMesh); hit; hit = findOver(top.pickedMesh)) top = FindHighest(hit, rivals, orders, find);
    return [top];
}

/** In a pile, each turn would rise by only one. This halves the rivals instead, until it has the highest that is hit. */
function FindHighest(
    first: PickingInfo,
    rivals: ReadonlySet<AbstractMesh>,
    orders: OverlayOrders,
    find: (test: PickPredicate) => PickingInfo | undefined
): PickingInfo {
    const sorted = [...rivals].sort((a, b) => Covering(a, b, orders));
    // Meshes between which depth decides share a height.
    const heights = new Map<AbstractMesh | null, number>();
    let most = 0;
    sorted.forEach((mesh, index) =>
        heights.set(mesh, index > 0 && Covering(mesh, sorted[index - 1], orders) > 0 ? ++most : most)
    );
    let top = first;
    for (let least = heights.get(top.pickedMesh) ?? most; least < most;) {
        const middle = Math.ceil((least + most) / 2);
        const hit = find((mesh) => (heights.get(mesh) ?? -1) >= middle);
        if (hit) [top, least] = [hit, heights.get(hit.pickedMesh) ?? most];
        else most = middle - 1;
    }
    return top;
}

/** Positive if `a` is drawn over `b` however far it is, negative for the reverse, and 0 if depth decides. */
function Covering(a: AbstractMesh | null, b: AbstractMesh | null, orders: OverlayOrders): number {
    const rootA = a && OverlayRootOf(a);
    const rootB = b && OverlayRootOf(b);
    if (!a || !b || !rootA || !rootB) return Number(rootA !== null) - Number(rootB !== null);
    if (rootA !== rootB) return CompareOrder(orders.of(rootA), orders.of(rootB)) || rootA.uniqueId - rootB.uniqueId;
    const areBlended = [a, b].every((mesh) => mesh.material?.needAlphaBlendingForMesh(mesh));
    return a.renderingGroupId - b.renderingGroupId || (areBlended ? a.alphaIndex - b.alphaIndex : 0);
}
