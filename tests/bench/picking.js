// Times one pick among a million thin instances, beside Babylon's pick of plain ones. Run by index.js.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Culling/ray.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { median, printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
const SIDE = 1000;
const matrices = new Float32Array(SIDE * SIDE * 16);
for (let index = 0; index < SIDE * SIDE; index++)
    Matrix.Translation((index % SIDE) - SIDE / 2, 0, Math.floor(index / SIDE)).copyToArray(matrices, index * 16);

const runs = Object.entries({
    "plain thin instances": null,
    kit: {},
    "kit, sized in pixels": { sizing: "pixels", pixelsPerUnit: 4 },
}).map(([name, options]) => {
    const engine = new NullEngine();
    engine.getCaps().instancedArrays = true;
    const scene = new Scene(engine);
    new FreeCamera("camera", new Vector3(0, 20, -20), scene).setTarget(new Vector3(0, 0.1, 100));
    const mesh = Object.assign(CreatePlane("plane", {}, scene), { thinInstanceEnablePicking: true });
    mesh.thinInstanceSetBuffer("matrix", matrices);
    if (options) mesh.addBehavior(new BillboardBehavior(options));
    return { name, scene, times: [] };
});

for (let round = -1; round < 5; round++) {
    for (const { scene, times } of runs) {
        scene.render();
        const start = performance.now();
        if (!scene.pick(256, 128).hit) throw new Error("The pick must hit for the times to compare.");
        if (round >= 0) times.push(performance.now() - start);
    }
}
printTable(
    "One pick among 1,000,000 thin instances, medians of 5",
    runs.map(({ name, times }) => ({
        technique: name,
        ms: median(times).toFixed(0),
        "× plain": (median(times) / median(runs[0].times)).toFixed(2),
    }))
);
process.exit(0);
