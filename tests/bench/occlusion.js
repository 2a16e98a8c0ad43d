// Times whole frames of a city with 1,000 labels, with and without occlusion, in Chromium. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { median, printTable } from "./report.js";

/** In the page. Occlusion works in some frames only, so a round is the mean of several. */
async function measure() {
    const { scene, camera, engine, flat, loop, drawFrame } = await lab({ width: 1280, height: 720 });
    new BABYLON.HemisphericLight("sky", v(0.3, 1, 0.2), scene);
    BABYLON.MeshBuilder.CreateGround("ground", { width: 400, height: 400 }, scene);
    const plate = Object.assign(BABYLON.MeshBuilder.CreatePlane("plate", { width: 4, height: 1 }, scene), {
        material: flat("red"),
        isVisible: false,
    });
    const labels = [];
    for (let index = 0; index < 500; index++) {
        const height = 3 + ((index * 7) % 13);
        const block = BABYLON.MeshBuilder.CreateBox("block", { size: 5, height }, scene);
        block.position.set(((index % 25) - 12) * 8, height / 2, (Math.floor(index / 25) - 10) * 8);
        for (const position of [v(0, height / 2, 0), v(0, 1 - height / 2, -2.5)]) {
            labels.push(new BillboardKit.LabelBehavior({ pixelsPerUnit: 12 }));
            Object.assign(plate.createInstance("label"), { parent: block, position }).addBehavior(labels.at(-1));
        }
    }
    const rounds = [];
    for (let round = 0; round < 8; round++) {
        const times = [];
        // Dimmed labels keep their places, so both draw the same ones.
        for (const occludedOpacity of [1, 0.5]) {
            for (const label of labels) label.occludedOpacity = occludedOpacity;
            if (round === 0) await loop(10);
            const start = performance.now();
            for (let frame = 0; frame < 12; frame++) {
                camera.position.set(60 * Math.sin(frame / 200), 60, -130);
                camera.setTarget(v(0, 0, 0));
                drawFrame();
                await engine.readPixels(0, 0, 1, 1);
                await new Promise((resolve) => setTimeout(resolve));
            }
            times.push((performance.now() - start) / 12);
        }
        if (!labels.some((label) => label.opacity === 0.5) && round > 0) throw new Error("No label was found to be occluded.");
        rounds.push(times);
    }
    return rounds.slice(1);
}

const browser = await startBrowser();
const rounds = await (await browser.open("/tests/browser/lab.html")).evaluate(measure);
await browser.close();
printTable("A city of 500 blocks and 1,000 labels at 1280×720, medians of 7 rounds", [
    {
        "ms without occlusion": median(rounds.map(([without]) => without)).toFixed(1),
        "ms with": median(rounds.map(([, tested]) => tested)).toFixed(1),
        ratio: median(rounds.map(([without, tested]) => tested / without)).toFixed(2),
    },
]);
