import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateCylinder } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../babylon/observers.js";
import { BillboardOf } from "../runtime/billboard.js";
import type { FacingValues } from "../settings/facingTypes.js";

const ORTHOGRAPHIC_CAMERA = 1;
/** An arrow's length, as a share of the view's height. */
const LENGTH = 0.2;

/** Arrows for a billboard's axis and front. They live in a utility layer, so they are never saved or picked. */
export class FacingGuide {
    private readonly axis: Mesh;
    private readonly front: Mesh;
    private readonly subscriptions = new Subscriptions();

    constructor(
        node: TransformNode,
        private readonly layer: Scene
    ) {
        this.axis = CreateArrow("billboard axis", new Color3(1, 0.75, 0.1), layer);
        this.front = CreateArrow("billboard front", new Color3(0.1, 0.9, 1), layer);
        // Not before rendering: that is when gizmos work, and nodes show their authored transforms.
        this.subscriptions.add(layer.onBeforeAnimationsObservable, () => this.show(node));
    }

    dispose(): void {
        this.subscriptions.clear();
        for (const arrow of [this.axis, this.front]) arrow.dispose(false, true);
    }

    private show(node: TransformNode): void {
        const values = BillboardOf(node)?.poser.values;
        const camera = this.layer.activeCamera;
        for (const arrow of [this.axis, this.front]) arrow.setEnabled(Boolean(camera && values?.enabled));
        if (!camera || !values?.enabled) return;

        const anchor = node.getAbsolutePivotPoint();
        const height =
            camera.mode === ORTHOGRAPHIC_CAMERA
                ? (camera.orthoTop ?? 1) - (camera.orthoBottom ?? -1)
                : Vector3.Distance(anchor, camera.globalPosition) * camera.fov;
        Aim(this.axis, anchor, WorldAxisOf(node, values), height * LENGTH);
        Aim(this.front, anchor, node.getDirection(values.front), height * LENGTH);
    }
}

function WorldAxisOf(node: TransformNode, { mode, axis, up }: FacingValues): Vector3 {
    if (mode === "axial") return node.getDirection(axis);
    return mode === "velocity" ? node.getDirection(up) : axis;
}

/** An arrow of unit length along Y, from the origin. */
function CreateArrow(name: string, colour: Color3, layer: Scene): Mesh {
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

function Aim(arrow: Mesh, from: Vector3, direction: Vector3, length: number): void {
    arrow.position.copyFrom(from);
    arrow.scaling.setAll(direction.lengthSquared() > 0 ? length : 0);
    arrow.rotationQuaternion = Quaternion.FromUnitVectorsToRef(Vector3.UpReadOnly, direction.normalizeToNew(), new Quaternion());
}
