// One technique's scenes, in a thread of their own. Each message is answered with the time of a frame.
import { parentPort, workerData } from "node:worker_threads";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { scenes } from "./techniques.js";

Logger.LogLevels = Logger.ErrorLogLevel;
const { scene: sceneName, name, count, copies, isVaried } = workerData;
const { techniques, copy = (source) => source.createInstance("instance"), moves, spawns = 0, hides } = scenes[sceneName];

/** A few meshes of other kinds, as most apps have. With more than four kinds, V8 stops specialising Babylon's loops. */
function addScenery(scene) {
    const lines = CreateLines("lines", { points: [Vector3.Zero(), Vector3.Up()] }, scene);
    lines.createInstance("more lines");
    CreateGround("ground", {}, scene).clone("more ground");
    CreatePlane("plane", {}, scene).createInstance("more plane").clone("yet more");
}

async function build({ setUp, each }) {
    const engine = new NullEngine();
    engine.getCaps().instancedArrays = true;
    const scene = new Scene(engine);
    const camera = new FreeCamera("camera", Vector3.Zero(), scene);
    if (isVaried) addScenery(scene);
    const source = CreatePlane("source", {}, scene);
    source.isVisible = false;
    const side = Math.ceil(Math.sqrt(count));
    const make = (index) => {
        const instance = Object.assign(copy(source), { isVisible: true });
        instance.position.set((index % side) - side / 2, 0, Math.floor(index / side) - side / 2);
        setUp?.(instance, index, side);
        return instance;
    };
    const instances = Array.from({ length: count }, (_, index) => make(index));
    await scene.whenReadyAsync();

    let frame = 0;
    const drawFrame = () => {
        frame++;
        camera.position.set(Math.sin(frame / 50) * side * 2, side / 2, Math.cos(frame / 50) * side * 2);
        camera.setTarget(Vector3.ZeroReadOnly);
        const start = performance.now();
        for (let spawned = 0; spawned < spawns; spawned++) {
            const index = (frame * spawns + spawned) % count;
            instances[index].dispose();
            instances[index] = make(index);
        }
        if (moves) for (let index = 0; index < count; index++) instances[index].position.y = Math.sin(frame);
        if (each) for (let index = 0; index < count; index++) each(instances[index], frame, camera);
        scene.render();
        return performance.now() - start;
    };
    drawFrame();
    if (!hides && scene.getActiveMeshes().length < count)
        throw new Error("Every instance must be in view for the frames to compare.");
    return drawFrame;
}

// Where a scene's objects happen to lie in memory changes its frame by a fifth, so a technique gets several scenes.
const built = [];
while (built.length < copies) built.push(await build(techniques[name]));
globalThis.gc?.();

let turn = 0;
parentPort.on("message", () => {
    const drawFrame = built[turn++ % copies];
    // An app draws one scene again and again, so the frame that refills the caches does not count.
    drawFrame();
    parentPort.postMessage((drawFrame() + drawFrame()) / 2);
});
parentPort.postMessage("ready");
