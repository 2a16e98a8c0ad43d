// The least that an app takes from Babylon to draw a plane, by deep imports.
export { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
export { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
export { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
export { Color3 } from "@babylonjs/core/Maths/math.color.js";
export { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
export { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
export { Scene } from "@babylonjs/core/scene.js";

export async function createEngine(canvas, isWebGpu) {
    if (!isWebGpu) return new (await import("@babylonjs/core/Engines/engine.js")).Engine(canvas, false);
    const { WebGPUEngine } = await import("@babylonjs/core/Engines/webgpuEngine.js");
    return WebGPUEngine.CreateAsync(canvas, { antialias: false });
}
