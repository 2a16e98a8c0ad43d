import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { RenderTargetWrapper } from "@babylonjs/core/Engines/renderTargetWrapper.js";

/** The RGBA bytes of a texture, rows from the bottom up. On WebGL, `readPixels` would make the page wait for the GPU. */
export async function ReadWithoutStalling(texture: RenderTargetTexture): Promise<Uint8Array> {
    const engine = texture.getScene()?.getEngine() as Engine;
    const [width, height] = [texture.getRenderWidth(), texture.getRenderHeight()];
    // Given an array, Babylon would lose the last rows of a texture whose rows WebGPU pads.
    if (engine.isWebGPU) return ((await texture.readPixels()) as Uint8Array).subarray(0, width * height * 4);

    const bytes = new Uint8Array(width * height * 4);
    const target = texture.renderTarget as RenderTargetWrapper;
    const viewport = engine.currentViewport;
    engine.bindFramebuffer(target);
    const reading = engine._readPixelsAsync(0, 0, width, height, engine._gl.RGBA, engine._gl.UNSIGNED_BYTE, bytes);
    engine.unBindFramebuffer(target, true);
    if (viewport) engine.setViewport(viewport);
    await reading;
    return bytes;
}
