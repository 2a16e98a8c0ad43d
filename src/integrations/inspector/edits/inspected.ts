import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { Definitions } from "../../../behaviors/list.js";
import type { BehaviorDefinition, Changes } from "../../../core/editing/behaviorDefinition.js";
import { BehaviorsOf, type SavedBehavior } from "../../../core/saving/savedBehavior.js";
import type { Schema, Values } from "../../../settings/schema.js";

export interface Inspected {
    behavior: SavedBehavior;
    definition: BehaviorDefinition;
}

/** The node's behaviours with their definitions, the deciding one first. A newer copy of the kit may have added others. */
export function InspectedOn(node: Node): Inspected[] {
    const behaviors = BehaviorsOf(node);
    if (behaviors.length === 0) return [];
    return Definitions.flatMap((definition) => {
        const behavior = behaviors.find(({ _kitStore: store }) => store.schema.type === definition.Behavior._schema.type);
        return behavior ? [{ behavior, definition }] : [];
    });
}

/** Whether a setting has any effect, given the others. */
export function Applies({ hints }: BehaviorDefinition, name: string, values: Values, node: TransformNode): boolean {
    return hints[name].applies?.(values as never, node) ?? true;
}

/** Goes through the behaviour's own `set`, which a sprite and an app's subclass extend. */
export function SetOn(behavior: SavedBehavior, changes: Changes): void {
    (behavior as SavedBehavior & { set(changes: Changes): unknown }).set(changes);
}

/** "View plane" for "viewPlane". */
export function InWords(name: string): string {
    return name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** What a sentence calls a behaviour: "text label". */
export function NounFor({ title }: Schema): string {
    return InWords(title).toLowerCase();
}

/** "1 child", or "5,000 children". */
export function Counted(count: number, one: string, several = `${one}s`): string {
    return `${count.toLocaleString("en")} ${count === 1 ? one : several}`;
}
