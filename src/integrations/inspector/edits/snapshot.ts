import type { Material } from "@babylonjs/core/Materials/material.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { SourceOf } from "../../../babylon/nodes.js";
import type { Changes } from "../../../core/editing/behaviorDefinition.js";
import { IsUsable } from "../../../core/editing/ownMaterial.js";
import { DropDisposed, NodesIn } from "../../../core/saving/references.js";
import { AsListed, type SavedBehavior } from "../../../core/saving/savedBehavior.js";
import { IsNode, SameValue } from "../../../settings/check.js";
import type { StoreOwner } from "../../../settings/store.js";
import { InspectedOn, SetOn, type Inspected } from "./inspected.js";
import { DifferingTraits, ReadTraits, WriteTraits, type Traits } from "./traits.js";

/** One behaviour in a snapshot. It is the live object, so the app's references and observers outlast an undo. */
export interface BehaviorState extends Inspected {
    /** `"on"` and `"off"` put the behaviour on the node or take it off. `"edited"` only gives it the values. */
    readonly presence: "on" | "off" | "edited";
    readonly values: Changes;
    /** The saved values that it still waits for, such as a target that is not in the scene. */
    readonly carried: Changes;
}

/**
 * A node's behaviours, and what adding them may change on the node. A whole snapshot is what is copied, pasted and applied. A step
 * of undo keeps two that are narrowed to what differs, so that it leaves alone whatever the app has changed since.
 */
export interface Snapshot {
    readonly behaviors: readonly BehaviorState[];
    readonly traits: Traits;
    /** Of the mesh that the node is drawn with. */
    readonly material?: Material | null;
}

export function TakeSnapshot(node: TransformNode): Snapshot {
    const behaviors = InspectedOn(node).map(({ behavior, definition }): BehaviorState => {
        const store = behavior._kitStore;
        const values = definition.valuesToUndo?.(behavior) ?? store.poll();
        return { behavior, definition, presence: "on", values, carried: store.carried ?? {} };
    });
    return { behaviors, traits: ReadTraits(node), material: SourceOf(node)?.material };
}

/** The part of a whole snapshot that leads back to it from another. */
export function Narrow(snapshot: Snapshot, other: Snapshot): Snapshot {
    const gone = other.behaviors.filter(({ behavior }) => !StateOf(behavior, snapshot));
    const kept = snapshot.behaviors.flatMap((state) => {
        const otherState = StateOf(state.behavior, other);
        return otherState ? NarrowState(state, otherState) : [state];
    });
    return {
        behaviors: [...gone.map((state): BehaviorState => ({ ...state, presence: "off", values: {}, carried: {} })), ...kept],
        traits: DifferingTraits(snapshot.traits, other.traits),
        material: snapshot.material === other.material ? undefined : snapshot.material,
    };
}

function NarrowState(state: BehaviorState, other: BehaviorState): BehaviorState[] {
    const { names, settings } = state.behavior._kitStore.schema;
    const differing = names.filter((name) => !SameValue(settings[name], state.values[name], other.values[name]));
    const awaited = Object.keys(state.carried).filter((name) => !(name in other.carried));
    if (differing.length + awaited.length === 0) return [];
    return [
        {
            ...state,
            presence: "edited",
            values: PickValues(state.values, differing),
            carried: PickValues(state.carried, awaited),
        },
    ];
}

export function IsEmpty({ behaviors, traits, material }: Snapshot): boolean {
    return behaviors.length === 0 && Object.keys(traits).length === 0 && material === undefined;
}

/** One narrowed snapshot that does what restoring `first` and then `second` does. Both may only edit settings. */
export function Combine(first: Snapshot, second: Snapshot): Snapshot {
    const onlyFirst = first.behaviors.filter(({ behavior }) => !StateOf(behavior, second));
    const joined = second.behaviors.map((state) => {
        const earlier = StateOf(state.behavior, first);
        return { ...state, values: { ...earlier?.values, ...state.values }, carried: { ...earlier?.carried, ...state.carried } };
    });
    return {
        behaviors: [...onlyFirst, ...joined],
        traits: { ...first.traits, ...second.traits },
        material: second.material === undefined ? first.material : second.material,
    };
}

/** @throws if the values no longer go with those that the app has set since */
export function Restore(node: TransformNode, { behaviors, traits, material }: Snapshot): void {
    for (const { behavior, presence } of behaviors) if (presence === "off") TakeOff(node, behavior);
    WriteTraits(node, traits);
    for (const state of behaviors) if (state.presence !== "off") RestoreState(node, state);

    const source = SourceOf(node);
    if (!source || material === undefined) return;
    // A sheet's material goes with the sheet's last sprite, and is made again.
    if (IsUsable(material)) source.material = material;
    else for (const { behavior, definition } of InspectedOn(node)) definition.dress?.(behavior, node);
}

function RestoreState(node: TransformNode, { behavior, presence, values, carried }: BehaviorState): void {
    const store = behavior._kitStore;
    const isOnNode = behavior.attachedNode === node;
    if (!isOnNode && (presence === "edited" || behavior.attachedNode)) return;
    DropDisposed(store);
    SetOn(behavior, WithoutDisposed(PickValues(values, store.schema.names)));
    const waitsAgain = Object.keys(carried).length > 0;
    if (waitsAgain) store.carried = { ...store.carried, ...carried };
    if (!isOnNode) node.addBehavior(behavior, true);
    else if (waitsAgain) (behavior as SavedBehavior & StoreOwner)._onSettingsChanged(store.values);
}

export function TakeOff(node: TransformNode, behavior: SavedBehavior): void {
    if (behavior.attachedNode !== node) return;
    node.removeBehavior(AsListed(node, behavior));
    // One that was attached without `addBehavior` is not listed.
    behavior.detach();
}

/** The nodes that a snapshot keeps alive. */
export function NodesHeldBy({ behaviors }: Snapshot): Node[] {
    return behaviors.flatMap(({ behavior: { _kitStore: store }, values }) => [
        ...NodesIn(store.schema, values),
        ...NodesIn(store.schema, store.values),
    ]);
}

/** The snapshot, with the places that have been disposed of unset. */
export function ForgetDisposed(snapshot: Snapshot): Snapshot {
    if (!NodesHeldBy(snapshot).some((node) => node.isDisposed())) return snapshot;
    for (const { behavior } of snapshot.behaviors) DropDisposed(behavior._kitStore);
    return { ...snapshot, behaviors: snapshot.behaviors.map((state) => ({ ...state, values: WithoutDisposed(state.values) })) };
}

function WithoutDisposed(values: Changes): Changes {
    const isDisposed = (value: unknown) => IsNode(value) && value.isDisposed();
    return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, isDisposed(value) ? null : value]));
}

function StateOf(behavior: SavedBehavior, { behaviors }: Snapshot): BehaviorState | undefined {
    return behaviors.find((state) => state.behavior === behavior);
}

export function PickValues(values: Changes, names: readonly string[]): Changes {
    return Object.fromEntries(names.filter((name) => name in values).map((name) => [name, values[name]]));
}
