// Times 500 texts that change in every frame, beside a 2D canvas that draws the same. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { median, printTable } from "./report.js";

/** In the page. The two take turns, and the canvas is read back in one pixel, so that it has really been painted. */
async function measure() {
    const { scene, camera, engine, loop, drawFrame } = await lab({ width: 1920, height: 1080 });
    camera.position.z = -14;
    const cells = Array.from({ length: 500 }, (_, index) => [index % 20, Math.floor(index / 20)]);
    const items = cells.map(([column, row]) => ({ text: "", position: v(column - 9.5, 0.45 * (row - 12), 0) }));
    const labels = new BillboardKit.LabelSetBehavior({ items });
    new BABYLON.TransformNode("values", scene).addBehavior(labels);
    await loop();
    const pen = new OffscreenCanvas(1920, 1080).getContext("2d", { willReadFrequently: true });
    Object.assign(pen, { font: "14px sans-serif", fillStyle: "#fff", strokeStyle: "#000", lineWidth: 4, lineJoin: "round" });
    const times = { kit: [], canvas: [] };
    for (let frame = 0; frame < 70; frame++) {
        const textOf = (index, offset) => (1000 + (frame * 500 + index) / 10 + offset).toFixed(1);
        const start = performance.now();
        items.forEach((item, index) => labels.updateItem(Object.assign(item, { text: textOf(index, 0) })));
        drawFrame();
        times.kit.push(performance.now() - start);
        await engine.readPixels(0, 0, 1, 1);
        await new Promise((resolve) => setTimeout(resolve));

        const next = performance.now();
        pen.clearRect(0, 0, 1920, 1080);
        cells.forEach(([column, row], index) => {
            pen.strokeText(textOf(index, 4000), 20 + 92 * column, 30 + 41 * row);
            pen.fillText(textOf(index, 4000), 20 + 92 * column, 30 + 41 * row);
        });
        pen.getImageData(0, 0, 1, 1);
        times.canvas.push(performance.now() - next);
    }
    return { ...times, shown: labels.shownItems.length };
}

const browser = await startBrowser();
const { kit, canvas, shown } = await (await browser.open("/tests/browser/lab.html")).evaluate(measure);
await browser.close();
const [own, peer] = [kit, canvas].map((times) => median(times.slice(20)));
printTable("500 texts that change in every frame; medians", [
    { shown, "kit ms": own.toFixed(1), "2D canvas ms": peer.toFixed(1), ratio: (own / peer).toFixed(2) },
]);
