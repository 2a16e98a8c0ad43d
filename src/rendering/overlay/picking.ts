import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Picker, PickPredicate, PickQuery } from "../../babylon/overrides/pick.js";
import { CountLeading } from "../../babylon/state.js";
import type { Viewer } from "../../facing/viewer.js";
import { CompareOrder, OverlayOrders, OverlayRootOf } from "./order.js";

/** Picks what is drawn on top. Babylon gives the nearest hit, so whatever is hit and drawn over that one gets a turn. */
export function PickTopmost({ predicate, isMultiple, testsBoxesOnly }: PickQuery, next: Picker, viewer: Viewer): PickingInfo[] {
    const orders = new OverlayOrders(viewer);
    if (isMultiple) return next(predicate).sort((a, b) => Covering(b.pickedMesh, a.pickedMesh, orders));
    const findOver = (below: AbstractMesh | null, wantsAll?: boolean) =>
        next((mesh, index) => Covering(mesh, below, orders) > 0 && predicate(mesh, index), wantsAll).filter(({ hit }) => hit);

    const [nearest] = findOver(null) as [PickingInfo?];
    if (!nearest) return next(predicate);
    if (testsBoxesOnly) return [FindHighestBox(nearest, predicate, next, orders)];
    const over = findOver(nearest.pickedMesh, true).map(({ pickedMesh }) => pickedMesh);
    if (over.length === 0) return [nearest];
    const highest = over.reduce((best, mesh) => (Covering(mesh, best, orders) > 0 ? mesh : best));
    // Among those that are as high, depth decides.
    const rivals = new Set(over.filter((mesh) => Covering(highest, mesh, orders) <= 0));
    return next((mesh, index) => rivals.has(mesh) && predicate(mesh, index));
}

/** Babylon has no picker that gives every box that is hit. So this halves the meshes over the nearest, until it has the highest hit. */
function FindHighestBox(nearest: PickingInfo, predicate: PickPredicate, next: Picker, orders: OverlayOrders): PickingInfo {
    const rivals: AbstractMesh[] = [];
    next((mesh) => {
        if (Covering(mesh, nearest.pickedMesh, orders) > 0) rivals.push(mesh);
        return false;
    });
    rivals.sort((a, b) => Covering(b, a, orders));
    const findFrom = (lowest: AbstractMesh) =>
        next((mesh, index) => Covering(mesh, lowest, orders) >= 0 && predicate(mesh, index)).find(({ hit }) => hit);
    const highest = rivals.at(CountLeading(rivals, (rival) => !findFrom(rival)));
    return (highest && findFrom(highest)) ?? nearest;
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
