import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { BillboardBehavior } from "./billboardBehavior.js";
import type { BillboardOptions } from "./types.js";

/** Replaces a node's `billboardMode` by a behaviour that shows it in the same place and pose. */
export function ConvertBillboardMode(node: TransformNode): void {
    const look = node.computeWorldMatrix(true).clone();
    const behavior = new BillboardBehavior(OptionsFor(node.billboardMode));
    node.billboardMode = TransformNode.BILLBOARDMODE_NONE;
    // In a right-handed scene, the built-in mirrors the node.
    if (look.determinant() * node.computeWorldMatrix(true).determinant() < 0) node.scaling.x *= -1;
    node.addBehavior(behavior, true);
    if (look.determinant() === 0) return;
    MoveOriginTo(node, look);
    if (behavior.maxTurn === 0) {
        // The built-in mode only rolls, so the way that the node faces now must become its authored rotation.
        const [x, y, z] = node.scaling.asArray().map(Math.sign);
        const local = Matrix.Scaling(x, y, z).multiply(look).multiply(ToParent(node));
        node.rotationQuaternion = new Quaternion();
        local.decompose(undefined, node.rotationQuaternion);
    }

    // The built-in keeps the node's own rotation, so front and up are whichever model directions it shows as front and up.
    const toModel = node.computeWorldMatrix(true).multiply(Matrix.Invert(look));
    const [front, up] = [behavior.front, behavior.up].map((direction) => Tidy(Vector3.TransformNormal(direction, toModel)));
    const standsAlong = node.getDirection(behavior.up);
    behavior.set({ front, up });
    // A scale that turns the node upside down does so once more here.
    if (Vector3.TransformNormal(up, node.computeWorldMatrix(true)).dot(standsAlong) < 0) behavior.up = Tidy(up.negate());
    // With a pivot, turning has moved the origin.
    MoveOriginTo(node, look);
}

/** The built-in ignores the parents' rotation when it places a node. */
function MoveOriginTo(node: TransformNode, look: Matrix): void {
    const shift = look.getTranslation().subtract(node.computeWorldMatrix(true).getTranslation());
    if (shift.length() > 1e-6 * look.getTranslation().length())
        node.position.addInPlace(Vector3.TransformNormal(shift, ToParent(node)));
}

function ToParent({ parent }: TransformNode): Matrix {
    return parent ? Matrix.Invert(parent.getWorldMatrix()) : Matrix.Identity();
}

function OptionsFor(billboardMode: number): BillboardOptions {
    const has = (flag: number) => (billboardMode & flag) !== 0;
    const pitches = has(TransformNode.BILLBOARDMODE_X);
    const yaws = has(TransformNode.BILLBOARDMODE_Y);
    const usesPosition = has(TransformNode.BILLBOARDMODE_USE_POSITION);
    const options: BillboardOptions = {
        facing: usesPosition ? "position" : "viewPlane",
        rollWithCamera: has(TransformNode.BILLBOARDMODE_Z) && !usesPosition,
    };
    if (pitches === yaws) return pitches ? options : { ...options, maxTurn: 0 };
    if (yaws) return { ...options, mode: "cylindrical" };
    return { ...options, mode: "cylindrical", axis: Vector3.Right(), up: Vector3.Right() };
}

function Tidy(direction: Vector3): Vector3 {
    return Vector3.FromArray(
        direction
            .normalize()
            .asArray()
            .map((part) => Number(part.toFixed(5)) + 0)
    );
}
