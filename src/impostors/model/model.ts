import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsInstance, IsMesh, IsTransformNode, LocalMatrixOf, MasterOf } from "../../babylon/nodes.js";
import { ThinMatricesOf } from "../../babylon/thinInstances.js";
import { BehaviorOf } from "../../persistence/savedBehavior.js";

/** One mesh of a model. */
export interface Part {
    readonly mesh: AbstractMesh;
    /** The mesh that has its geometry and material: itself, unless it is an instance. */
    readonly source: Mesh;
    /** From the mesh's space to the model's. */
    readonly matrix: Matrix;
}

/** What one copy is made of. */
export interface Model {
    readonly parts: readonly Part[];
    /** The mesh whose thin instances are the copies, and whose space is the model's. Otherwise that is the node's. */
    readonly thin: Mesh | null;
}

/** @throws if the node's meshes have thin instances that do not make up copies of one shape */
export function ReadModel(node: TransformNode): Model {
    const meshes = MeshesAt(node);
    // A source of instances is often hidden, and is baked all the same.
    const visible = meshes.filter((mesh) => mesh.isVisible);
    const drawn = visible.length > 0 ? visible : meshes;
    const thin = drawn.find(HasThinInstances) as Mesh | undefined;
    const parts = drawn.map((mesh) => ({
        mesh,
        source: IsInstance(mesh) ? mesh.sourceMesh : (mesh as Mesh),
        matrix: thin ? MatrixAmongThin(mesh as Mesh, thin) : MatrixBelow(mesh, node),
    }));
    return { parts, thin: thin ?? null };
}

export function HasThinInstances(mesh: AbstractMesh): boolean {
    return IsMesh(mesh) && mesh.hasThinInstances && ThinMatricesOf(mesh) !== null;
}

/** Equal for models that would bake alike. */
export function KeyOf({ parts }: Model): string {
    const describe = ({ mesh, source, matrix }: Part) =>
        [
            source.geometry?.uniqueId,
            mesh.material?.uniqueId,
            source.sideOrientation,
            ...Array.from(matrix.m, (each) => Math.round(each * 1e4)),
        ].join();
    return parts.map(describe).sort().join(" ");
}

/** Lines, and whatever has a behaviour of its own, are left to be drawn as they are. */
function MeshesAt(node: Node): AbstractMesh[] {
    const hasSurface =
        (IsMesh(node) || IsInstance(node)) &&
        node.getTotalVertices() > 0 &&
        !MasterOf(node) &&
        !node.getClassName().includes("Line");
    const below = ChildrenOf(node).filter((child) => child.isEnabled(false) && !BehaviorOf(child));
    return [...(hasSurface ? [node] : []), ...below.flatMap(MeshesAt)];
}

/** By the local matrices where it can, which are exactly equal in every copy. */
function MatrixBelow(mesh: AbstractMesh, root: TransformNode): Matrix {
    const world = mesh.computeWorldMatrix(true);
    const matrix = Matrix.Identity();
    for (let node: Node | null = mesh; node !== root; node = node.parent) {
        if (!node || !IsTransformNode(node)) return world.multiply(Matrix.Invert(root.getWorldMatrix()));
        matrix.multiplyToRef(LocalMatrixOf(node), matrix);
    }
    return matrix;
}

const SAMPLES = 16;

function MatrixAmongThin(mesh: Mesh, first: Mesh): Matrix {
    if (mesh === first) return Matrix.Identity();
    const count = first.thinInstanceCount;
    const worldOf = (each: Mesh, index: number) =>
        Matrix.FromArray(ThinMatricesOf(each) as Float32Array, 16 * index).multiply(each.computeWorldMatrix());
    if (HasThinInstances(mesh) && mesh.thinInstanceCount === count) {
        const indices = Array.from({ length: SAMPLES }, (_, sample) => Math.floor((sample * count) / SAMPLES));
        const isPlacedBy = (matrix: Matrix) => (index: number) => {
            const [expected, { m }] = [matrix.multiply(worldOf(first, index)).m, worldOf(mesh, index)];
            return m.every((value, at) => Math.abs(value - expected[at]) <= 1e-3 * (1 + Math.abs(value)));
        };
        const found = [Matrix.Identity(), worldOf(mesh, 0).multiply(worldOf(first, 0).invert())].find((matrix) =>
            indices.every(isPlacedBy(matrix))
        );
        if (found) return found;
    }
    throw new Error(
        `the thin instances of "${first.name}" and "${mesh.name}" are not placed alike; give both the same matrices and transform, or a behaviour each.`
    );
}
