// Times names on a turning globe in Chromium: label sets beside GUI's linked text and LabelBehavior on meshes. Run by index.js.
import { fileURLToPath } from "node:url";
import { bundleForLab } from "../support/bundleForLab.js";
import { startBrowser } from "../support/chromium.js";
import { median, printTable } from "./report.js";

const against = process.env.BENCH_AGAINST && JSON.parse(process.env.BENCH_AGAINST);
const only = new RegExp(process.argv[2] ?? "");

/** In the page. Script time is that of `scene.render`, with the GPU's work waited for outside it. */
async function measure({ technique, count, frames }) {
    await load("babylonjs-gui/babylon.gui.js");
    const { scene, camera, engine, flat, loop, drawFrame } = await lab({ width: 1920, height: 1080 });
    const { LabelBehavior, LabelSetBehavior, NeedsFrame } = BillboardKit;
    camera.position.z = -2.4;
    camera.minZ = 0.1;
    const globe = Object.assign(BABYLON.MeshBuilder.CreateSphere("globe", { diameter: 1.99 }, scene), { material: flat("blue") });
    const random = seeded(3);
    const syllable = () => "bdklmnrstv"[Math.floor(random() * 10)] + "aeiou"[Math.floor(random() * 5)];
    const places = Array.from({ length: count }, () => {
        const [height, turn] = [2 * random() - 1, 2 * Math.PI * random()];
        const position = v(Math.sqrt(1 - height ** 2) * Math.cos(turn), height, Math.sqrt(1 - height ** 2) * Math.sin(turn));
        const text = Array.from({ length: 3 + Math.floor(random() * 3) }, syllable).join("");
        return { text, position, normal: position, priority: Math.round(1000 / random()) };
    });
    const plate = () => BABYLON.MeshBuilder.CreatePlane("plate", { width: 0.7, height: 0.2 }, scene);
    const addLabel = (mesh, { position, priority }) => {
        const label = new LabelBehavior({ priority, occludedOpacity: 0 });
        Object.assign(mesh, { parent: globe, position }).addBehavior(label);
        return label;
    };
    const countShown = (labels) => () => labels.filter(({ isShown }) => isShown).length;
    const techniques = {
        nothing: () => () => 0,
        "label set"() {
            const set = new LabelSetBehavior({ items: places, occludedOpacity: 0 });
            globe.addBehavior(set);
            return () => set.shownItems.length;
        },
        "LabelBehavior on instances"() {
            const source = Object.assign(plate(), { material: flat("red"), isVisible: false });
            return countShown(places.map((place) => addLabel(source.createInstance("name"), place)));
        },
        "DynamicTexture labels"() {
            const labels = places.map((place) => {
                const texture = new BABYLON.DynamicTexture("name", { width: 140, height: 40 }, scene, false);
                texture.drawText(place.text, null, 28, "28px sans-serif", "#fff", null);
                const material = Object.assign(flat("white"), { diffuseTexture: texture, opacityTexture: texture });
                return addLabel(Object.assign(plate(), { material }), place);
            });
            return countShown(labels);
        },
        "GUI linkWithMesh"() {
            const gui = BABYLON.GUI.AdvancedDynamicTexture.CreateFullscreenUI("names", true, scene, undefined, true);
            for (const { text, position } of places) {
                const block = Object.assign(new BABYLON.GUI.TextBlock("name", text), { resizeToFit: true, color: "#fff" });
                gui.addControl(Object.assign(block, { fontSize: 14, outlineWidth: 4, outlineColor: "#000" }));
                block.linkWithMesh(Object.assign(new BABYLON.TransformNode("place", scene), { parent: globe, position }));
            }
            return () => count;
        },
    };
    const timeOf = (action) => {
        const start = performance.now();
        action();
        return performance.now() - start;
    };
    const frame = async () => {
        const time = timeOf(drawFrame);
        await engine.readPixels(0, 0, 1, 1);
        await new Promise((resolve) => setTimeout(resolve));
        return time;
    };
    await loop();
    // Each frame is a sixtieth of a second, however long the software rasteriser takes.
    engine.getDeltaTime = () => 1000 / 60;
    const ownTextures = new Set(engine.getLoadedTexturesCache());

    let shown;
    let setUp = timeOf(() => (shown = techniques[technique]()));
    let firstFrames = 0;
    do {
        setUp += await frame();
        firstFrames++;
    } while (shown() === 0 && count > 0);

    const times = [];
    for (let index = -frames; index < frames; index++) {
        globe.rotation.y += Math.PI / 18 / 60;
        const time = await frame();
        if (index >= 0) times.push(time);
    }
    const bytes = engine
        .getLoadedTexturesCache()
        .filter((texture) => !ownTextures.has(texture))
        .reduce((sum, { width, height, type, format }) => sum + width * height * (type === 1 && format === 5 ? 16 : 4), 0);
    const result = { times, setUp, firstFrames, shown: shown(), megabytes: bytes / 1e6 };
    if (technique !== "label set") return result;

    for (let index = 0; index < 200 && NeedsFrame(scene); index++) await frame();
    const counter = new BABYLON.SceneInstrumentation(scene).drawCallsCounter;
    const still = [];
    while (still.length < 9) still.push(await frame());
    return { ...result, still, draws: counter.current - 1 };
}

const rows = [
    ["label set", 7000, 60],
    ["LabelBehavior on instances", 7000, 16],
    ...(against ? [["LabelBehavior on instances", 7000, 16, 1, against]] : []),
    ["label set", 100_000, 60],
    ["GUI linkWithMesh", 7000, 3],
    ["DynamicTexture labels", 500, 4],
    ["nothing", 0, 8],
    ["label set", 100_000, 20, 2],
].filter((row) => only.test(row.join(" ")));

const browser = await startBrowser();
const results = [];
for (const [technique, count, frames, ratio = 1, other] of rows) {
    const page = await browser.open("/tests/browser/lab.html", { deviceScaleFactor: ratio });
    if (other) await page.evaluate(`void (globalThis.BillboardKit = ${await bundleForLab(fileURLToPath(other.url))})`);
    const { times, setUp, firstFrames, shown, megabytes, still, draws } = await page.evaluate(measure, {
        technique,
        count,
        frames,
    });
    await page.context().close();
    results.push({
        technique: other ? `${technique}, at ${other.revision}` : technique,
        names: count,
        ratio,
        shown,
        "script ms": median(times).toFixed(2),
        mean: (times.reduce((sum, time) => sum + time) / times.length).toFixed(2),
        "still ms": still ? median(still).toFixed(2) : "",
        draws: draws ?? "",
        "set-up ms": setUp.toFixed(0),
        "frames to text": firstFrames,
        "texture MB": megabytes.toFixed(1),
    });
}
await browser.close();
printTable("Names on a globe that turns at 10° a second, 1920×1080; medians and means of frames", results);
