// How each cost grows with ten times the scene, beside a twin with no kit. Run by index.js.
import "@babylonjs/core/Loading/Plugins/babylonFileLoader.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import "@babylonjs/core/Materials/colorCurves.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { EnableBillboards } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/glTFSerializer.js";
import { createCrowd, CROWDS, emptyScene } from "../support/crowds.js";
import { gltfWith } from "../support/gltf.js";
import { printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
RegisterBillboardLoader();
RegisterBillboardExporter();
const only = new RegExp(process.argv[2] ?? "");
const small = Number(process.env.COUNT ?? 1000);
const MOST_GROWTH = 15;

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
    const { scene, parent, attach, draw } = await createCrowd(crowd, count, hasKit);
    let [text, glb, copy] = [];
    const exportGlb = () => GLTF2Export.GLBAsync(scene, "crowd", { exportWithoutWaitingForScene: true });
    return {
        attach: await timeOf(() => (attach(), draw())),
        draw: await timeOf(draw, 5),
        pick: await timeOf(() => scene.pick(256, 128), 3),
        save: await timeOf(() => (text = JSON.stringify(SceneSerializer.Serialize(scene)))),
        load: await timeOf(() => load(`data:${text}`)),
        export: await timeOf(async () => (glb = await (await exportGlb()).files["crowd.glb"].arrayBuffer())),
        "load glb": await timeOf(() => load(new Uint8Array(glb), { pluginExtension: ".glb" })),
        copy: await timeOf(() => ((copy = parent.instantiateHierarchy()), draw())),
        dispose: await timeOf(() => (copy.dispose(), draw())),
    };
}

async function measureProperties(_, count, hasKit) {
    const extrasOf = (index) => ({ billboard: JSON.stringify({ target: `member ${(index + 1) % count}` }) });
    const nodes = Array.from({ length: count }, (_, index) => ({
        name: `member ${index}`,
        mesh: 0,
        translation: [index, 0, 0],
        extras: hasKit ? extrasOf(index) : undefined,
    }));
    const source = `data:${JSON.stringify(gltfWith(nodes))}`;
    return { "load glb": await timeOf(() => load(source, { pluginExtension: ".gltf" })) };
}

const rows = [];
const scenes = [
    ...Object.entries(CROWDS).map(([name, crowd]) => [name, measure, crowd]),
    ["custom properties", measureProperties],
];
/** Twins differ only in the shape of their scene. */
const twins = new Map();
for (const [name, run, crowd] of scenes.filter(([name]) => only.test(name))) {
    const pair = async (hasKit) => {
        await run(crowd, small / 2, hasKit);
        return [await run(crowd, small, hasKit), await run(crowd, 10 * small, hasKit)];
    };
    const shape = JSON.stringify(crowd);
    if (!twins.has(shape)) twins.set(shape, await pair(false));
    const [[few, many], [twinFew, twinMany]] = [await pair(true), twins.get(shape)];
    const cellOf = (action) => {
        const [growth, twinGrowth] = [many[action] / few[action], twinMany[action] / twinFew[action]];
        const mark = growth > Math.max(MOST_GROWTH, twinGrowth) ? " !" : "";
        return `${many[action].toFixed(0)}: ${growth.toFixed(0)}× (${twinGrowth.toFixed(0)}×)${mark}`;
    };
    const actions = Object.keys(rows[0] ?? many).filter((action) => action !== "scene");
    rows.push({ scene: name, ...Object.fromEntries(actions.map((action) => [action, action in many ? cellOf(action) : ""])) });
}
printTable(
    `CPU ms for ${10 * small}: their ratio to ${small} (the twin's ratio). "!" is above ${MOST_GROWTH} and the twin's.`,
    rows
);
