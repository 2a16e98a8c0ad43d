// Times moving trails in Chromium, beside TrailMesh and GreasedLine, and weighs spawning them. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { against, compareRevisions } from "./against.js";
import { median, printTable } from "./report.js";

const only = new RegExp(process.argv[2] ?? "");

/** In the page. Script time is that of `scene.render`, with the GPU's work waited for outside it. */
async function measure({ technique, count, frames }) {
    const { scene, camera, engine, flat, loop, drawFrame } = await lab({ width: 256, height: 256 });
    const RATE = 60;
    camera.position.z = -120;
    engine.getDeltaTime = () => 1000 / RATE;
    const random = seeded(3);
    const fliers = Array.from({ length: count }, () => ({
        node: new BABYLON.TransformNode("flier", scene),
        centre: v(100 * random() - 50, 100 * random() - 50, 20 * random()),
        phase: 7 * random(),
    }));
    let frameCount = 0;
    const move = () => {
        frameCount++;
        for (const { node, centre, phase } of fliers) {
            const angle = phase + (3 * frameCount) / RATE;
            node.position.set(centre.x + 3 * Math.cos(angle), centre.y + 3 * Math.sin(angle), centre.z);
        }
    };
    move();
    const material = flat("white");
    const addTrails = (options) => {
        for (const { node } of fliers) node.addBehavior(new BillboardKit.TrailBehavior({ lifetime: 1, width: 0.3, ...options }));
    };
    const pointsOf = ({ node }) => Array.from({ length: RATE }, () => node.position.asArray()).flat();
    const advance = (points, { position }) => points.copyWithin(0, 3).splice(-3, 3, position.x, position.y, position.z);
    const techniques = {
        nothing() {},
        TrailBehavior: () => addTrails({}),
        "TrailBehavior, with an offset": () => addTrails({ offset: v(0, 0, 1) }),
        TrailMesh() {
            for (const { node } of fliers) new BABYLON.TrailMesh("trail", node, scene, 0.15, RATE, true).material = material;
        },
        "GreasedLine, one each"() {
            for (const flier of fliers) {
                const points = pointsOf(flier);
                const line = BABYLON.CreateGreasedLine("trail", { points, updatable: true }, { width: 0.3 }, scene);
                scene.onBeforeRenderObservable.add(() => (advance(points, flier.node), line.setPoints([points])));
            }
        },
        "GreasedLine, one for all"() {
            const points = fliers.map(pointsOf);
            const line = BABYLON.CreateGreasedLine("trails", { points, updatable: true }, { width: 0.3 }, scene);
            scene.onBeforeRenderObservable.add(() => {
                fliers.forEach(({ node }, index) => advance(points[index], node));
                line.setPoints(points);
            });
        },
    };
    techniques[technique]();
    await loop();

    let uploaded = 0;
    const gl = engine._gl;
    const frame = async () => {
        move();
        const start = performance.now();
        drawFrame();
        const time = performance.now() - start;
        await engine.readPixels(0, 0, 1, 1);
        await new Promise((resolve) => setTimeout(resolve));
        return time;
    };
    // The software rasteriser would take minutes over the frames in which the trails grow, so those draw no triangles.
    const { drawElements, drawElementsInstanced } = gl;
    Object.assign(gl, { drawElements() {}, drawElementsInstanced() {} });
    const warmUp = technique.startsWith("GreasedLine") ? 3 : 3 * RATE;
    for (let index = 0; index < warmUp; index++) await frame();
    Object.assign(gl, { drawElements, drawElementsInstanced });

    const counter = new BABYLON.SceneInstrumentation(scene).drawCallsCounter;
    const times = [];
    while (times.length < frames) times.push(await frame());
    for (const [name, at] of Object.entries({ bufferData: 1, bufferSubData: 2, texSubImage2D: 8 })) {
        const upload = gl[name].bind(gl);
        gl[name] = (...args) => ((uploaded += args[at]?.byteLength ?? 0), upload(...args));
    }
    await frame();
    return { times, draws: counter.current, uploaded };
}

/** In the page. Gives a function that runs frames, in each of which 100 bullets are made and the 100 oldest disposed of. */
async function startSpawning() {
    const { scene, engine, drawFrame } = await lab({ width: 64, height: 64 });
    engine.getDeltaTime = () => 1000 / 60;
    engine._gl.drawElementsInstanced = () => {};
    const bullets = [];
    globalThis.spawn = async (frames) => {
        for (let frame = 0; frame < frames; frame++) {
            for (let index = 0; index < 100; index++) {
                const bullet = new BABYLON.TransformNode("bullet", scene);
                bullets.push(bullet.addBehavior(new BillboardKit.TrailBehavior({ lifetime: 0.25, width: 0.1 })));
            }
            for (const bullet of bullets) bullet.position.x += 0.2;
            if (bullets.length > 1000) for (const bullet of bullets.splice(0, 100)) bullet.dispose();
            drawFrame();
            await new Promise((resolve) => setTimeout(resolve));
        }
    };
}

const rows = [
    ["TrailMesh", 1000, 15],
    ["TrailBehavior", 1000, 15],
    ["TrailBehavior", 10_000, 5],
    ["TrailBehavior, with an offset", 1000, 15],
    ["GreasedLine, one each", 1000, 5],
    ["GreasedLine, one for all", 1000, 5],
    ["nothing", 1000, 21],
].filter((row) => only.test(row.join(" ")));

const browser = await startBrowser();
if (against) {
    const timeFrames = async (page) =>
        (await page.evaluate(measure, { technique: "TrailBehavior", count: 1000, frames: 120 })).times;
    await compareRevisions(browser, "Trails", { "1,000 trails": timeFrames });
}

const results = [];
for (const [technique, count, frames] of rows) {
    const page = await browser.open("/tests/browser/lab.html");
    const { times, draws, uploaded } = await page.evaluate(measure, { technique, count, frames });
    await page.context().close();
    results.push({ technique, count, time: median(times), draws, uploaded });
}
if (results.length > 0) {
    printTable(
        "Moving trails of one second at 60 frames a second; medians of frames",
        results.map(({ technique, count, time, draws, uploaded }) => ({
            technique,
            trails: count,
            "script ms": time.toFixed(2),
            "× first row": (time / results[0].time).toFixed(3),
            draws,
            "uploaded KB": (uploaded / 1000).toFixed(0),
        }))
    );
}

if (only.test("spawning")) {
    const page = await browser.open("/tests/browser/lab.html");
    const session = await page.context().newCDPSession(page);
    await page.evaluate(startSpawning);
    const weights = [];
    for (let round = 1; round <= 4; round++) {
        await page.evaluate(() => globalThis.spawn(500));
        await session.send("HeapProfiler.collectGarbage");
        const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
        const [heap, buffers] = [usedSize, backingStorageSize].map((bytes) => (bytes / 1e6).toFixed(2));
        weights.push({ "trails made": 50_000 * round, "heap MB": heap, "array buffers MB": buffers });
    }
    printTable("100 trails made and 100 disposed of in each frame; after collecting garbage", weights);
}
await browser.close();
