import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type {} from "@babylonjs/core/Meshes/thinInstanceMesh.js";

/** The user's instance matrices. A clone may draw those of the mesh that it was made from. */
export function ThinMatricesOf(mesh: Mesh): Float32Array | null {
    return mesh._thinInstanceDataStorage.matrixData ?? mesh.source?._thinInstanceDataStorage.matrixData ?? null;
}
