import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";

/** Ends a texture's mip levels early. WebGPU takes their number when a texture is made; on WebGL, Babylon has no way to give it. */
export function LimitMipLevels(texture: InternalTexture, count: number): void {
    const engine = texture.getEngine() as ThinEngine;
    const gl = engine._gl as WebGL2RenderingContext | undefined;
    if (gl?.TEXTURE_MAX_LEVEL === undefined) return;
    engine._bindTextureDirectly(gl.TEXTURE_2D, texture, true);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, count - 1);
    engine._bindTextureDirectly(gl.TEXTURE_2D, null);
}
