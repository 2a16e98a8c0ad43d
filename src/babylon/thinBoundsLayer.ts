import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineLayer, SetLayer } from "./layers.js";
import { SideTable } from "./state.js";

/** Whatever keeps the box of a mesh with thin instances in Babylon's stead. */
export interface ThinBoundsHooks {
    /** Whether no box holds the instances for every view. */
    readonly isUnbounded: boolean;
    /** Called after Babylon has fitted the box to the matrices as they are. */
    fit(): void;
}

const hooks = new SideTable<Mesh, ThinBoundsHooks>("thinBounds");

const ThinBoundsLayer = DefineLayer<Mesh>(
    "thinBounds",
    (Base) =>
        class extends Base {
            override isInFrustum(planes: Plane[]): boolean {
                return hooks.get(this)?.isUnbounded === true || super.isInFrustum(planes);
            }

            override thinInstanceRefreshBoundingInfo(...args: Parameters<Mesh["thinInstanceRefreshBoundingInfo"]>): void {
                super.thinInstanceRefreshBoundingInfo(...args);
                hooks.get(this)?.fit();
            }
        }
);

export function SetThinBoundsHooks(mesh: Mesh, given: ThinBoundsHooks | undefined): void {
    hooks.set(mesh, given);
    SetLayer(mesh, ThinBoundsLayer, given !== undefined);
}
