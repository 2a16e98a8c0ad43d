import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { _InstancesBatch, Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";

/** The arguments of the one method through which every pass draws a mesh. */
export type DrawArguments = Parameters<Mesh["_processRendering"]>;

/** A stand-in for Babylon's list of what one draw covers. Babylon keeps its own between frames, so that is not edited. */
export class BatchCopy {
    private readonly batch = { renderSelf: [], visibleInstances: [] } as unknown as _InstancesBatch;
    private readonly instances: InstancedMesh[] = [];

    /** @param replace gives what to draw in place of an instance, or null to leave it out */
    of(
        source: _InstancesBatch,
        subMesh: SubMesh,
        renderSelf: boolean,
        replace: (instance: InstancedMesh) => InstancedMesh | null
    ): _InstancesBatch {
        const { batch, instances } = this;
        const originals = source.visibleInstances[subMesh._id];
        let count = 0;
        for (let index = 0; originals && index < originals.length; index++) {
            const instance = replace(originals[index]);
            if (instance) instances[count++] = instance;
        }
        instances.length = count;
        batch.parent = source.parent;
        batch.hardwareInstancedRendering = source.hardwareInstancedRendering;
        batch.renderSelf[subMesh._id] = renderSelf;
        batch.visibleInstances[subMesh._id] = originals && instances;
        return batch;
    }

    get hasInstances(): boolean {
        return this.instances.length > 0;
    }

    /** Lets go of the meshes once the draw is made. */
    clear(): void {
        this.instances.fill(null as never);
        this.batch.parent = null as never;
    }
}
