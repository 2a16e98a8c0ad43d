import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { SideTable, Unwrap } from "../../babylon/state.js";
import type { EmbeddedFile } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";
import type { SettingsStore } from "../../settings/store.js";
import type { EntryPart } from "./entry.js";

/** A behaviour of the kit, or of another copy of it, as saving and copying see it. */
export interface SavedBehavior extends Behavior<TransformNode> {
    readonly _kitStore: SettingsStore;
    /** A detached behaviour with equal settings. */
    _copy(): SavedBehavior;
    readonly attachedNode: TransformNode | null;
    /** Adds to its saved part whatever its settings do not hold. @param files gets the files that it embeds there */
    _finishSaving?(part: EntryPart, files: EmbeddedFile[]): void;
}

/** A class of behaviour that files may name. */
export interface BehaviorClass<Instance extends SavedBehavior = SavedBehavior> {
    readonly _schema: Schema;
    /**
     * The subclass to make in its stead, once the app has imported that.
     * @internal
     */
    _published?: BehaviorClass<Instance>;
    readonly prototype: Instance;
    new (options?: object): Instance;
}

const NONE: readonly SavedBehavior[] = [];
/** Each node's behaviours of the kit, however they were attached. The deciding one is first, and then the oldest. */
const records = new SideTable<Node, readonly SavedBehavior[]>("behaviors");

export function RecordBehavior(node: Node, behavior: SavedBehavior, isOn: boolean): void {
    const others = BehaviorsOf(node).filter((other) => other !== behavior);
    if (!isOn) records.set(node, others.length > 0 ? others : undefined);
    else if (behavior._kitStore.schema.standsBeside) records.set(node, others.concat(behavior));
    else records.set(node, [behavior].concat(others));
}

/** All of the node's behaviours, the deciding one first. */
export function BehaviorsOf(node: Node): readonly SavedBehavior[] {
    return records.get(node) ?? NONE;
}

/** The behaviour that decides how the node is shown. */
export function BehaviorOf(node: Node): SavedBehavior | undefined {
    const first = BehaviorsOf(node).at(0);
    return first?._kitStore.schema.standsBeside ? undefined : first;
}

/** The behaviour as the node lists it, which under Vue may be a proxy. `removeBehavior` knows it by no other form. */
export function AsListed<T extends object>(node: Node, behavior: T): T {
    return ((node.behaviors as object[]).find((listed) => Unwrap(listed) === behavior) ?? behavior) as T;
}

/** Whether a node can have only one of two behaviours: it has one that decides, and one of each other type. */
function AreRivals(a: Schema, b: Schema): boolean {
    return a.standsBeside || b.standsBeside ? a.type === b.type : true;
}

/** The behaviour that one with this schema would replace. */
export function RivalOn(node: Node, schema: Schema): SavedBehavior | undefined {
    return BehaviorsOf(node).find((other) => AreRivals(schema, other._kitStore.schema));
}
