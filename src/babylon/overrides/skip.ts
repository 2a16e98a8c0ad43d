import type { _InstancesBatch, Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineOverrides, type OverrideSet } from "../overrideSet.js";

/** Ends a mesh's draw before its material is bound, but after Babylon has noted that the mesh had its turn. */
export function DefineSkipOverrides(name: string, isSkipped: (mesh: Mesh) => boolean): OverrideSet<Mesh> {
    return DefineOverrides<Mesh>(
        name,
        (Base) =>
            class extends Base {
                override _getInstancesRenderList(subMeshId: number, isReplacement?: boolean): _InstancesBatch {
                    const batch = super._getInstancesRenderList(subMeshId, isReplacement);
                    const isAlone = !isReplacement && !batch.visibleInstances[subMeshId];
                    return isAlone && isSkipped(this) ? { ...batch, mustReturn: true } : batch;
                }
            }
    );
}
