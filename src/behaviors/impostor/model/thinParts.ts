import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { IsMesh, ThinMatricesOf } from "../../../babylon/nodes.js";

const SAMPLES = 16;

export function HasThinInstances(mesh: AbstractMesh): boolean {
    return IsMesh(mesh) && mesh.hasThinInstances && ThinMatricesOf(mesh) !== null;
}

/** The world matrices of a few thin instances, from all over the buffer. */
export function SampleThinWorlds(mesh: Mesh): Matrix[] {
    const world = mesh.computeWorldMatrix();
    return Array.from({ length: SAMPLES }, (_, sample) => {
        const index = Math.floor((sample * mesh.thinInstanceCount) / SAMPLES);
        return Matrix.FromArray(ThinMatricesOf(mesh) as Float32Array, 16 * index).multiply(world);
    });
}

export function AreNear(a: Matrix, b: Matrix): boolean {
    return a.m.every((value, at) => Math.abs(value - b.m[at]) <= 1e-3 * (1 + Math.abs(value)));
}

/**
 * From the space of each thin instance of a mesh to that of the same instance of another.
 * @throws if that is not one matrix for all
 */
export function MatrixAmongThin(mesh: Mesh, first: Mesh): Matrix {
    if (mesh === first) return Matrix.Identity();
    const [own, others] = [mesh, first].map(SampleThinWorlds);
    const placesAll = (matrix: Matrix) => own.every((world, sample) => AreNear(world, matrix.multiply(others[sample])));
    const found = [Matrix.Identity(), own[0].multiply(Matrix.Invert(others[0]))].find(placesAll);
    if (found && mesh.thinInstanceCount === first.thinInstanceCount) return found;
    throw new Error(
        `the thin instances of "${first.name}" and "${mesh.name}" are not placed alike; give both the same matrices and transform, or a behaviour each.`
    );
}
