import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { AuthoredAxesToRef } from "../../runtime/authored.js";

const matrix = new Matrix();

/**
 * What takes a line of sight from the world to a node's authored space. A surface faces away if its normal there has a
 * positive dot product with the line, whatever the node's scale. It holds until the next call.
 */
export function ToAuthoredSpace(node: TransformNode): ArrayLike<number> {
    return AuthoredAxesToRef(node, matrix).invert().m;
}
