// Runs in an app's bundle. "babylon" is deep.js or pure.js.
import { Color3, CreatePlane, createEngine, FreeCamera, RenderTargetTexture, Scene, StandardMaterial, Vector3 } from "babylon";

const SIZE = 128;

/** A black scene whose camera sees 12.8 pixels a unit at the origin. */
export async function stage(isWebGpu = false) {
    const canvas = document.body.appendChild(Object.assign(document.createElement("canvas"), { width: SIZE, height: SIZE }));
    const engine = await createEngine(canvas, isWebGpu);
    const scene = new Scene(engine);
    scene.clearColor.set(0, 0, 0, 1);
    const camera = Object.assign(new FreeCamera("camera", new Vector3(0, 0, -10), scene), { fov: 2 * Math.atan(0.5) });
    // A WebGPU canvas cannot be read back here.
    if (isWebGpu) camera.outputRenderTarget = new RenderTargetTexture("output", SIZE, scene);
    const material = Object.assign(new StandardMaterial("red", scene), { emissiveColor: Color3.Red(), disableLighting: true });

    /** A red plane of 5 by 5 that the camera sees edge-on. */
    function edgeOn() {
        const mesh = Object.assign(CreatePlane("plane", { size: 5 }, scene), { material });
        mesh.rotation.y = Math.PI / 2;
        return mesh;
    }

    function drawFrame() {
        engine.beginFrame();
        scene.render();
        engine.endFrame();
    }

    /** By the engine's own means for `readPixels`, so that the app needs no extension for reading textures. */
    function readOutput() {
        engine.bindFramebuffer(camera.outputRenderTarget.renderTarget);
        const bytes = engine.readPixels(0, 0, SIZE, SIZE);
        engine.unBindFramebuffer(camera.outputRenderTarget.renderTarget);
        return bytes;
    }

    /** Draws a frame, and counts its red pixels. */
    async function redPixels() {
        drawFrame();
        const bytes = await (isWebGpu ? readOutput() : engine.readPixels(0, 0, SIZE, SIZE));
        let count = 0;
        for (let at = 0; at < bytes.length; at += 4) if (bytes[at] > 127 && bytes[at + 1] < 127) count++;
        return count;
    }

    return { engine, scene, edgeOn, drawFrame, redPixels, v: (x, y, z) => new Vector3(x, y, z) };
}
