import type { Node } from "@babylonjs/core/node.js";
import { BillboardOf } from "./adapter/nodes.js";

/** How much of a node shows, 0 to 1, given the billboards at and above it. */
export function FadeOf(node: Node): number {
    let fade = 1;
    for (let above: Node | null = node; above && fade > 0; above = above.parent) fade *= BillboardOf(above)?.fade() ?? 1;
    return fade;
}

/** The nearest overlay billboard's node at or above a node. */
export function OverlayOf(node: Node): Node | null {
    for (let above: Node | null = node; above; above = above.parent) {
        const values = BillboardOf(above)?.poser.values;
        if (values?.overlay && values.enabled) return above;
    }
    return null;
}
