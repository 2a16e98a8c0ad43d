import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { SideTable } from "../../babylon/state.js";
import { BillboardOf } from "../../facing/runtime/billboard.js";
import type { Schema } from "../../settings/schema.js";
import type { SettingsStore } from "../../settings/store.js";

/** A behaviour of the kit, or of another copy of it, as saving and copying see it. */
export interface SavedBehavior extends Behavior<TransformNode> {
    readonly _store: SettingsStore;
    /** A detached behaviour with equal settings. */
    _copy(): SavedBehavior;
    /** Puts in the store whatever has changed without it. */
    _beforeSave?(): void;
}

/** A class of behaviour that files may name. */
export interface BehaviorClass<Instance extends SavedBehavior = SavedBehavior> {
    readonly _schema: Schema;
    readonly prototype: Instance;
    new (options?: object): Instance;
}

const NONE: readonly SavedBehavior[] = [];
const beside = new SideTable<Node, readonly SavedBehavior[]>("beside");

export function IsSavedBehavior(behavior: object): behavior is SavedBehavior {
    return "_store" in behavior && "_copy" in behavior;
}

/** The behaviour that decides how the node is shown, also if it was attached without `addBehavior`. */
export function BehaviorOf(node: Node): SavedBehavior | undefined {
    const listed = (node.behaviors as object[]).findLast(IsDeciding);
    return (listed ?? BillboardOf(node)?.owner) as SavedBehavior | undefined;
}

function IsDeciding(behavior: object): boolean {
    return IsSavedBehavior(behavior) && Boolean(behavior.attachedNode) && !behavior._store.schema.standsBeside;
}

/** The behaviours that only add something to the node, oldest first. */
export function BehaviorsBeside(node: Node): readonly SavedBehavior[] {
    return beside.get(node) ?? NONE;
}

export function SetBeside(node: Node, behavior: SavedBehavior, on: boolean): void {
    const list = BehaviorsBeside(node).filter((other) => other !== behavior);
    if (on) list.push(behavior);
    beside.set(node, list.length > 0 ? list : undefined);
}

/** All of the node's behaviours, the deciding one first. */
export function BehaviorsOf(node: Node): readonly SavedBehavior[] {
    const deciding = BehaviorOf(node);
    return deciding ? [deciding, ...BehaviorsBeside(node)] : BehaviorsBeside(node);
}

/** Whether a node can have only one of two behaviours: it has one that decides, and one of each other type. */
export function AreRivals(a: Schema, b: Schema): boolean {
    return a.standsBeside || b.standsBeside ? a.type === b.type : true;
}

/** The behaviour that one with this schema would replace. */
export function RivalOn(node: Node, schema: Schema): SavedBehavior | undefined {
    if (!schema.standsBeside) return BehaviorOf(node);
    return BehaviorsBeside(node).find((other) => AreRivals(schema, other._store.schema));
}
