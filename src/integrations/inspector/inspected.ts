import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { BehaviorsOf, type SavedBehavior } from "../../core/saving/savedBehavior.js";
import { Definitions } from "../../behaviors/list.js";
import type { Values } from "../../settings/schema.js";

export interface Inspected {
    behavior: SavedBehavior;
    definition: BehaviorDefinition;
}

/** The node's behaviours with their definitions, the deciding one first. A newer copy of the kit may have added others. */
export function InspectedOn(node: Node): Inspected[] {
    return BehaviorsOf(node).flatMap((behavior) => {
        const definition = Definitions.find(({ Behavior }) => Behavior._schema.type === behavior._kitStore.schema.type);
        return definition ? [{ behavior, definition }] : [];
    });
}

/** Whether a setting has any effect, given the others. */
export function Applies({ hints }: BehaviorDefinition, name: string, values: Values, node: TransformNode): boolean {
    return hints[name].applies?.(values as never, node) ?? true;
}
