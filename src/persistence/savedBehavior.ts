import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { BillboardOf } from "../runtime/billboard.js";
import type { SettingsStore } from "../settings/store.js";
import type { Schema } from "../settings/table.js";

/** A behaviour of the kit, or of another copy of it, as saving and copying see it. */
export interface SavedBehavior extends Behavior<TransformNode> {
    readonly _store: SettingsStore;
    /** A detached behaviour with equal settings. */
    _copy(): SavedBehavior;
}

/** A class of behaviour that files may name. */
export interface BehaviorType {
    readonly schema: Schema;
    create(options: object): SavedBehavior;
}

export function IsSavedBehavior(behavior: object): behavior is SavedBehavior {
    return "_store" in behavior && "_copy" in behavior;
}

/** The node's behaviour, also if it was attached without `addBehavior`. */
export function BehaviorOf(node: Node): SavedBehavior | undefined {
    const listed = (node.behaviors as object[]).findLast((each) => IsSavedBehavior(each) && each.attachedNode);
    return (listed ?? BillboardOf(node)?.owner) as SavedBehavior | undefined;
}
