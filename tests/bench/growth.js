// How each cost grows with ten times the scene, beside a twin with no kit. Run by index.js.
// An argument chooses scenes by a pattern. COUNT sets the smaller size, and TIMES=1 also prints the milliseconds.
import { execFileSync } from "node:child_process";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import "@babylonjs/core/Loading/Plugins/babylonFileLoader.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import "@babylonjs/core/Materials/colorCurves.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { EnableBillboards, SpriteBehavior } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/glTFSerializer.js";
import { createCrowd, CROWDS, emptyScene, fileOfProperties } from "../support/crowds.js";
import { printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
RegisterBillboardLoader();
RegisterBillboardExporter();
const small = Number(process.env.COUNT ?? 1000);
const MOST_GROWTH = 15;
const ACTIONS = ["attach", "draw", "pick", "read", "save", "load", "export", "load glb", "copy", "dispose"];

/** Milliseconds of this process's CPU time. Of several tries, the least. */
async function timeOf(action, tries = 1) {
    const times = [];
    while (times.length < tries) {
        const start = process.cpuUsage();
        await action();
        const { user, system } = process.cpuUsage(start);
        times.push((user + system) / 1000);
    }
    return Math.min(...times);
}

async function load(source, options) {
    const scene = emptyScene();
    EnableBillboards(scene);
    await AppendSceneAsync(source, scene, options);
    scene.render();
}

async function measure(crowd, count, hasKit) {
    const { scene, parent, meshes, attach, draw } = await createCrowd(crowd, count, hasKit);
    let [text, glb, copy] = [];
    const exportGlb = () => GLTF2Export.GLBAsync(scene, "crowd", { exportWithoutWaitingForScene: true });
    return {
        attach: await timeOf(() => (attach(), draw())),
        draw: await timeOf(draw, 5),
        pick: await timeOf(() => scene.pick(256, 128), 3),
        read: await timeOf(() => meshes.forEach((mesh) => mesh.computeWorldMatrix(true)), 3),
        save: await timeOf(() => (text = JSON.stringify(SceneSerializer.Serialize(scene))), 3),
        load: await timeOf(() => load(`data:${text}`)),
        export: await timeOf(async () => (glb = await (await exportGlb()).files["crowd.glb"].arrayBuffer())),
        "load glb": await timeOf(() => load(new Uint8Array(glb), { pluginExtension: ".glb" })),
        copy: await timeOf(() => ((copy = parent.instantiateHierarchy()), draw())),
        dispose: await timeOf(() => (copy.dispose(), draw())),
    };
}

async function measureProperties(_, count, hasKit) {
    const source = fileOfProperties(count, hasKit);
    return { "load glb": await timeOf(() => load(source, { pluginExtension: ".gltf" })) };
}

/** Frames in which each of 500 sprites casts a ray at the ground. Babylon asks the predicate about every mesh for each. */
async function measureRays(sprites) {
    const crowd =
        sprites === "unobserved" ? { behavior: ({ sheet }) => new SpriteBehavior({ sheet }) } : CROWDS["observed sprites"];
    const { scene, meshes, attach, draw } = await createCrowd(crowd, 500, sprites !== "no kit");
    const ground = CreateGround("ground", { width: 200, height: 200 }, scene);
    ground.position.y = -40;
    attach();
    scene.onBeforeRenderObservable.add(() => {
        for (const { position } of meshes) scene.pickWithRay(new Ray(position, Vector3.Down()), (mesh) => mesh === ground);
    });
    return { sprites, "ms a frame": (await timeOf(draw, 40)).toFixed(1) };
}

const SCENES = { ...CROWDS, "custom properties": { isFile: true } };

/** @returns the times of the small scene and of the large one. Those of the small are the least of three, by when the code is compiled. */
async function measurePair(name, hasKit) {
    const crowd = SCENES[name];
    const run = crowd.isFile ? measureProperties : measure;
    const tries = [];
    while (tries.length < 3) tries.push(await run(crowd, small, hasKit));
    const least = Object.keys(tries[0]).map((action) => [action, Math.min(...tries.map((times) => times[action]))]);
    return [Object.fromEntries(least), await run(crowd, 10 * small, hasKit)];
}

const inOwnProcess = (...list) => JSON.parse(execFileSync(process.execPath, [...process.execArgv, process.argv[1], ...list]));

function rowOf(name, [few, many], [twinFew, twinMany]) {
    const cellOf = (action) => {
        const [growth, twinGrowth] = [many[action] / few[action], twinMany[action] / twinFew[action]];
        const mark = growth > Math.max(MOST_GROWTH, twinGrowth) ? " !" : "";
        return `${growth.toFixed(0)} (${twinGrowth.toFixed(0)})${mark}`;
    };
    if (process.env.TIMES)
        console.error(
            name,
            JSON.stringify({ few, many, twinMany }, (_, value) => value.toFixed?.(0) ?? value)
        );
    return { scene: name, ...Object.fromEntries(ACTIONS.map((action) => [action, action in many ? cellOf(action) : ""])) };
}

const [chosen = "", scenario] = process.argv.slice(2);
if (chosen === "rays") {
    console.log(JSON.stringify(await measureRays(scenario)));
} else if (scenario) {
    console.log(JSON.stringify(await measurePair(chosen, scenario === "kit")));
} else {
    // Twins differ only in the shape of their scene, which is all of a crowd but its functions.
    const twins = new Map();
    const names = Object.keys(SCENES).filter((name) => new RegExp(chosen).test(name));
    const rows = names.map((name) => {
        const shape = JSON.stringify(SCENES[name]);
        if (!twins.has(shape)) twins.set(shape, inOwnProcess(name, "twin"));
        return rowOf(name, inOwnProcess(name, "kit"), twins.get(shape));
    });
    printTable(
        `CPU time for ${10 * small} over that for ${small} (the twin's). "!" is above ${MOST_GROWTH} and the twin's`,
        rows
    );
    printTable(
        "500 sprites with a ground ray each",
        ["no kit", "unobserved", "observed"].map((each) => inOwnProcess("rays", each))
    );
}
process.exit(0);
