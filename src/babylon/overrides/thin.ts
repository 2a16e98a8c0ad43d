import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineOverrides, SetOverrides } from "../overrideSet.js";
import { SideTable } from "../state.js";

/** Whatever shows a mesh's thin instances otherwise than their matrices say. */
export interface ThinHooks {
    /** Whether no box holds the instances for every view. */
    readonly isUnbounded: boolean;
    /** Called after Babylon has fitted the mesh's box to the matrices as they are. */
    fitBounds(): void;
    onMatricesChanged(): void;
}

const hooks = new SideTable<Mesh, ThinHooks>("thinHooks");
const isSubstituted = new SideTable<Mesh, true>("picksSubstitutes");

const ThinOverrides = DefineOverrides<Mesh>(
    "thin",
    (Base) =>
        class extends Base {
            override isInFrustum(planes: Plane[]): boolean {
                return hooks.get(this)?.isUnbounded === true || super.isInFrustum(planes);
            }

            /** Babylon's pickers try the mesh's box before its instances, and that box need not hold the substitutes. */
            override intersects(...args: Parameters<Mesh["intersects"]>): PickingInfo {
                return args[3] && isSubstituted.get(this)
                    ? Object.assign(new PickingInfo(), { hit: true, pickedMesh: this })
                    : super.intersects(...args);
            }

            override thinInstanceRefreshBoundingInfo(...args: Parameters<Mesh["thinInstanceRefreshBoundingInfo"]>): void {
                super.thinInstanceRefreshBoundingInfo(...args);
                hooks.get(this)?.fitBounds();
            }

            override thinInstancePartialBufferUpdate(...args: Parameters<Mesh["thinInstancePartialBufferUpdate"]>): void {
                super.thinInstancePartialBufferUpdate(...args);
                if (args[0] === "matrix") hooks.get(this)?.onMatricesChanged();
            }
        }
);

export function SetThinHooks(mesh: Mesh, given: ThinHooks | undefined): void {
    hooks.set(mesh, given);
    SetOverrides(mesh, ThinOverrides, given !== undefined);
}

/** Runs a picker with other matrices where it reads those of each of these meshes. */
export function PickAmong<T>(substitutes: readonly { mesh: Mesh; matrices: Float32Array }[], pick: () => T): T {
    const restorers = substitutes.map(({ mesh, matrices }) => {
        const storage = mesh._thinInstanceDataStorage;
        const { matrixData, worldMatrices, instancesCount } = storage;
        Object.assign(storage, { matrixData: matrices, worldMatrices: null, instancesCount: matrices.length >> 4 });
        isSubstituted.set(mesh, true);
        return () => {
            isSubstituted.set(mesh, undefined);
            Object.assign(storage, { matrixData, worldMatrices, instancesCount });
        };
    });
    try {
        return pick();
    } finally {
        for (const restore of restorers) restore();
    }
}
