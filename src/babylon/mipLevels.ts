import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { WebGPUHardwareTexture } from "@babylonjs/core/Engines/WebGPU/webgpuHardwareTexture.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";

/**
 * Has shaders sample only a texture's first mip levels. `RawTexture`'s own `mipLevelCount` does nothing on WebGL, and on WebGPU
 * leaves the other levels blank. Call it before the texture is first drawn, and again after a lost context.
 */
export function LimitMipLevels(texture: InternalTexture, count: number): void {
    const engine = texture.getEngine() as ThinEngine;
    if (!texture.generateMipMaps) return;
    if (engine.isWebGPU) return (texture._hardwareTexture as WebGPUHardwareTexture).createView({ mipLevelCount: count });
    const gl = engine._gl as WebGL2RenderingContext | undefined;
    if (gl?.TEXTURE_MAX_LEVEL === undefined) return;
    engine._bindTextureDirectly(gl.TEXTURE_2D, texture, true);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, count - 1);
    engine._bindTextureDirectly(gl.TEXTURE_2D, null);
}
