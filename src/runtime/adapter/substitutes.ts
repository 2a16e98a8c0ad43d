import { Buffer, type VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Geometry } from "@babylonjs/core/Meshes/geometry.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

/** Instance matrices on the GPU that a mesh can be drawn with in place of its own. */
export class Substitutes {
    private readonly buffer: Buffer;
    private readonly attributes: Record<string, VertexBuffer> = {};
    /** WebGL's recorded bindings, which hold as long as the geometry keeps its own. */
    private arrays: Record<string, WebGLVertexArrayObject> = {};
    private geometryArrays: unknown;

    constructor(
        private readonly mesh: Mesh,
        matrices: Float32Array
    ) {
        this.buffer = new Buffer(mesh.getEngine(), matrices, true, 16, false, true);
        for (const axis of [0, 1, 2, 3])
            this.attributes[`world${axis}`] = this.buffer.createVertexBuffer(`world${axis}`, axis * 4, 4);
    }

    upload(matrices: Float32Array, count: number): void {
        this.buffer.updateDirectly(matrices, 0, count);
    }

    bind(effect: Effect, indices: DataBuffer | null): void {
        const geometry = this.mesh.geometry as Geometry;
        const geometryArrays: unknown = geometry["_vertexArrayObjects"];
        if (geometryArrays !== this.geometryArrays) this.releaseArrays();
        this.geometryArrays = geometryArrays;
        geometry._bind(effect, indices, this.attributes, geometryArrays ? this.arrays : undefined);
    }

    dispose(): void {
        this.releaseArrays();
        this.buffer.dispose();
    }

    private releaseArrays(): void {
        for (const array of Object.values(this.arrays)) (this.mesh.getEngine() as Engine).releaseVertexArrayObject(array);
        this.arrays = {};
    }
}
