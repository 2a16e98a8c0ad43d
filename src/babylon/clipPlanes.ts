import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

/** Whether one clip plane, of the mesh's material or else of its scene, cuts all of the mesh's box away. */
export function IsClippedAway(mesh: AbstractMesh): boolean {
    const { material } = mesh;
    const scene = mesh.getScene();
    // Nearly every scene has no plane, and this code runs for each label in each frame.
    return (
        IsBeyond(mesh, material?.clipPlane ?? scene.clipPlane) ||
        IsBeyond(mesh, material?.clipPlane2 ?? scene.clipPlane2) ||
        IsBeyond(mesh, material?.clipPlane3 ?? scene.clipPlane3) ||
        IsBeyond(mesh, material?.clipPlane4 ?? scene.clipPlane4) ||
        IsBeyond(mesh, material?.clipPlane5 ?? scene.clipPlane5) ||
        IsBeyond(mesh, material?.clipPlane6 ?? scene.clipPlane6)
    );
}

function IsBeyond(mesh: AbstractMesh, plane: Plane | null): boolean {
    if (!plane) return false;
    mesh.computeWorldMatrix();
    return mesh.getBoundingInfo().boundingBox.vectorsWorld.every((corner) => plane.dotCoordinate(corner) > 0);
}
