import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { GLTFExporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";

/** A texture's place in a glTF file. */
export interface TextureInfo {
    index: number;
}

/**
 * Babylon has no hook before its exporter reads a texture. An exporter serves one export, so this is never undone.
 * @param substitute exports something else for a texture, or gives nothing to leave that to Babylon
 * @returns Babylon's own export of a texture
 */
export function SubstituteTextures(
    exporter: GLTFExporter,
    substitute: (texture: BaseTexture) => Promise<TextureInfo> | undefined
): (texture: BaseTexture) => Promise<TextureInfo> {
    const materials = exporter._materialExporter;
    const exportTextureAsync = materials.exportTextureAsync.bind(materials);
    materials.exportTextureAsync = (texture, ...more) => substitute(texture) ?? exportTextureAsync(texture, ...more);
    return exportTextureAsync as (texture: BaseTexture) => Promise<TextureInfo>;
}
