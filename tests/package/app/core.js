// The least that an app imports to draw planes, thin instances included, by deep imports alone.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Scene } from "@babylonjs/core/scene.js";

/** Draws three edge-on planes, each given to `adapt` first, and counts the red pixels of each. */
export async function draw(adapt) {
    const canvas = Object.assign(document.createElement("canvas"), { width: 300, height: 100 });
    const engine = new Engine(canvas, false);
    const scene = new Scene(engine);
    new FreeCamera("camera", new Vector3(0, 0, -10), scene).fov = 2 * Math.atan(0.5);
    const material = Object.assign(new StandardMaterial("red", scene), { emissiveColor: Color3.Red(), disableLighting: true });
    for (const index of [0, 1, 2]) {
        const mesh = Object.assign(CreatePlane("plane", { size: 2 }, scene), { material });
        mesh.position.x = (index - 1) * 10;
        mesh.rotation.y = Math.PI / 2;
        if (index > 0) mesh.thinInstanceAdd(Matrix.Identity());
        adapt(mesh, index);
    }
    await scene.whenReadyAsync();
    scene.render();
    const pixels = await engine.readPixels(0, 0, 300, 100);
    const counts = [0, 0, 0];
    for (let pixel = 0; pixel < 30_000; pixel++) if (pixels[pixel * 4] > 200) counts[Math.floor((pixel % 300) / 100)]++;
    return counts;
}
