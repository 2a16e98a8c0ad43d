// Times whole frames of one number of instances on NullEngine, every technique in turn. Run by index.js.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { median, printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
const count = Number(process.argv[2]);
const rounds = Math.max(15, Math.min(300, 1_500_000 / count));
const WARM_UP = Math.ceil(rounds / 3);

const kit = (options) => ({ setUp: (instance) => instance.addBehavior(new BillboardBehavior(options)) });
const builtIn = (mode) => ({ setUp: (instance) => (instance.billboardMode = mode) });
const moving = (technique) => ({ ...technique, each: (instance, frame) => (instance.position.y = Math.sin(frame)) });

const techniques = {
    static: {},
    "billboardMode ALL": builtIn(7),
    "billboardMode Y": builtIn(2),
    lookAt: { each: (instance, frame, camera) => instance.lookAt(camera.position) },
    "kit spherical": kit({}),
    "kit cylindrical": kit({ mode: "cylindrical" }),
    "kit axial": kit({ mode: "axial" }),
    "kit screen-aligned": kit({ facing: "viewPlane", rollWithCamera: true }),
    "kit cylindrical, pivot": { setUp: (instance) => kit({ mode: "cylindrical" }).setUp(instance.setPivotPoint(Vector3.Down())) },
    "kit velocity": kit({ mode: "velocity" }),
    "moving, billboardMode ALL": moving(builtIn(7)),
    "moving, kit spherical": moving(kit({})),
};

async function build({ setUp, each }) {
    const engine = new NullEngine();
    engine.getCaps().instancedArrays = true;
    const scene = new Scene(engine);
    const camera = new FreeCamera("camera", Vector3.Zero(), scene);
    const source = CreatePlane("source", {}, scene);
    source.isVisible = false;
    const side = Math.ceil(Math.sqrt(count));
    const instances = Array.from({ length: count }, (_, index) => {
        const instance = source.createInstance("instance");
        instance.position.set((index % side) - side / 2, 0, Math.floor(index / side) - side / 2);
        setUp?.(instance);
        return instance;
    });
    await scene.whenReadyAsync();

    const drawFrame = (frame) => {
        camera.position.set(Math.sin(frame / 50) * side * 2, side / 2, Math.cos(frame / 50) * side * 2);
        camera.setTarget(Vector3.ZeroReadOnly);
        const start = performance.now();
        if (each) for (let index = 0; index < count; index++) each(instances[index], frame, camera);
        scene.render();
        return performance.now() - start;
    };
    drawFrame(0);
    if (scene.getActiveMeshes().length !== count) throw new Error("Every instance must be in view for the frames to compare.");
    return { drawFrame, times: [] };
}

const only = process.argv[3] && new RegExp(`^static$|${process.argv[3]}`);
const runs = [];
for (const [name, technique] of Object.entries(techniques)) {
    if (!only || only.test(name)) runs.push({ name, ...(await build(technique)) });
}
for (let frame = 1; frame <= WARM_UP + rounds; frame++) {
    // The order turns round by round, so that no technique always follows the same one.
    for (let turn = 0; turn < runs.length; turn++) {
        const run = runs[(turn + frame) % runs.length];
        const time = run.drawFrame(frame);
        if (frame > WARM_UP) run.times.push(time);
    }
}

printTable(
    `${count.toLocaleString("en")} instances on NullEngine, medians of ${rounds} rounds`,
    runs.map(({ name, times }) => ({
        technique: name,
        "ms a frame": median(times).toFixed(2),
        "× static": median(times.map((time, round) => time / runs[0].times[round])).toFixed(2),
    }))
);
// Babylon takes quadratic time to dispose this many meshes.
process.exit(0);
