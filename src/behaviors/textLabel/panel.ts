import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer } from "../../core/editing/behaviorDefinition.js";
import { TextLabelBehavior } from "./textLabelBehavior.js";
import { LONGEST_TEXT } from "./settings.js";

export function TextLabelOffers(node: TransformNode): Offer[] {
    const add = () => {
        const text = node.name.slice(0, LONGEST_TEXT);
        node.addBehavior(new TextLabelBehavior({ text, placements: ["top"], gap: 4, worldOffset: ToTopOf(node) }));
    };
    return [{ label: "Show its name", help: "Writes the node's name over it, as a text label.", add }];
}

/** From a node's pivot to the middle of the top of its meshes. */
function ToTopOf(node: TransformNode): Vector3 {
    const { min, max } = node.getHierarchyBoundingVectors();
    const top = new Vector3((min.x + max.x) / 2, max.y, (min.z + max.z) / 2);
    return min.y <= max.y ? top.subtract(node.getAbsolutePivotPoint()) : Vector3.Zero();
}
