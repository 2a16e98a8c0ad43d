import "@babylonjs/core/Engines/Extensions/engine.readTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.readTexture.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { RenderTargetWrapper } from "@babylonjs/core/Engines/renderTargetWrapper.js";
import type { MultiRenderTarget } from "@babylonjs/core/Materials/Textures/multiRenderTarget.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";

/** Which rows to read, and from which texture of a `MultiRenderTarget`. */
export interface Strip {
    attachment: number;
    firstRow: number;
    rows: number;
}

/** The RGBA bytes of a texture, rows from the bottom up. On WebGL, `readPixels` would make the page wait for the GPU. */
export async function ReadWithoutStalling(target: RenderTargetTexture, strip?: Strip): Promise<Uint8Array> {
    const engine = target.getScene()?.getEngine() as AbstractEngine;
    const width = target.getRenderWidth();
    const { attachment, firstRow, rows } = strip ?? { attachment: 0, firstRow: 0, rows: target.getRenderHeight() };
    if (engine.isWebGPU) {
        const texture = strip ? (target as MultiRenderTarget).textures[attachment] : target;
        // Given an array, Babylon would lose the last rows of a texture whose rows WebGPU pads.
        const padded = await texture.readPixels(0, 0, null, true, false, 0, firstRow, width, rows);
        return (padded as Uint8Array).subarray(0, width * rows * 4);
    }

    const webGl = engine as Engine;
    const gl = webGl._gl;
    const bytes = new Uint8Array(width * rows * 4);
    const wrapper = target.renderTarget as RenderTargetWrapper;
    const viewport = engine.currentViewport;
    engine.bindFramebuffer(wrapper);
    gl.readBuffer(gl.COLOR_ATTACHMENT0 + attachment);
    const reading = webGl._readPixelsAsync(0, firstRow, width, rows, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    engine.unBindFramebuffer(wrapper, true);
    if (viewport) engine.setViewport(viewport);
    await reading;
    return bytes;
}
