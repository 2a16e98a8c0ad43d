import type { Node } from "@babylonjs/core/node.js";
import { BillboardOf } from "../runtime/adapter/nodes.js";
import type { BeamBehavior } from "./beamBehavior.js";
import type { BillboardBehavior } from "./billboardBehavior.js";
import { FacingBehavior } from "./facingBehavior.js";

/** The node's billboard or beam behaviour, or `null`. Tell the two apart with `instanceof`. */
export function GetBillboard(node: Node): BillboardBehavior | BeamBehavior | null {
    // While the scene loads, an added behaviour is listed but not yet attached.
    const added = node.behaviors.findLast((behavior) => behavior instanceof FacingBehavior && behavior._addedAt !== -1);
    return (added ?? BillboardOf(node)?.owner ?? null) as BillboardBehavior | BeamBehavior | null;
}
