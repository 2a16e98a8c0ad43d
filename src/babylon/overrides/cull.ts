import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { LocalBoundsOf } from "../nodes.js";
import { DefineOverrides } from "../overrideSet.js";
import { PoseHooksOf } from "./pose.js";

/** Whether the mesh's origin is inside its own box, so that the mesh is in view if the origin is. */
export function HoldsOrigin(mesh: AbstractMesh): boolean {
    const box = LocalBoundsOf(mesh)?.boundingBox;
    if (!box) return false;
    const { minimum, maximum } = box;
    return Math.max(minimum.x, minimum.y, minimum.z) <= 0 && Math.min(maximum.x, maximum.y, maximum.z) >= 0;
}

/**
 * Culls by the origin, then by a sphere about it, and only at the edge of the view by the exact box. Refreshing that
 * box for every mesh in every frame is most of what `billboardMode` costs.
 */
export const CullOverrides = DefineOverrides<Mesh, AbstractMesh>(
    "cull",
    (Base) =>
        class extends Base {
            override isInFrustum(planes: Plane[]): boolean {
                const hooks = PoseHooksOf(this);
                if (hooks?.isWithheld) return false;
                // Babylon loads delayed meshes, and refreshes the boxes of submeshes, in its own test.
                const isSimple = this.isAnInstance || (this.delayLoadState <= 1 && !(this.subMeshes?.length > 1));
                if (!hooks?.isPosed || !isSimple) return super.isInFrustum(planes);

                const m = this._worldMatrix.m;
                let inside = Infinity;
                for (let index = 0; index < 6; index++) {
                    const { normal, d } = planes[index];
                    const distance = normal._x * m[12] + normal._y * m[13] + normal._z * m[14] + d;
                    if (distance < inside) inside = distance;
                }
                if (inside >= 0 && hooks.holdsOrigin) return true;

                const bounds = LocalBoundsOf(this);
                if (!bounds || bounds.isLocked || this.doNotSyncBoundingInfo) return super.isInFrustum(planes);
                const { center, radius } = bounds.boundingSphere;
                const longestAxis = Math.max(
                    m[0] * m[0] + m[1] * m[1] + m[2] * m[2],
                    m[4] * m[4] + m[5] * m[5] + m[6] * m[6],
                    m[8] * m[8] + m[9] * m[9] + m[10] * m[10]
                );
                const offCentre = Math.sqrt(center._x * center._x + center._y * center._y + center._z * center._z);
                if (inside < -(offCentre + radius) * Math.sqrt(longestAxis)) return false;
                return this.getBoundingInfo().boundingBox.isInFrustum(planes);
            }
        }
);
