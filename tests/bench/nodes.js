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
const [COPIES, WARM_UP, ROUNDS] = count > 10_000 ? [1, 2, 5] : count > 1_000 ? [3, 3, 11] : [5, 10, 31];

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
    return drawFrame;
}

const only = process.argv[3] && new RegExp(`^static$|${process.argv[3]}`);
const names = Object.keys(techniques).filter((name) => !only || only.test(name));
// Where a scene's objects happen to lie in memory changes its frame by a fifth, so each technique gets several scenes.
const scenes = [];
for (let copy = 0; copy < COPIES; copy++)
    for (const name of names) scenes.push({ name, drawFrame: await build(techniques[name]) });

const times = Object.fromEntries(names.map((name) => [name, Array(ROUNDS).fill(0)]));
for (let round = -WARM_UP; round < ROUNDS; round++) {
    if (round === 0) globalThis.gc?.();
    for (const { name, drawFrame } of scenes) {
        // An app draws one scene again and again, so the frame that refills the caches does not count.
        const [, ...warm] = [0, 1, 2].map((step) => drawFrame((round + WARM_UP) * 3 + step + 1));
        if (round >= 0) times[name][round] += (warm[0] + warm[1]) / 2 / COPIES;
    }
}

printTable(
    `${count.toLocaleString("en")} instances on NullEngine, medians of ${ROUNDS} rounds`,
    names.map((name) => ({
        technique: name,
        "ms a frame": median(times[name]).toFixed(2),
        "× static": median(times[name].map((time, round) => time / times.static[round])).toFixed(2),
    }))
);
// Babylon takes quadratic time to dispose this many meshes.
process.exit(0);
