import type { Node } from "@babylonjs/core/node.js";
import { AsListed, BehaviorsOf } from "../core/saving/savedBehavior.js";
import { BillboardOf } from "../facing/runtime/billboard.js";
import type { BeamBehavior } from "./beam/beamBehavior.js";
import type { BillboardBehavior } from "./billboard/billboardBehavior.js";

/**
 * The node's behaviour of this class or of a subclass of it, or `null`.
 * @example GetBehavior(rocket, TrailBehavior)?.clear();
 */
export function GetBehavior<T extends object>(node: Node | null, Class: abstract new (...args: never[]) => T): T | null {
    if (!node) return null;
    const behaviors: object[] = [...node.behaviors, ...BehaviorsOf(node)];
    // A node goes on listing a behaviour whose `detach` the app has called.
    const isAttached = (behavior: object) => (behavior as { attachedNode?: unknown }).attachedNode !== null;
    return behaviors.find((behavior): behavior is T => behavior instanceof Class && isAttached(behavior)) ?? null;
}

/** The node's billboard, label, sprite or beam behaviour, or `null`. Tell them apart with `instanceof`. */
export function GetBillboard(node: Node): BillboardBehavior | BeamBehavior | null {
    const owner = BillboardOf(node)?.owner;
    return owner ? (AsListed(node, owner) as BillboardBehavior | BeamBehavior) : null;
}
