import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineLayer, type Layer } from "../overrideSet.js";

/** Hides a mesh from culling and picking without a write to its `isVisible` or `visibility`. */
export interface VisibilityHooks {
    isCulled(mesh: AbstractMesh): boolean;
    isHidden(mesh: AbstractMesh): boolean;
}

export function DefineVisibilityLayer(name: string, hooks: VisibilityHooks): Layer<AbstractMesh> {
    return DefineLayer<Mesh, AbstractMesh>(
        name,
        (Base) =>
            class extends Base {
                override isInFrustum(planes: Plane[]): boolean {
                    return !hooks.isCulled(this) && super.isInFrustum(planes);
                }

                override intersects(...args: Parameters<AbstractMesh["intersects"]>): PickingInfo {
                    return hooks.isHidden(this) ? new PickingInfo() : super.intersects(...args);
                }
            }
    );
}
