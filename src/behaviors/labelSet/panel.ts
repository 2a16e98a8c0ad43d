import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsAbstractMesh } from "../../babylon/nodes.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { LONGEST_TEXT } from "../textLabel/settings.js";
import { LabelSetBehavior } from "./labelSetBehavior.js";

export function LabelSetOffers(node: TransformNode): Offer[] {
    if (node.getChildTransformNodes(true).length === 0) return [];
    const add = () => {
        const toNode = Matrix.Invert(node.computeWorldMatrix(true));
        const items = node.getChildTransformNodes(true).map((child) => ({
            text: child.name.slice(0, LONGEST_TEXT),
            position: Vector3.TransformCoordinates(MiddleOf(child), toNode),
        }));
        node.addBehavior(new LabelSetBehavior({ items, icon: "dot", iconSize: 8, gap: 2, placements: ["right", "left", "top"] }));
    };
    return [{ label: "Name its children", help: "Adds a label set with the name of each child, where that is now.", add }];
}

function MiddleOf(node: TransformNode): Vector3 {
    node.computeWorldMatrix(true);
    return IsAbstractMesh(node) ? node.getBoundingInfo().boundingBox.centerWorld : node.getAbsolutePosition();
}

export function CountItems({ items, shownItems }: LabelSetBehavior): PanelItem[] {
    return [{ kind: "message", intent: "info", title: "Items shown", message: `${shownItems.length} of ${items.length} items.` }];
}
