import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { WidthOf } from "../../core/editing/sizes.js";
import { TrailBehavior } from "./trailBehavior.js";

export function TrailOffers(node: TransformNode): Offer[] {
    const add = () => node.addBehavior(new TrailBehavior({ width: WidthOf(node) }));
    return [{ label: "Add trail", help: "Draws a ribbon behind the node whenever it moves.", add }];
}

export function TrailButtons(behavior: TrailBehavior): PanelItem[] {
    return [{ kind: "button", label: "Clear trail", press: () => behavior.clear() }];
}
