// Measures memory, allocation, and the time to attach, detach and revive. Run by index.js.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BillboardBehavior, EnableBillboards, GetBillboard } from "babylonjs-billboard-kit";
import { median, printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;

async function build(count, copy = (source) => source.createInstance("instance")) {
    const engine = new NullEngine();
    engine.getCaps().instancedArrays = true;
    const scene = new Scene(engine);
    const camera = new FreeCamera("camera", new Vector3(0, 0, -50), scene);
    const source = CreatePlane("source", {}, scene);
    const instances = Array.from({ length: count }, () => copy(source));
    await scene.whenReadyAsync();
    await new Promise((resolve) => setTimeout(resolve, 10));
    const drawFrame = () => {
        camera.position.x += 0.01;
        scene.render();
    };
    drawFrame();
    return { scene, instances, drawFrame };
}

const attach = (instance) =>
    instance.addBehavior(new BillboardBehavior({ mode: "axial", axis: Vector3.Right(), front: Vector3.Up() }));

function retained() {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
}

/** The growth of the heap over one frame. The median leaves out frames in which the collector ran. */
function allocated(drawFrame) {
    const growth = Array.from({ length: 150 }, () => {
        const before = process.memoryUsage().heapUsed;
        drawFrame();
        return process.memoryUsage().heapUsed - before;
    });
    return median(growth.slice(100));
}

function microsecondsEach(count, action) {
    const start = performance.now();
    action();
    return (((performance.now() - start) * 1000) / count).toFixed(1);
}

const COUNT = 10_000;
const memory = [];
const EMPTY = { name: "empty", init() {}, attach() {}, detach() {} };
for (const [kind, copy, add = attach] of [
    // The first also pays for the machine code that V8 makes of the kit, which a page does once.
    ["instances, the first"],
    ["instances"],
    ["meshes", (source) => source.clone("mesh")],
    ["instances, with a behaviour that does nothing", undefined, (instance) => instance.addBehavior({ ...EMPTY })],
]) {
    const { instances, drawFrame } = await build(COUNT, copy);
    const [staticAllocation, staticMemory] = [allocated(drawFrame), retained()];
    instances.forEach((instance) => add(instance));
    const [kitAllocation, kitMemory] = [allocated(drawFrame), retained()];
    memory.push({
        "10,000": kind,
        "kept for each behaviour": Math.round((kitMemory - staticMemory) / COUNT),
        "allocated by a static frame": staticAllocation,
        "with the kit": kitAllocation,
    });
}
printTable("Bytes, with still nodes under a moving camera", memory);

const rows = [];
for (const count of [10_000, 100_000]) {
    const { scene, instances, drawFrame } = await build(count);
    const attaching = microsecondsEach(count, () => instances.forEach(attach));
    drawFrame();
    const detaching = microsecondsEach(count, () =>
        instances.forEach((instance) => instance.removeBehavior(GetBillboard(instance)))
    );
    instances.forEach((instance, index) => {
        instance.metadata = {
            billboardKit: { version: 1, mode: "cylindrical", key: `${index}`, target: { node: `${(index + 1) % count}` } },
        };
    });
    const reviving = microsecondsEach(count, () => EnableBillboards(scene));
    rows.push({
        instances: count.toLocaleString("en"),
        attach: attaching,
        detach: detaching,
        "revive, with a node target": reviving,
    });
}
printTable("Microseconds for each behaviour", rows);
process.exit(0);
