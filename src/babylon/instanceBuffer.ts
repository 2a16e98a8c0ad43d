import "@babylonjs/core/Engines/Extensions/engine.dynamicBuffer.js";
import { Buffer, type VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { ContextWatch } from "./contextWatch.js";

export const MATRIX_SIZE = 16;

/** Copies a world matrix into an instance buffer, measured from an origin, as a large world needs. */
export function WriteMatrix(matrix: Matrix, origin: Vector3, data: Float32Array, at: number): void {
    const { m } = matrix;
    for (let index = 0; index < 12; index++) data[at + index] = m[index];
    data[at + 12] = m[12] - origin.x;
    data[at + 13] = m[13] - origin.y;
    data[at + 14] = m[14] - origin.z;
    data[at + 15] = m[15];
}

/** Numbers for each instance on the GPU, in a buffer that grows as needed and returns after a lost context. */
export class InstanceBuffer {
    private buffer: Buffer | null = null;
    private capacity = 0;
    private data = new Float32Array(0);
    /** What the GPU has, for `uploadChanges`. */
    private sent = new Float32Array(0);
    private readonly views = new Map<string, Record<string, VertexBuffer>>();
    private readonly contextWatch: ContextWatch;

    /** @param stride floats for each instance */
    constructor(
        private readonly engine: AbstractEngine,
        private readonly stride: number
    ) {
        this.contextWatch = new ContextWatch(engine, () => this.dispose());
    }

    get isEmpty(): boolean {
        return this.buffer === null;
    }

    /** An array to fill and upload, for at least this many instances. */
    room(count: number): Float32Array {
        if (this.data.length < count * this.stride) this.data = new Float32Array(2 * count * this.stride);
        return this.data;
    }

    upload(data: Float32Array, count: number): void {
        if (this.buffer && data.length <= this.capacity)
            return this.buffer.updateDirectly(data.subarray(0, count * this.stride), 0);
        this.dispose();
        this.buffer = new Buffer(this.engine, data, true, this.stride, false, true);
        this.capacity = data.length;
        this.contextWatch.start();
    }

    /** Uploads only the stretch that differs from what the last call was given. */
    uploadChanges(data: Float32Array, count: number): void {
        const { stride, sent } = this;
        let [start, end] = [0, count * stride];
        if (this.buffer && sent.length === data.length) {
            while (start < end && data[start] === sent[start]) start++;
            while (end > start && data[end - 1] === sent[end - 1]) end--;
            sent.set(data.subarray(start, end), start);
            if (start < end) this.update(data, Math.floor(start / stride), Math.ceil(end / stride));
        } else {
            this.dispose();
            this.upload(data, count);
            this.sent = data.slice();
        }
    }

    /** Uploads again some instances of the array that it was last given. */
    update(data: Float32Array, first: number, end: number): void {
        this.buffer?.updateDirectly(data.subarray(first * this.stride, end * this.stride), first * this.stride);
    }

    /**
     * Some of each instance's numbers as one attribute, or as several of four floats that are numbered from 0.
     * @param first where they start among those
     */
    as(name: string, first = 0, size = this.stride): Record<string, VertexBuffer> {
        const { buffer } = this;
        let view = this.views.get(name);
        if (!view && buffer) {
            view = {};
            this.views.set(name, view);
            for (let offset = 0; offset < size; offset += 4) {
                const kind = size > 4 ? name + offset / 4 : name;
                view[kind] = buffer.createVertexBuffer(kind, first + offset, Math.min(size, 4));
            }
        }
        return view ?? {};
    }

    dispose(): void {
        this.contextWatch.stop();
        this.views.clear();
        this.buffer?.dispose();
        this.buffer = null;
    }
}

/** A mesh's buffers by attribute and render pass, because WebGPU would give every draw the last contents of a shared one. */
export class PassBuffers {
    private readonly buffers = new Map<string, InstanceBuffer>();

    /** @param isKept each pass has its own on any engine, so that the contents last from frame to frame */
    get(engine: AbstractEngine, kind: string, stride: number, isKept = false): InstanceBuffer {
        const key = `${kind} ${stride} ${engine.isWebGPU || isKept ? engine.currentRenderPassId : 0}`;
        const buffer = this.buffers.get(key) ?? new InstanceBuffer(engine, stride);
        this.buffers.set(key, buffer);
        return buffer;
    }

    dispose(): void {
        for (const buffer of this.buffers.values()) buffer.dispose();
    }
}
