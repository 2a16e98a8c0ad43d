// Measures how long the page is held up while the real Inspector applies settings to 5,000 instances, and undoes that. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { buildInspectorApp, INSPECTOR_APP } from "../support/inspectorApp.js";
import { press, select } from "../support/inspectorPage.js";
import { printTable } from "./report.js";

const COUNT = 5000;

await buildInspectorApp();
const browser = await startBrowser();
const page = await browser.open(INSPECTOR_APP, { viewport: { width: 1200, height: 800 }, reducedMotion: "reduce" });
page.setDefaultTimeout(300_000);

/** Presses a button, and waits until this many instances have a behaviour. @returns the whole time and the longest task */
async function measure(button, expected) {
    await page.getByRole("button", { name: button, exact: true }).evaluate((element, expected) => {
        const { instances } = scene.getMeshByName("sign");
        window.result = new Promise((resolve) => {
            const start = performance.now();
            let [last, longest, ticksLeft] = [start, 0, 5];
            const tick = () => {
                const now = performance.now();
                longest = Math.max(longest, now - last);
                last = now;
                // The Inspector draws its lists again after the last instance.
                if (instances.filter(({ behaviors }) => behaviors.length > 0).length === expected) ticksLeft--;
                if (ticksLeft > 0) setTimeout(tick);
                else resolve({ whole: now - start, longest });
            };
            setTimeout(tick);
            element.click();
        });
    }, expected);
    return page.evaluate(() => window.result);
}

const rows = [];
for (const offer of ["Add as tree", "Add beam", "Add as label", "Add sprite sheet", "Show its name", "Add trail"]) {
    await page.evaluate(async (count) => {
        await window.newScene();
        const sign = plane("sign");
        for (let index = 0; index < count; index++) sign.createInstance(`copy ${index}`).position.set(index % 70, index / 70, 50);
        // A software rasteriser's frames would hide the times.
        scene.getEngine().skipFrameRender = true;
        openInspector();
    }, COUNT);
    await select(page, "sign");
    await press(page, offer);
    const applied = await measure(`Apply to ${COUNT.toLocaleString("en")} instances and clones`, COUNT);
    const undone = await measure("Undo", 0);
    const byCode = await page.evaluate(() => {
        const sign = scene.getMeshByName("sign");
        const start = performance.now();
        for (const instance of sign.instances) instance.addBehavior(sign.behaviors[0]._copy());
        return performance.now() - start;
    });
    const cell = ({ whole, longest }) => `${whole.toFixed(0)} (${longest.toFixed(0)})`;
    rows.push({ after: offer, "Apply to": cell(applied), Undo: cell(undone), "a loop in code": byCode.toFixed(0) });
}
printTable(
    `Milliseconds for ${COUNT.toLocaleString("en")} instances (in brackets, the longest that the page did not answer)`,
    rows
);
await browser.close();
