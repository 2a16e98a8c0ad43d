import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateCylinder } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";

const ORTHOGRAPHIC_CAMERA = 1;
/** An arrow's length, as a share of the view's height. */
const LENGTH = 0.2;

/** An arrow of unit length along Y, from the origin. */
export function CreateArrow(name: string, colour: Color3, layer: Scene): Mesh {
    const shaft = CreateCylinder(name, { height: 0.85, diameter: 0.02, tessellation: 8 }, layer);
    shaft.position.y = 0.425;
    shaft.bakeCurrentTransformIntoVertices();
    const head = CreateCylinder(`${name} head`, { height: 0.15, diameterTop: 0, diameterBottom: 0.08, tessellation: 16 }, layer);
    head.parent = shaft;
    head.position.y = 0.925;
    const material = new StandardMaterial(name, layer);
    material.disableLighting = true;
    material.emissiveColor = colour;
    for (const mesh of [shaft, head]) Object.assign(mesh, { material, isPickable: false });
    return shaft;
}

/** Where the node's pivot is drawn. `getAbsolutePivotPoint` gives where it was authored. */
export function ShownAnchorOf(node: TransformNode): Vector3 {
    return Vector3.TransformCoordinates(node.getPivotPoint(), node.getWorldMatrix());
}

/** The length at which an arrow from a point has its usual size on screen. */
export function ArrowLength(camera: Camera, from: Vector3): number {
    if (camera.mode === ORTHOGRAPHIC_CAMERA) return LENGTH * ((camera.orthoTop ?? 1) - (camera.orthoBottom ?? -1));
    return LENGTH * Vector3.Distance(from, camera.globalPosition) * camera.fov;
}

/** Points an arrow, at the same size on screen wherever it is. */
export function AimArrow(arrow: Mesh, from: Vector3, direction: Vector3): void {
    const camera = arrow.getScene().activeCamera;
    if (!camera) return;
    arrow.position.copyFrom(from);
    arrow.scaling.setAll(direction.lengthSquared() > 0 ? ArrowLength(camera, from) : 0);
    arrow.rotationQuaternion = Quaternion.FromUnitVectorsToRef(Vector3.UpReadOnly, direction.normalizeToNew(), new Quaternion());
}
