import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { DefineWrapper } from "./layers.js";
import { PoseHooksOf } from "./poseLayer.js";

/** The methods of a node that read a world matrix, and then write the node or its geometry. */
const EDITS = ["setParent", "translate", "bakeCurrentTransformIntoVertices"];

export const EditLayer = DefineWrapper<TransformNode>("edit", EDITS, (node, call) => {
    const hooks = PoseHooksOf(node);
    return hooks ? hooks.edit(call) : call();
});
