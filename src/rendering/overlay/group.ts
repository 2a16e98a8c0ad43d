import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Draw } from "../../babylon/overrides/draw.js";
import type { QueuedPass } from "../../babylon/renderQueues.js";

const ALWAYS = 0x207;

/** One submesh of an overlay, for a mesh or for one instance. */
export interface OverlayPart {
    readonly subMesh: SubMesh;
    readonly queue: number;
    readonly mesh: AbstractMesh;
    /** Whether it is one of a batch of instances, or their source. */
    readonly isBatched: boolean;
    readonly hasEdges: boolean;
}

/** What one group draws of a mesh's instances. */
interface Batch {
    readonly meshes: Set<AbstractMesh>;
    readonly queues: Set<number>;
}

/** The further rendering group that a pass's overlays are put in. It is drawn and refilled as often as their order needs. */
export class OverlayGroup {
    private readonly batches = new Map<SubMesh, Batch>();
    private readonly batchNumbers = new Map<Mesh, number>();
    private last: OverlayPart | null = null;
    private testsDepth = true;

    constructor(
        private readonly pass: QueuedPass,
        private readonly engine: AbstractEngine,
        private readonly isAfterPostProcesses: boolean
    ) {}

    /** Cuts a draw of instances down to those that are in the group. */
    select(draw: Draw): void {
        const { mesh, self, subMesh } = draw;
        const meshes = this.batches.get(subMesh ?? mesh.subMeshes[0])?.meshes;
        if (self && !meshes?.has(self)) draw.self = null;
        draw.instances = [...(meshes ?? [])].filter((each) => each !== self) as InstancedMesh[];
        draw.batchNumber = this.batchNumbers.get(mesh) ?? 0;
    }

    /** Draws what the group holds, and starts again over a cleared depth buffer or with no depth test at all. */
    restart(testsDepth: boolean): void {
        this.flush();
        // The stencil stays, because highlights of other meshes still need it.
        if (testsDepth) this.engine.clear(null, false, true, false);
        this.testsDepth = testsDepth;
    }

    /** @param keepsOrder whether it must be drawn after all that the group holds, rather than wherever Babylon's queues put it */
    add(part: OverlayPart, keepsOrder: boolean): void {
        const { pass, batches } = this;
        const { subMesh, queue, mesh, isBatched } = part;
        if (keepsOrder) {
            if (this.wouldDrawTooEarly(part)) this.flush();
            this.last = part;
        }
        if (part.hasEdges) pass.addEdges(mesh);
        if (!isBatched) return pass.add(subMesh, queue);

        const source = subMesh.getRenderingMesh();
        let batch = batches.get(subMesh);
        if (!batch) {
            batch = { meshes: new Set(), queues: new Set() };
            batches.set(subMesh, batch);
            this.batchNumbers.set(source, (this.batchNumbers.get(source) ?? 0) + 1);
            if (source.edgesShareWithInstances) pass.addEdges(source);
        }
        // A material with a depth pre-pass is in two queues.
        if (!batch.queues.has(queue)) pass.add(subMesh, queue);
        batch.queues.add(queue);
        batch.meshes.add(mesh);
    }

    flush(): void {
        const { engine } = this;
        const depthFunction = engine.getDepthFunction();
        if (!this.testsDepth) engine.setDepthFunction(ALWAYS);
        try {
            this.pass.flush(this.isAfterPostProcesses);
        } finally {
            if (depthFunction) engine.setDepthFunction(depthFunction);
            this.batches.clear();
            this.last = null;
        }
    }

    /** A group draws queue by queue, and a submesh once, so instances on both sides of another overlay need two. */
    private wouldDrawTooEarly({ subMesh, queue, isBatched }: OverlayPart): boolean {
        const { last } = this;
        if (!last) return false;
        return queue < last.queue || (isBatched && subMesh !== last.subMesh && this.batches.has(subMesh));
    }
}
