// Measures how loading grows with the number of behaviours, and what streamed levels leave on the heap. Run by index.js.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Loading/Plugins/babylonFileLoader.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import "@babylonjs/core/Materials/colorCurves.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as kit from "babylonjs-billboard-kit";
import { megabytes } from "../support/memory.js";
import { noise, sheetFiles } from "../support/sheets.js";
import { printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
const COUNTS = (process.env.COUNTS ?? "300,3000,30000").split(",").map(Number);
const atlasFile = readFileSync(new URL("../fixtures/version2.impostor", import.meta.url));

function createScene() {
    const scene = new Scene(new NullEngine());
    scene.getEngine().getCaps().instancedArrays = true;
    new FreeCamera("camera", new Vector3(0, 0, -50), scene).doNotSerialize = true;
    return scene;
}

/** Each gives the behaviour of one mesh. */
const BEHAVIORS = {
    Billboard: () => new kit.BillboardBehavior({ mode: "cylindrical" }),
    Beam: () => new kit.BeamBehavior({ from: Vector3.Zero(), to: Vector3.One() }),
    Label: () => new kit.LabelBehavior(),
    TextLabel: () => new kit.TextLabelBehavior({ text: "name" }),
    LabelSet: () => new kit.LabelSetBehavior({ items: [{ text: "name", position: Vector3.Zero() }] }),
    Sprite: ({ material }, { sheet }) => {
        material.diffuseTexture = sheet.texture;
        return new kit.SpriteBehavior({ sheet });
    },
    Trail: ({ material }) => new kit.TrailBehavior({ material }),
    Impostor: (_, { atlas }) => new kit.ImpostorBehavior({ atlas }),
};

/** @returns a saved scene with one mesh for each of these behaviours */
async function saveLevel(names, frameSize = 8, seed = 0) {
    const scene = createScene();
    const sheet = await kit.LoadSpriteSheetAsync(sheetFiles([{ name: "idle", image: noise(frameSize, frameSize, seed) }]), scene);
    const atlas = await kit.LoadImpostorAsync(atlasFile, scene);
    for (const name of names) {
        const mesh = Object.assign(CreatePlane(name, {}, scene), { material: new StandardMaterial(name, scene) });
        mesh.addBehavior(BEHAVIORS[name](mesh, { sheet, atlas }));
    }
    const json = JSON.parse(JSON.stringify(SceneSerializer.Serialize(scene)));
    scene.getEngine().dispose();
    return json;
}

/** Repeats the file's mesh, as a scene of that many would be saved. Making such a scene takes Babylon longer than loading it. */
function repeated(json, count, hasOwnMaterials) {
    const [mesh] = json.meshes;
    const [material] = json.materials;
    const materials = Array.from({ length: hasOwnMaterials ? count : 1 }, (_, index) => {
        const name = `material ${index}`;
        return { ...material, name, id: name, uniqueId: 1e6 + index };
    });
    const meshes = Array.from({ length: count }, (_, index) => {
        const { name, id, uniqueId } = materials[index % materials.length];
        const change = (key, value) => (key === "material" ? { name, id } : key === "data" && index > 0 ? undefined : value);
        const metadata = JSON.parse(JSON.stringify(mesh.metadata, change));
        const position = [index % 200, Math.floor(index / 200), 0];
        return { ...mesh, id: `${index}`, uniqueId: 2e6 + index, materialId: id, materialUniqueId: uniqueId, metadata, position };
    });
    return `data:${JSON.stringify({ ...json, meshes, materials })}`;
}

function drawFrame(scene) {
    scene.getEngine().beginFrame();
    scene.render();
    scene.getEngine().endFrame();
}

async function enter(source, scene) {
    const container = await LoadAssetContainerAsync(source, scene);
    container.addAllToScene();
    drawFrame(scene);
    await scene.whenReadyAsync();
    drawFrame(scene);
    return container;
}

/** From the call until the scene is ready and has been drawn. The scene is left to the collector, since its disposal is quadratic. */
async function millisecondsToLoad(source, hasKit) {
    const scene = createScene();
    if (hasKit) kit.EnableBillboards(scene);
    globalThis.gc();
    const start = process.cpuUsage();
    const { meshes } = await enter(source, scene);
    const { user, system } = process.cpuUsage(start);
    if (meshes.some(({ behaviors }) => behaviors.length !== Number(hasKit))) throw new Error("The load went wrong.");
    return (user + system) / 1000;
}

async function measureGrowth(name, materials) {
    const json = await saveLevel([name]);
    const row = { behaviour: name, materials };
    // The first round warms up.
    for (const count of [COUNTS[0], ...COUNTS]) {
        const source = repeated(json, count, materials === "own");
        const twin = await millisecondsToLoad(source, false);
        const withKit = await millisecondsToLoad(source, true);
        row[`${count.toLocaleString("en")} meshes`] = `${withKit.toFixed(0)} (${twin.toFixed(0)})`;
    }
    return row;
}

/** @param care "the manual's" avoids the two leaks of Babylon's own that docs/games.md names */
async function measureLevels(scenario, care) {
    const isCareful = care === "the manual's";
    const replacer = (key, value) => (isCareful && key === "_imageProcessingConfiguration" ? undefined : value);
    const names = Array(10).fill(Object.keys(BEHAVIORS)).flat();
    // Bytes, because V8 makes a text smaller when it is first read.
    const levels = [];
    for (let seed = 0; seed < 50; seed++)
        levels.push(Buffer.from(`data:${JSON.stringify(await saveLevel(names, 256, seed), replacer)}`));
    const scene = createScene();
    if (scenario === "the kit") kit.EnableBillboards(scene);
    const heaps = [];
    for (const [index, level] of levels.entries()) {
        const container = await enter(level.toString(), scene);
        container.dispose();
        if (isCareful) container.rootNodes.length = 0;
        drawFrame(scene);
        if ([0, 9, 49].includes(index)) heaps.push(await megabytes());
    }
    const [, after10, after50] = heaps.map((heap) => (heap - heaps[0]).toFixed(1));
    return { "loaded with": scenario, care, "after 10": after10, "after 50": after50 };
}

const MEASURES = { measureGrowth, measureLevels };
const [part, ...args] = process.argv.slice(2);
const inOwnProcess = (...list) => JSON.parse(execFileSync(process.execPath, [...process.execArgv, process.argv[1], ...list]));

if (part === "growth") {
    printTable(
        "CPU milliseconds to load and draw a file (in brackets, the same file with no kit)",
        Object.keys(BEHAVIORS).flatMap((name) => ["shared", "own"].map((each) => inOwnProcess("measureGrowth", name, each)))
    );
} else if (part === "levels") {
    printTable(
        "Megabytes more than after the first level. Each has 80 behaviours and a sheet of its own, and is loaded and disposed of",
        ["the manual's", "none"].flatMap((care) => ["the kit", "no kit"].map((each) => inOwnProcess("measureLevels", each, care)))
    );
} else {
    console.log(JSON.stringify(await MEASURES[part](...args)));
}
process.exit(0);
