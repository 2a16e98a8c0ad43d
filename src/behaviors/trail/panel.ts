import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { TrailBehavior } from "./trailBehavior.js";

export function TrailOffers(node: TransformNode): Offer[] {
    const add = () => node.addBehavior(new TrailBehavior({ width: WidthFor(node) }));
    return [{ label: "Add trail", help: "Draws a ribbon behind the node whenever it moves.", add }];
}

export function TrailButtons(behavior: TrailBehavior): PanelItem[] {
    return [{ kind: "button", label: "Clear trail", press: () => behavior.clear() }];
}

/** The middle one of the three sizes of the node's meshes, or the default if it has none. */
function WidthFor(node: TransformNode): number | undefined {
    const { min, max } = node.getHierarchyBoundingVectors();
    const sizes = max.subtract(min).asArray();
    const [, middle] = sizes.sort((a, b) => a - b);
    return middle > 0 && middle < Infinity ? Number(middle.toPrecision(2)) : undefined;
}
