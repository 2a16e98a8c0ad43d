import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { ThinTexture } from "@babylonjs/core/Materials/Textures/thinTexture.js";
import { InstanceBuffer, MATRIX_SIZE } from "../../../babylon/instanceBuffer.js";
import { UploadRows } from "../../../babylon/textureRows.js";
import type { Changes } from "../path/changes.js";
import { SEGMENT_SIZE, STYLE_SIZE, STYLES_A_ROW } from "../path/segmentFields.js";
import type { Segments } from "../path/segments.js";
import type { Styles } from "../path/styles.js";
import { LAST_ATTRIBUTE } from "./shader.js";

// Babylon's constants, spelled out so that its table of them stays out of the bundle.
const TEXTUREFORMAT_RGBA = 5;
const TEXTURETYPE_FLOAT = 1;
const NEAREST_SAMPLINGMODE = 1;

const ROW_SIZE = STYLES_A_ROW * STYLE_SIZE;

/** A batch's segments as attributes. Only what has changed is uploaded. */
export class SegmentBuffer {
    attributes: Record<string, VertexBuffer> = {};
    private readonly buffer: InstanceBuffer;
    private source: Float32Array | null = null;

    constructor(engine: AbstractEngine) {
        this.buffer = new InstanceBuffer(engine, SEGMENT_SIZE);
    }

    update({ data, openChanges, lapChanges, lastLapChanges }: Segments): void {
        const isNew = data !== this.source || this.buffer.isEmpty;
        if (isNew) this.create(data);
        this.send(data, openChanges, isNew);
        this.send(data, lapChanges, isNew);
        this.send(data, lastLapChanges, isNew);
    }

    dispose(): void {
        this.buffer.dispose();
        this.source = null;
        this.attributes = {};
    }

    private create(data: Float32Array): void {
        const { buffer } = this;
        buffer.dispose();
        buffer.upload(data, data.length / SEGMENT_SIZE);
        this.source = data;
        this.attributes = {
            ...buffer.as("world", 0, MATRIX_SIZE),
            // WGSL has every attribute bound, read or not.
            ...buffer.as("previousWorld", 0, MATRIX_SIZE),
            ...buffer.as(LAST_ATTRIBUTE, MATRIX_SIZE, SEGMENT_SIZE - MATRIX_SIZE),
        };
    }

    private send(data: Float32Array, changes: Changes, isSent: boolean): void {
        const start = changes.start * SEGMENT_SIZE;
        if (!isSent && !changes.isEmpty)
            this.attributes[LAST_ATTRIBUTE].updateDirectly(data.subarray(start, changes.end * SEGMENT_SIZE), start);
        changes.clear();
    }
}

/** A batch's styles as a texture, which is in no list of the scene's. Only the rows that have changed are uploaded. */
export class StyleTexture {
    texture: ThinTexture | null = null;
    private source: Float32Array | null = null;

    constructor(private readonly engine: AbstractEngine) {}

    get rows(): number {
        return (this.source?.length ?? 0) / ROW_SIZE;
    }

    update({ data, changes }: Styles): void {
        if (data !== this.source) this.create(data);
        else if (!changes.isEmpty) this.send(data, changes);
        changes.clear();
    }

    dispose(): void {
        this.texture?.dispose();
        this.texture = null;
        this.source = null;
    }

    /** Babylon keeps the array, and fills the texture from it again after a lost context. */
    private create(data: Float32Array): void {
        this.dispose();
        this.source = data;
        this.texture = new ThinTexture(
            this.engine.createRawTexture(
                data,
                ROW_SIZE / 4,
                this.rows,
                TEXTUREFORMAT_RGBA,
                false,
                false,
                NEAREST_SAMPLINGMODE,
                null,
                TEXTURETYPE_FLOAT
            )
        );
    }

    private send(data: Float32Array, { start, end }: Changes): void {
        const internal = this.texture?.getInternalTexture() as InternalTexture;
        UploadRows(this.engine, internal, data, Math.floor(start / STYLES_A_ROW), Math.ceil(end / STYLES_A_ROW));
    }
}
