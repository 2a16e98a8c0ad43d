// What the Inspector does to one node. `SceneEditor` makes each a step of undo.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SideTable } from "../../../babylon/state.js";
import type { BehaviorDefinition, Changes } from "../../../core/editing/behaviorDefinition.js";
import { RivalOn, type SavedBehavior } from "../../../core/saving/savedBehavior.js";
import { IsNode, SameValue } from "../../../settings/check.js";
import { InspectedOn, SetOn, type Inspected } from "./inspected.js";
import { PickValues, TakeOff, type BehaviorState } from "./snapshot.js";
import { DifferingTraits, FilterTraits, ReadTraits, SameTrait, WriteTraits, type Traits } from "./traits.js";

/** The traits that adding each behaviour changed. */
const additions = new SideTable<SavedBehavior, { before: Traits; after: Traits }>("additions");

/** @param add adds a behaviour of the definition's class */
export function AddBehavior(node: TransformNode, definition: BehaviorDefinition, add: () => void): void {
    const schema = definition.Behavior._schema;
    const rival = InspectedOn(node).find(({ behavior }) => behavior === RivalOn(node, schema));
    if (rival) RemoveBehavior(node, rival);
    const before = ReadTraits(node);
    add();
    const behavior = RivalOn(node, schema) as SavedBehavior;
    NoteAddition(node, behavior, before);
    definition.dress?.(behavior, node);
}

/** @param before the node's traits before the behaviour was added */
export function NoteAddition(node: TransformNode, behavior: SavedBehavior, before: Traits): void {
    const after = ReadTraits(node);
    additions.set(behavior, { before: DifferingTraits(before, after), after: DifferingTraits(after, before) });
}

/** The present values of the traits that adding the node's behaviours changed. */
export function AddedTraitsOf(node: TransformNode): Traits {
    const added = InspectedOn(node).map(({ behavior }) => additions.get(behavior)?.after ?? {});
    return FilterTraits(ReadTraits(node), (name) => added.some((traits) => name in traits));
}

/** What the behaviour's addition changed comes back, unless someone has changed it again since. */
export function RemoveBehavior(node: TransformNode, { behavior, definition }: Inspected): void {
    TakeOff(node, behavior);
    const addition = additions.get(behavior);
    const now = ReadTraits(node);
    if (addition)
        WriteTraits(
            node,
            FilterTraits(addition.before, (name) => SameTrait(name, now, addition.after))
        );
    definition.dress?.(null, node);
}

/** @throws if a value is invalid; nothing is then changed */
export function ChangeSettings(node: TransformNode, { behavior, definition }: Inspected, changes: Changes): void {
    SetOn(behavior, changes);
    if (behavior._kitStore.schema.files.some((name) => name in changes)) definition.dress?.(behavior, node);
}

/** The defaults of all settings but those that say what the behaviour shows or points at. */
export function ResetChanges({ behavior, definition }: Inspected): Changes {
    const { names, files, places, settings, defaults } = behavior._kitStore.schema;
    const values = behavior._kitStore.poll();
    const isKept = (name: string) => files.includes(name) || places.includes(name) || definition.hints[name].isContent;
    const differs = (name: string) => !SameValue(settings[name], values[name], defaults[name]);
    return PickValues(
        defaults,
        names.filter((name) => !isKept(name) && differs(name))
    );
}

/** Gives a node behaviours with the settings of these, and removes its others. A behaviour that it already has stays the same object. */
export function Imitate(node: TransformNode, models: readonly BehaviorState[]): void {
    for (const own of LeftOut(node, models)) RemoveBehavior(node, own);
    for (const model of models) {
        const own = InspectedOn(node).find(({ definition }) => definition === model.definition);
        if (own) ChangeSettings(node, own, ChangesToward(model, own.behavior, node));
        else AddBehavior(node, model.definition, () => AddCopy(node, model));
    }
}

/** The node's behaviours that `Imitate` removes. */
export function LeftOut(node: TransformNode, models: readonly BehaviorState[]): Inspected[] {
    return InspectedOn(node).filter((own) => !models.some(({ definition }) => definition === own.definition));
}

function AddCopy(node: TransformNode, model: BehaviorState): void {
    const copy = model.behavior._copy();
    const { schema } = copy._kitStore;
    // A point is held by reference, so the copy gets one of its own.
    SetOn(copy, Object.fromEntries(schema.places.map((name) => [name, copy._kitStore.values[name] ? null : undefined])));
    SetOn(copy, ChangesToward(model, copy, node));
    const turnsNode = "front" in schema.settings;
    if (turnsNode) node.billboardMode = 0;
    node.addBehavior(copy, true);
}

function ChangesToward({ values }: BehaviorState, behavior: SavedBehavior, node: TransformNode): Changes {
    const { names, settings } = behavior._kitStore.schema;
    const own = behavior._kitStore.poll();
    const changes: Changes = {};
    for (const name of names) {
        const value = settings[name].kind === "place" ? PlaceFor(node, values[name], own[name]) : values[name];
        if (value !== undefined && !SameValue(settings[name], value, own[name])) changes[name] = value;
    }
    return changes;
}

/** A node never points at itself, and keeps its own point if that is already in the right place. */
function PlaceFor(node: TransformNode, place: unknown, own: unknown): unknown {
    if (place === null || IsNode(place)) return place === node ? null : place;
    const point = new Vector3().copyFromFloats((place as Vector3).x, (place as Vector3).y, (place as Vector3).z);
    return own instanceof Vector3 && own.equals(point) ? own : point;
}
