// Measures what five species cost with the defaults, beside another revision of the kit if one is given. Run by index.js.
import { fileURLToPath } from "node:url";
import { bundleForLab } from "../support/bundleForLab.js";
import { startBrowser } from "../support/chromium.js";
import { median, printTable } from "./report.js";

const ROUNDS = 3;

/** In the page: trees of 3,000 to 7,000 triangles, with all their own shaders compiled. */
async function grow() {
    const set = await litLab();
    const trees = ["standard", "pbr", "standard", "pbr", "pbr"].map((shading, index) =>
        Object.assign(MODELS.tree(set.scene, shading, 1450 + 500 * index), { position: v(2 * index - 4, 0, 0) })
    );
    await set.loop();
    // This fetches the kit's code, which a bundle for the page is slow to start.
    await BillboardKit.LoadImpostorAsync("/tests/fixtures/version1.impostor", set.scene);
    globalThis.grove = { ...set, trees };
}

/** In the page: when the first and the last are ready. */
async function bake() {
    const start = performance.now();
    const behaviors = globalThis.grove.trees.map(
        (tree) => tree.addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0 })).behaviors[0]
    );
    const ready = await Promise.all(behaviors.map((each) => each.whenReadyAsync().then(() => performance.now() - start)));
    const textureBytes = behaviors.reduce((sum, { activeAtlas }) => sum + activeAtlas.textureBytes, 0);
    return { first: Math.min(...ready), all: Math.max(...ready), textureBytes };
}

/** The most processor time that one task of the page takes. The clock would also count its waits for a software rasteriser. */
async function withLongestTask(page, action) {
    const chromium = page.context().browser();
    await chromium.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
    const result = await action();
    const { traceEvents } = JSON.parse(await chromium.stopTracing());
    const threads = traceEvents.filter(({ args }) => args?.name === "CrRendererMain").map(({ pid, tid }) => `${pid} ${tid}`);
    const tasks = traceEvents.filter(({ name, pid, tid }) => name === "RunTask" && threads.includes(`${pid} ${tid}`));
    return { ...result, longest: tasks.reduce((most, { tdur = 0 }) => Math.max(most, tdur), 0) / 1000 };
}

/** Tracing slows a page down, so a run is either timed or traced. */
async function measure(bundle, isTraced) {
    const page = await browser.open("/tests/browser/lab.html");
    const session = await page.context().newCDPSession(page);
    const memory = async () => {
        for (let pass = 0; pass < 3; pass++) await session.send("HeapProfiler.collectGarbage");
        const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
        return usedSize + backingStorageSize;
    };
    await page.evaluate(`void (globalThis.BillboardKit = ${bundle})`);
    await page.evaluate(grow);
    const before = await memory();
    const run = () => page.evaluate(bake);
    const result = await (isTraced ? withLongestTask(page, run) : run());
    await page.evaluate(() => globalThis.grove.loop().then(() => {}));
    result.scriptBytes = (await memory()) - before;
    await page.context().close();
    return result;
}

const against = JSON.parse(process.env.BENCH_AGAINST ?? "null");
const entries = {
    kit: import.meta.resolve("../../dist/index.js"),
    ...(against && { [against.revision]: new URL("index.js", against.url) }),
};
const browser = await startBrowser();
const kits = [];
for (const [name, url] of Object.entries(entries))
    kits.push({ name, bundle: await bundleForLab(fileURLToPath(url)), results: [] });
for (let round = 0; round < ROUNDS; round++) for (const { bundle, results } of kits) results.push(await measure(bundle, false));
for (const kit of kits) kit.longest = (await measure(kit.bundle, true)).longest;
await browser.close();

printTable(
    `Five species with the defaults, medians of ${ROUNDS}, and one traced run for the longest step`,
    kits.map(({ name, results, longest }) => {
        const of = (key, unit, digits) => (median(results.map((each) => each[key])) / unit).toFixed(digits);
        return {
            kit: name,
            "textures MB": of("textureBytes", 1e6, 0),
            "script MB": of("scriptBytes", 1e6, 0),
            "first ready s": of("first", 1000, 1),
            "all ready s": of("all", 1000, 1),
            "longest step ms": longest.toFixed(0),
        };
    })
);
