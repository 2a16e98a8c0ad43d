import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsInstance, IsMesh, IsTransformNode, LocalMatrixOf, MasterOf } from "../../../babylon/nodes.js";
import { Unwrap } from "../../../babylon/state.js";
import { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { HasOwnBlending } from "./materials.js";
import { HasThinInstances, MatrixAmongThin, SampleThinWorlds } from "./thinParts.js";
import { IsTinted } from "./tints.js";

/** One mesh of a model. */
export interface ModelPart {
    readonly mesh: AbstractMesh;
    /** The mesh that has its geometry and material: itself, unless it is an instance. */
    readonly source: Mesh;
    /** From the mesh's space to the model's. */
    readonly matrix: Matrix;
    readonly hasThinInstances: boolean;
    /** Whether each copy may give it a colour. */
    readonly isTinted: boolean;
}

/** What one copy is made of. Its space is its root's. */
export interface Model {
    readonly root: TransformNode;
    readonly parts: readonly ModelPart[];
    /** The largest part. A copy's impostor is drawn wherever Babylon draws this part, and is lit as this part is. */
    readonly lead: ModelPart | undefined;
    /** The part whose thin instances are the copies, if all parts have some. Otherwise any are part of the model. */
    readonly thin: ModelPart | null;
}

/** @throws if all of the node's meshes have thin instances, and those do not make up copies of one shape */
export function ReadModel(root: TransformNode): Model {
    const drawn = BakedAmong(MeshesAt(root));
    const first = drawn.length > 0 && drawn.every(HasThinInstances) ? (drawn[0] as Mesh) : null;
    const parts = drawn.map((mesh) => ({
        mesh,
        source: IsInstance(mesh) ? mesh.sourceMesh : (mesh as Mesh),
        matrix: first ? MatrixAmongThin(mesh as Mesh, first).multiply(MatrixBelow(first, root)) : MatrixBelow(mesh, root),
        hasThinInstances: HasThinInstances(mesh),
        isTinted: IsTinted(mesh, first !== null),
    }));
    return { root, parts, lead: parts.length > 1 ? LargestOf(parts) : parts.at(0), thin: first && parts[0] };
}

/** Whether a behaviour decides how the node is shown. */
export function IsDecided(node: Node): boolean {
    return SceneRuntime.Of(node.getScene())?.billboards.has(Unwrap(node)) ?? false;
}

/** Leaves out colliders, glows and a minimap's icons, unless there is nothing else: a source of instances is often hidden. */
function BakedAmong(meshes: AbstractMesh[]): AbstractMesh[] {
    const prefer = (all: AbstractMesh[], test: (mesh: AbstractMesh) => boolean) => (all.some(test) ? all.filter(test) : all);
    const visible = prefer(meshes, (mesh) => mesh.isVisible && mesh.visibility > 0);
    const ordinary = prefer(visible, (mesh) => !HasOwnBlending(mesh.material, mesh));
    const [finest] = ordinary.toSorted((a, b) => b.getTotalVertices() - a.getTotalVertices());
    return ordinary.filter((mesh) => AreDrawnTogether(mesh, finest));
}

export function AreDrawnTogether(a: AbstractMesh, b: AbstractMesh): boolean {
    return a.layerMask === b.layerMask && a.renderingGroupId === b.renderingGroupId;
}

/** Whether a part has left, has gained thin instances, or has gained or lost colours, or the first part has come. */
export function IsOutdated({ root, parts, thin }: Model): boolean {
    if (parts.length === 0) return MeshesAt(root).length > 0;
    for (const { mesh, hasThinInstances, isTinted } of parts) {
        if (mesh !== root && (mesh.isDisposed() || !mesh.isDescendantOf(root))) return true;
        if (!hasThinInstances && HasThinInstances(mesh)) return true;
        if (isTinted !== IsTinted(mesh, thin !== null)) return true;
    }
    return false;
}

/** The model's axis that is nearest to the world's up, as its copies stand. */
export function UpOf({ root, thin }: Model): number[] {
    const toMesh = thin && Matrix.Invert(thin.matrix);
    const worlds = toMesh ? SampleThinWorlds(thin.source).map((world) => toMesh.multiply(world)) : [root.getWorldMatrix()];
    const heights = [0, 1, 2].map((axis) =>
        worlds.reduce((sum, { m }) => sum + (Vector3.FromArray(m, 4 * axis).normalize().y || 0), 0)
    );
    const highest = Math.max(...heights.map(Math.abs));
    const best = [1, 2, 0].find((axis) => Math.abs(heights[axis]) === highest) ?? 1;
    return heights.map((height, axis) => (axis === best ? Math.sign(height) || 1 : 0));
}

/** Lines, and whatever has a behaviour of its own, are left to be drawn as they are. */
function MeshesAt(node: Node): AbstractMesh[] {
    const hasSurface =
        (IsMesh(node) || IsInstance(node)) &&
        node.getTotalVertices() > 0 &&
        !MasterOf(node) &&
        !node.getClassName().includes("Line");
    const below = ChildrenOf(node).filter((child) => child.isEnabled(false) && !IsDecided(child));
    return [...(hasSurface ? [node] : []), ...below.flatMap(MeshesAt)];
}

/** By the local matrices where it can, which are exactly equal in every copy. */
export function MatrixBelow(mesh: AbstractMesh, root: TransformNode): Matrix {
    const world = mesh.computeWorldMatrix(true);
    const matrix = Matrix.Identity();
    for (let node: Node | null = mesh; node !== root; node = node.parent) {
        if (!node || !IsTransformNode(node)) return world.multiply(Matrix.Invert(root.getWorldMatrix()));
        matrix.multiplyToRef(LocalMatrixOf(node), matrix);
    }
    return matrix;
}

/** By the faces of their boxes. */
function LargestOf(parts: ModelPart[]): ModelPart {
    const hasInnerInstances = !parts.every((part) => part.hasThinInstances);
    const areas = parts.map(({ source, matrix }) => {
        const own = hasInnerInstances ? source.getBoundingInfo() : (source.geometry?.extend ?? source.getBoundingInfo());
        const sides = own.maximum.subtract(own.minimum).asArray();
        const [x, y, z] = sides.map((side, axis) => side * Vector3.FromArray(matrix.m, 4 * axis).length());
        return x * y + y * z + z * x;
    });
    return parts[Math.max(areas.indexOf(Math.max(...areas)), 0)];
}
