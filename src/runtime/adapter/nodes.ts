import type { Bone } from "@babylonjs/core/Bones/bone.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Authored } from "../../pose/prepare.js";
import { Vec } from "../../pose/vec.js";
import type { Billboard } from "../billboard.js";

// Babylon's TmpVectors are no use here: its own methods hold values in them across calls that end up in the kit.
const scratchMatrix = new Matrix();
const scratchRotation = new Quaternion();
const scratchScale = new Vector3();
const row = new Vec();
const NO_CHILDREN: readonly Node[] = [];

// A symbol, so that nothing that copies or lists a node's properties sees it.
const BILLBOARD = Symbol("billboard");
type Holder = Node & { [BILLBOARD]?: Billboard };

export function BillboardOf(node: Node): Billboard | undefined {
    return (node as Holder)[BILLBOARD];
}

export function SetBillboardOf(node: Node, billboard: Billboard | undefined): void {
    if (billboard) (node as Holder)[BILLBOARD] = billboard;
    else delete (node as Holder)[BILLBOARD];
}

// These tell the classes apart without importing them, which would pull them into every bundle.

export function IsTransformNode(node: Node): node is TransformNode {
    return "setPivotMatrix" in node;
}

export function IsAbstractMesh(node: Node): node is AbstractMesh {
    return "cullingStrategy" in node;
}

export function IsMesh(node: Node): node is Mesh {
    return (node as Mesh)._isMesh === true;
}

export function IsInstance(node: Node): node is InstancedMesh {
    return (node as AbstractMesh).isAnInstance === true;
}

export function IsBone(node: Node): node is Bone {
    return node.getClassName() === "Bone";
}

/** The node's children, without the copy that `getChildren` makes. */
export function ChildrenOf(node: Node): readonly Node[] {
    return node["_children"] ?? NO_CHILDREN;
}

/** The node whose movement this one follows: its parent, or the mesh of the bone it is attached to. */
export function CarrierOf(node: Node): Node | null {
    return ((node as TransformNode)["_transformToBoneReferal"] as Node | null | undefined) ?? node.parent;
}

export function IsListedInScene(node: TransformNode): boolean {
    return node._indexInSceneTransformNodesArray !== -1;
}

/** Lets Babylon use the node's world matrix without asking again, until the render id changes. */
export function Trust(node: Node, renderId: number): void {
    node._currentRenderId = renderId;
}

/** Ends that trust, for a node and its descendants. */
export function Expire(node: Node): void {
    node._currentRenderId = -1;
    const children = ChildrenOf(node);
    for (let index = 0; index < children.length; index++) Expire(children[index]);
}

/** Makes Babylon compute the node's world matrix afresh, without forcing its ancestors. */
export function Invalidate(node: Node): void {
    node["_isDirty"] = true;
}

export function RefreshWithDescendants(node: Node): void {
    if (!node.isEnabled()) return;
    node.computeWorldMatrix();
    const children = ChildrenOf(node);
    for (let index = 0; index < children.length; index++) RefreshWithDescendants(children[index]);
}

/**
 * Babylon notices a bone's movement only once its skeleton is drawn, and never that of the bone's mesh. This marks
 * whatever hangs from a bone above `node` for recomputing.
 * @returns whether there is such a bone
 */
export function FreshenBones(node: Node): boolean {
    for (let child = node; child.parent; child = child.parent) {
        if (!IsBone(child.parent)) continue;
        child.parent.getSkeleton().prepare();
        const isCurrent = child._currentRenderId === child.getScene().getRenderId();
        if (!isCurrent && !(child as TransformNode).isWorldMatrixFrozen) Invalidate(child);
        return true;
    }
    return false;
}

/** Fills `authored` from a node whose world matrix is `world`. */
export function ReadAuthored(node: TransformNode, world: Matrix, authored: Authored): void {
    const { scaling, scalingDeterminant, parent } = node;
    const local = node._localMatrix.m;
    const values = world.m;
    for (let index = 0; index < 16; index++) authored.world[index] = values[index];
    authored.ownSize.set(row.readRow(local, 0).length(), row.readRow(local, 1).length(), row.readRow(local, 2).length());
    // The scaling determinant is Babylon's way to undo a bone's mirror, so it belongs with the parents.
    authored.flips.set(scaling.x < 0 ? -1 : 1, scaling.y < 0 ? -1 : 1, scaling.z < 0 ? -1 : 1);
    if (!authored.inferMirrored()) authored.mirrored = (parent?._getWorldMatrixDeterminant() ?? 1) * scalingDeterminant < 0;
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

/** Frozen meshes stop uploading their instances' matrices, which a billboard's must go on doing. */
export function ThawInstances(node: Node): void {
    if (IsInstance(node)) node.sourceMesh._unFreeze();
    else if (IsMesh(node) && (node.hasInstances || node._masterMesh)) node._unFreeze();
    const children = ChildrenOf(node);
    for (let index = 0; index < children.length; index++) ThawInstances(children[index]);
}
