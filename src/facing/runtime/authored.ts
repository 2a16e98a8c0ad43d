import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { CarrierOf, IsMirrored, IsTransformNode, LocalMatrixOf } from "../../babylon/nodes.js";
import { IsPosedOrBelowPosed } from "../../babylon/overrides/pose.js";
import type { Authored } from "../prepare.js";
import { Vec } from "../vec.js";

// Babylon's TmpVectors are no use here: its own methods hold values in them across calls that end up in the kit.
const scratchMatrix = new Matrix();
const scratchRotation = new Quaternion();
const scratchScale = new Vector3();
const row = new Vec();

/** Fills `authored` from a node whose world matrix is `world`. */
export function ReadAuthored(node: TransformNode, world: Matrix, authored: Authored): void {
    const { scaling, scalingDeterminant, parent } = node;
    const local = LocalMatrixOf(node).m;
    const values = world.m;
    for (let index = 0; index < 16; index++) authored.world[index] = values[index];
    authored.ownSize.set(row.readRow(local, 0).length(), row.readRow(local, 1).length(), row.readRow(local, 2).length());
    // The scaling determinant is Babylon's way to undo a bone's mirror, so it belongs with the parents.
    authored.flips.set(scaling.x < 0 ? -1 : 1, scaling.y < 0 ? -1 : 1, scaling.z < 0 ? -1 : 1);
    if (!authored.inferMirrored()) authored.mirrored = (parent !== null && IsMirrored(parent)) !== scalingDeterminant < 0;
    ReadPivot(node, authored.pivot);
}

export function ReadPivot(node: TransformNode, pivot: Vec): void {
    if (node.isUsingPivotMatrix()) pivot.readRow(node.getPivotMatrix().invertToRef(scratchMatrix).m, 3);
    else pivot.set(0, 0, 0);
}

/** Moves a point from a node's space to its carrier's by the authored transform, computing no world matrix. */
export function MoveToCarrier(node: Node, point: Vec): void {
    const { position } = node as { position?: Vector3 };
    if (IsTransformNode(node)) {
        const rotation = node.rotationQuaternion ?? Quaternion.FromEulerVectorToRef(node.rotation, scratchRotation);
        node.scaling.scaleToRef(node.scalingDeterminant, scratchScale);
        point.moveBy(node.getPivotMatrix().m);
        point.moveBy(Matrix.ComposeToRef(scratchScale, rotation, Vector3.ZeroReadOnly, scratchMatrix).m);
        if (node.isUsingPostMultiplyPivotMatrix()) point.moveBy(node.getPivotMatrix().invertToRef(scratchMatrix).m);
    }
    if (position) point.set(point.x + position.x, point.y + position.y, point.z + position.z);
    if (node.parent && CarrierOf(node) !== node.parent) point.moveBy(node.parent.getWorldMatrix().m);
}

/** Turns a direction from a node's space into the world by the authored transforms of the node and of all its parents. */
export function TurnAsAuthored(start: Node, direction: Vec): Vec {
    for (let node: Node | null = start; node; node = CarrierOf(node)) {
        if (!IsPosedOrBelowPosed(node)) return direction.turnBy(node.getWorldMatrix().m);
        MoveToCarrier(node, direction);
        MoveToCarrier(node, row.set(0, 0, 0));
        direction.difference(direction, row);
    }
    return direction;
}
