import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";

/**
 * Uploads some rows of a raw texture. An engine that cannot, such as `NullEngine`, is given all of it.
 * @param data the whole texture's
 */
export function UploadRows(
    engine: AbstractEngine,
    texture: InternalTexture,
    data: Float32Array,
    start: number,
    end: number
): void {
    const { width, height, format, invertY, type } = texture;
    if (!engine.isWebGPU && !(engine as ThinEngine)._gl)
        return engine.updateRawTexture(texture, data, format, invertY, null, type, false);
    const rowSize = data.length / height;
    (engine as ThinEngine).updateTextureData(
        texture,
        data.subarray(start * rowSize, end * rowSize),
        0,
        start,
        width,
        end - start
    );
}
