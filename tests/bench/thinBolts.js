// Times what the kit adds to a frame of thin-instanced bolts whose matrices the app uploads. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { median, printTable } from "./report.js";

/** In the page. The draws are counted and held back, so that the times are the script's alone. */
async function measure(count) {
    const { engine } = await lab({ width: 64, height: 64 });
    let draws = 0;
    engine._gl.drawElementsInstanced = () => draws++;
    const runs = [];
    for (const options of [null, { mode: "axial", endOn: "round" }]) {
        const scene = new BABYLON.Scene(engine);
        new BABYLON.FreeCamera("camera", v(0, 0, -10), scene);
        const mesh = Object.assign(BABYLON.MeshBuilder.CreatePlane("bolt", { height: 3 }, scene), {
            alwaysSelectAsActiveMesh: true,
        });
        const matrices = new Float32Array(16 * count);
        for (let index = 0; index < count; index++) BABYLON.Matrix.RotationX(index).copyToArray(matrices, 16 * index);
        mesh.thinInstanceSetBuffer("matrix", matrices, 16, false);
        if (options) mesh.addBehavior(new BillboardKit.BillboardBehavior(options));
        await scene.whenReadyAsync();
        runs.push({ scene, mesh, matrices, upload: [], render: [] });
    }
    for (let round = -5; round < 20; round++) {
        for (const run of runs) {
            const { scene, mesh, matrices, upload, render } = run;
            const start = performance.now();
            for (let index = 0; index < count; index++) matrices[16 * index + 14] += 0.01;
            mesh.thinInstanceBufferUpdated("matrix");
            const uploaded = performance.now();
            engine._gl.readPixels(0, 0, 1, 1, engine._gl.RGBA, engine._gl.UNSIGNED_BYTE, new Uint8Array(4));
            // A frame is shorter than the page's clock can tell, so many are timed together.
            const before = performance.now();
            draws = 0;
            for (let frame = 0; frame < 50; frame++) scene.render();
            if (round >= 0) [upload.push(uploaded - start), render.push((performance.now() - before) / 50)];
            run.draws = draws / 50;
        }
    }
    return runs.map(({ upload, render, draws }) => ({ upload, render, draws }));
}

const browser = await startBrowser({ software: !process.env.BENCH_GPU });
const page = await browser.open("/tests/browser/lab.html");
const rows = [];
for (const count of [1_000, 100_000]) {
    const [plain, kit] = await page.evaluate(measure, count);
    rows.push({
        bolts: count.toLocaleString("en"),
        "move and upload ms, no kit": median(plain.upload).toFixed(2),
        "with the kit": median(kit.upload).toFixed(2),
        "ms that the kit adds to render()": (median(kit.render) - median(plain.render)).toFixed(3),
        draws: kit.draws,
    });
}
printTable("Round bolts as thin instances; medians of 20 rounds", rows);
await browser.close();
