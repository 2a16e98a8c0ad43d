import type { Node } from "@babylonjs/core/node.js";
import { Unwrap } from "../../babylon/state.js";
import type { BeamBehavior } from "../beam/beamBehavior.js";
import { BehaviorOf } from "../../core/saving/savedBehavior.js";
import { BillboardOf } from "../../facing/runtime/billboard.js";
import type { BillboardBehavior } from "./billboardBehavior.js";

/** The node's billboard, label, sprite or beam behaviour, or `null`. Tell them apart with `instanceof`. */
export function GetBillboard(node: Node): BillboardBehavior | BeamBehavior | null {
    return (BillboardOf(node) ? BehaviorOf(Unwrap(node)) : null) as BillboardBehavior | BeamBehavior | null;
}
