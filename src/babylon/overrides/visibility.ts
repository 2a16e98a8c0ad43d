import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineOverrides, type OverrideSet } from "../overrideSet.js";

/** Hides a mesh from culling and picking without a write to its `isVisible` or `visibility`. */
export interface VisibilityHooks {
    isCulled(mesh: AbstractMesh): boolean;
    isHidden(mesh: AbstractMesh): boolean;
}

export function DefineVisibilityOverrides(name: string, hooks: VisibilityHooks): OverrideSet<AbstractMesh> {
    return DefineOverrides<Mesh, AbstractMesh>(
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
