import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsAbstractMesh } from "../../babylon/nodes.js";
import { Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import { PoserOf } from "../../facing/runtime/billboard.js";
import type { FacingSettings } from "../../settings/facingTypes.js";

/** What decides when an overlay, or one of its meshes, is drawn. */
export interface OverlayOrder {
    readonly isAfterPostProcesses: boolean;
    readonly renderingGroupId: number;
    readonly alphaIndex: number;
    readonly depth: number;
}

const point = new Vec();

/** Some behaviours can also be drawn last of all. */
type OverlayValues = Pick<FacingSettings, "enabled" | "overlay"> & { readonly afterPostProcesses?: boolean };

/** After the post-processes the scene's depth is gone, so whatever is drawn then is an overlay. */
export function IsOverlay({ enabled, overlay, afterPostProcesses }: OverlayValues): boolean {
    return enabled && (overlay || afterPostProcesses === true);
}

/** The nearest overlay billboard's node at or above a node. */
export function OverlayRootOf(node: Node): Node | null {
    for (let above: Node | null = node; above; above = above.parent) {
        const values = PoserOf(above)?.values;
        if (values && IsOverlay(values)) return above;
    }
    return null;
}

/** The orders of the overlays of one pass or one pick. That of a node without geometry takes a walk of its descendants. */
export class OverlayOrders {
    private readonly known = new Map<Node, OverlayOrder>();

    constructor(private readonly viewer: Viewer) {}

    of(root: Node): OverlayOrder {
        if (ChildrenOf(root).length === 0) return OrderOf(root, this.viewer);
        const order = this.known.get(root) ?? OrderOf(root, this.viewer);
        this.known.set(root, order);
        return order;
    }
}

/** A node without geometry goes by the highest values among its meshes. */
function OrderOf(root: Node, viewer: Viewer): OverlayOrder {
    const depth = DepthOf(point.readRow(root.getWorldMatrix().m, 3), viewer);
    const isAfterPostProcesses = (PoserOf(root)?.values as OverlayValues | undefined)?.afterPostProcesses === true;
    if (IsAbstractMesh(root) && root.subMeshes)
        return { isAfterPostProcesses, renderingGroupId: root.renderingGroupId, alphaIndex: root.alphaIndex, depth };
    const highest = (name: "renderingGroupId" | "alphaIndex") =>
        root.getChildMeshes().reduce((most, mesh: AbstractMesh) => Math.max(most, mesh[name]), -Number.MAX_VALUE);
    return { isAfterPostProcesses, renderingGroupId: highest("renderingGroupId"), alphaIndex: highest("alphaIndex"), depth };
}

/** Positive if `a` is drawn after `b`. */
export function CompareOrder(a: OverlayOrder, b: OverlayOrder): number {
    if (a.isAfterPostProcesses !== b.isAfterPostProcesses) return a.isAfterPostProcesses ? 1 : -1;
    return a.renderingGroupId - b.renderingGroupId || a.alphaIndex - b.alphaIndex || b.depth - a.depth;
}

export function DepthOf({ x, y, z }: Vec, { position, back }: Viewer): number {
    return (position.x - x) * back.x + (position.y - y) * back.y + (position.z - z) * back.z;
}
