import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Draw } from "../../../babylon/overrides/draw.js";
import { MATRIX_SIZE, type PassBuffers } from "../../../babylon/instanceBuffer.js";
import { DrawFewer, ThinBuffersOf } from "../../../babylon/thinBuffers.js";
import { FADE_ATTRIBUTE, THIN_FADE_UNIFORM } from "../../../rendering/fade/shader.js";

/** The thin instances that one pass draws as meshes. */
export class NearInstances {
    private readonly indices: number[] = [];
    private readonly meshShares: number[] = [];

    add(index: number, meshShare: number): void {
        this.indices.push(index);
        this.meshShares.push(meshShare);
    }

    /** Has a draw cover only these, from buffers of the kit's. @returns false if there are none */
    narrow(draw: Draw, buffers: PassBuffers): boolean {
        const { mesh, effect } = draw;
        const attributes = effect.getAttributesNames();
        // Until the shader can fade, the middle of the band is a cut.
        const leastShare = attributes.includes(FADE_ATTRIBUTE) ? 0 : 0.5;
        const slots = [...this.indices.keys()].filter(
            (slot) => this.indices[slot] < mesh.thinInstanceCount && this.meshShares[slot] >= leastShare
        );
        if (slots.length === 0) return false;

        const gather = (kind: string, data: Float32Array, size: number, hasShare: boolean) => {
            const stride = size + Number(hasShare);
            const buffer = buffers.get(mesh.getEngine(), kind, stride);
            const gathered = buffer.room(slots.length);
            slots.forEach((slot, place) => {
                const from = this.indices[slot] * size;
                for (let offset = 0; offset < size; offset++) gathered[place * stride + offset] = data[from + offset];
                if (hasShare) gathered[place * stride + size] = this.meshShares[slot];
            });
            buffer.upload(gathered, slots.length);
            return { ...buffer.as(kind, 0, size), ...(hasShare && buffer.as(FADE_ATTRIBUTE, MATRIX_SIZE, 1)) };
        };
        effect.setFloat(THIN_FADE_UNIFORM, 1);
        draw.afterwards = DrawFewer(mesh, slots.length);
        draw.buffers = () => {
            const gathered: Record<string, VertexBuffer> = {};
            for (const { kind, data, stride } of ThinBuffersOf(mesh)) {
                if (attributes.includes(stride > 4 ? `${kind}0` : kind))
                    Object.assign(gathered, gather(kind, data, stride, kind === "world"));
            }
            return gathered;
        };
        return true;
    }
}
