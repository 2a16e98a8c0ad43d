import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

// Meshes and cameras that the kit makes for itself.

/** Keeps a mesh and its material out of saved files, exports and the Inspector. The scene still draws it. */
export function KeepPrivate(mesh: Mesh): void {
    for (const each of [mesh, mesh.material])
        Object.assign(each ?? {}, { doNotSerialize: true, reservedDataStore: { hidden: true } });
    mesh._removeFromSceneRootNodes();
}

/** Takes a mesh out of the scene's list. It keeps its lights, and its geometry stays listed, to be rebuilt after a lost context. */
export function Unlist(mesh: Mesh): void {
    mesh.doNotSerialize = true;
    mesh.getScene().removeMesh(mesh);
}

export function SetViewMatrix(camera: Camera, view: Matrix): void {
    camera._getViewMatrix = () => view;
    camera.getViewMatrix(true);
}
