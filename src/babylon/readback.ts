import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { RenderTargetWrapper } from "@babylonjs/core/Engines/renderTargetWrapper.js";

/** The RGBA bytes of a texture, rows from the bottom up. On WebGL, `readPixels` would make the page wait for the GPU. */
export async function ReadWithoutStalling(texture: RenderTargetTexture): Promise<Uint8Array> {
    const engine = texture.getScene()?.getEngine() as Engine;
    const [width, height] = [texture.getRenderWidth(), texture.getRenderHeight()];
    const bytes = new Uint8Array(width * height * 4);
    if (engine.isWebGPU) return (await texture.readPixels(0, 0, bytes)) as Uint8Array;

    const target = texture.renderTarget as RenderTargetWrapper;
    const viewport = engine.currentViewport;
    engine.bindFramebuffer(target);
    const reading = engine._readPixelsAsync(0, 0, width, height, engine._gl.RGBA, engine._gl.UNSIGNED_BYTE, bytes);
    engine.unBindFramebuffer(target, true);
    if (viewport) engine.setViewport(viewport);
    await reading;
    return bytes;
}
