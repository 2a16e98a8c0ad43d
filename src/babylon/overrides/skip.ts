import type { _InstancesBatch, Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineLayer, type Layer } from "../overrideSet.js";

/** Ends a mesh's draw before its material is bound, but after Babylon has noted that the mesh had its turn. */
export function DefineSkipLayer(name: string, isSkipped: (mesh: Mesh) => boolean): Layer<Mesh> {
    return DefineLayer<Mesh>(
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
