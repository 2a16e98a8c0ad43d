import type { Node } from "@babylonjs/core/node.js";
import { PoserOf } from "../../facing/runtime/billboard.js";

/** How much of a node shows for the current viewer, 0 to 1, given the billboards at and above it. */
export function OpacityOf(node: Node): number {
    let opacity = 1;
    for (let above: Node | null = node; above && opacity > 0; above = above.parent) opacity *= PoserOf(above)?.opacity() ?? 1;
    return opacity;
}
