import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { CarrierOf } from "../../../babylon/nodes.js";

const axes = new Matrix();
const turn = new Quaternion();
const scale = new Vector3();

/**
 * What takes a line of sight from the world to a node's authored space, under its parents as they are shown. A surface faces
 * away if its normal there has a positive dot product with the line, whatever the scale. It holds until the next call.
 */
export function ToAuthoredSpace(node: TransformNode): ArrayLike<number> {
    const rotation = node.rotationQuaternion ?? Quaternion.FromEulerVectorToRef(node.rotation, turn);
    Matrix.ComposeToRef(node.scaling.scaleToRef(node.scalingDeterminant, scale), rotation, Vector3.ZeroReadOnly, axes);
    const carrier = CarrierOf(node);
    if (node.parent) axes.multiplyToRef(node.parent.getWorldMatrix(), axes);
    if (carrier && carrier !== node.parent) axes.multiplyToRef(carrier.getWorldMatrix(), axes);
    return axes.setTranslationFromFloats(0, 0, 0).invert().m;
}
