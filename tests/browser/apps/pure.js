// The same from Babylon's pure entry, where an app registers what it uses itself.
import {
    Engine,
    RegisterAbstractEngineTexture,
    RegisterBufferAlign,
    RegisterStandardEngineExtensions,
    RegisterStandardMaterial,
    RegisterStandardWebGPUEngineExtensions,
    WebGPUEngine,
} from "@babylonjs/core/pure.js";

export { Color3, CreatePlane, FreeCamera, RenderTargetTexture, Scene, StandardMaterial, Vector3 } from "@babylonjs/core/pure.js";

export async function createEngine(canvas, isWebGpu) {
    RegisterStandardMaterial();
    // The render target that a WebGPU frame is read from needs this.
    RegisterAbstractEngineTexture();
    if (isWebGpu) RegisterBufferAlign();
    if (isWebGpu) RegisterStandardWebGPUEngineExtensions();
    else RegisterStandardEngineExtensions();
    if (!isWebGpu) return new Engine(canvas, false);
    const engine = new WebGPUEngine(canvas, { antialias: false });
    await engine.initAsync();
    return engine;
}
