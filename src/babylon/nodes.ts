import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import type { Bone } from "@babylonjs/core/Bones/bone.js";
import type { BoundingBox } from "@babylonjs/core/Culling/boundingBox.js";
import type { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unwrap } from "./state.js";

const NO_CHILDREN: readonly Node[] = [];
const DEEPEST_FORCED = 32;

/** A node keeps whatever scene it was given, which may be a reactive proxy. */
export function SceneOf(node: Node): Scene {
    return Unwrap(node.getScene());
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

/** The mesh whose geometry and material a node is drawn with. */
export function SourceOf(node: Node): Mesh | null {
    if (IsInstance(node)) return node.sourceMesh;
    return IsMesh(node) ? node : null;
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
function Invalidate(node: Node): void {
    node["_isDirty"] = true;
}

/**
 * `computeWorldMatrix(true)`, for use while a hierarchy is being disabled or disposed of. Babylon has recursed down to the node by
 * then, and recursing up again would overflow the stack at half the depth that Babylon survives alone.
 */
export function Recompute(node: Node): void {
    const line = [node];
    for (let above = node.parent; above; above = above.parent) line.push(above);
    const below = line.length > DEEPEST_FORCED ? line.splice(0, line.length - 1) : [];
    line[0].computeWorldMatrix(true);
    for (const each of below.reverse()) {
        if (IsTransformNode(each) && !each.isWorldMatrixFrozen) Invalidate(each);
        each.computeWorldMatrix();
    }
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

/** The node's own transform, as of the last time that its world matrix was computed. */
export function LocalMatrixOf(node: TransformNode): Matrix {
    return node._localMatrix;
}

/** Whether the node turns about a point, as `setPivotPoint` makes it. */
export function HasPivot(node: Node): node is TransformNode {
    return IsTransformNode(node) && node.isUsingPivotMatrix() && node.isUsingPostMultiplyPivotMatrix();
}

export function IsMirrored(node: Node): boolean {
    return node._getWorldMatrixDeterminant() < 0;
}

/** The mesh that this one is a level of detail for. */
export function MasterOf(mesh: AbstractMesh): AbstractMesh | null {
    return mesh._masterMesh;
}

/** Frozen meshes stop uploading their instances' matrices, which a billboard's must go on doing. */
export function ThawInstances(node: Node): void {
    if (IsInstance(node)) node.sourceMesh._unFreeze();
    else if (IsMesh(node) && (node.hasInstances || node._masterMesh)) node._unFreeze();
    const children = ChildrenOf(node);
    for (let index = 0; index < children.length; index++) ThawInstances(children[index]);
}

/** The container that a loader put the node in. */
export function ContainerOf(node: Node): AssetContainer | null {
    return node._parentContainer as AssetContainer | null;
}

/** Whether a node belongs to a container, or is out of its scene as the nodes of a hand-made container are. */
export function IsHeld(node: Node): boolean {
    if (ContainerOf(node)) return true;
    return node.parent ? IsHeld(node.parent) : IsUnlistedRoot(node);
}

/** Whether the node's root has been taken out of its scene. A bone is never listed there. */
export function IsOutOfScene(node: Node): boolean {
    return node.parent ? IsOutOfScene(node.parent) : IsUnlistedRoot(node) && !IsBone(node);
}

function IsUnlistedRoot(node: Node): boolean {
    return (node["_nodeDataStorage"] as { _sceneRootNodesIndex: number })._sceneRootNodesIndex === -1;
}

/** The user's instance matrices. A clone may draw those of the mesh that it was made from. */
export function ThinMatricesOf(mesh: Mesh): Float32Array | null {
    return mesh._thinInstanceDataStorage.matrixData ?? mesh.source?._thinInstanceDataStorage.matrixData ?? null;
}

/** The mesh's bounds without bringing their world values up to date. */
export function LocalBoundsOf(mesh: AbstractMesh): BoundingInfo | null {
    return mesh["_boundingInfo"];
}

/** The box of the geometry that a node is drawn with, without its thin instances. Null if it has no geometry. */
export function ModelBoxOf(node: Node): BoundingBox | null {
    const source = SourceOf(node);
    return source?.geometry ? ((source.rawBoundingInfo ?? LocalBoundsOf(source))?.boundingBox ?? null) : null;
}

/**
 * Runs an action that may add or remove a node's behaviours, in the middle of one's `detach`. Babylon 9.0 still lists that
 * behaviour, and afterwards takes out whatever stands at its index. So the behaviour leaves the list, and returns to that index.
 */
export function WhileUnlisted({ behaviors }: Node, behavior: object, action: () => void): void {
    const index = behaviors.findIndex((listed) => Unwrap(listed) === behavior);
    if (index < 0) return action();
    const [listed] = behaviors.splice(index, 1);
    action();
    if (index <= behaviors.length) behaviors.splice(index, 0, listed);
}
