import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type {} from "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { DefineWrapper, type Layer } from "./layers.js";
import { SideTable } from "./state.js";

/** The user's instance matrices. A clone may draw those of the mesh that it was made from. */
export function ThinMatricesOf(mesh: Mesh): Float32Array | null {
    return mesh._thinInstanceDataStorage.matrixData ?? mesh.source?._thinInstanceDataStorage.matrixData ?? null;
}

/** A layer that reports every call that hands Babylon new instance matrices. */
export function DefineMatrixWatch(name: string, changed: (mesh: Mesh) => void): Layer<Mesh> {
    const methods = ["thinInstanceSetBuffer", "thinInstanceBufferUpdated", "thinInstancePartialBufferUpdate"];
    return DefineWrapper<Mesh>(name, methods, (mesh, call, [kind]) => {
        call();
        if (kind === "matrix") changed(mesh);
    });
}

const isSubstituted = new SideTable<Mesh, boolean>("picksSubstitutes");

/** For `PickAmong`: Babylon's pickers try the mesh's box before its instances, and that need not hold the substitutes. */
export const SubstitutePickLayer = DefineWrapper<Mesh>("substitutePick", ["intersects"], (mesh, call, [, , , testsBoxOnly]) =>
    testsBoxOnly && isSubstituted.get(mesh) ? Object.assign(new PickingInfo(), { hit: true, pickedMesh: mesh }) : call()
);

/** Runs a picker with other matrices where it reads the mesh's. */
export function PickAmong<T>(mesh: Mesh, matrices: Float32Array, pick: () => T): T {
    const storage = mesh._thinInstanceDataStorage;
    const { matrixData, worldMatrices, instancesCount } = storage;
    Object.assign(storage, { matrixData: matrices, worldMatrices: null, instancesCount: matrices.length >> 4 });
    isSubstituted.set(mesh, true);
    try {
        return pick();
    } finally {
        isSubstituted.set(mesh, undefined);
        Object.assign(storage, { matrixData, worldMatrices, instancesCount });
    }
}
