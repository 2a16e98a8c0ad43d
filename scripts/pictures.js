// Takes the manual's pictures from the playground: all of them, or those that are named.
import { join } from "node:path";
import buildPages from "../tests/support/buildPages.js";
import { root, startBrowser } from "../tests/support/chromium.js";
import { select } from "../tests/support/inspectorPage.js";
import { PLAYGROUND, shown, whilePaused } from "../tests/support/playgroundPage.js";

const ALL = [
    "lasers",
    "forest",
    "techniques",
    "labels",
    "globe",
    "callouts",
    "village",
    "beams",
    "passes",
    "million",
    "woods",
    "impostor",
];
/** For each picture of the Inspector: the scene, the node to select, and what to do then. */
const OF_INSPECTOR = {
    inspector: ["forest", "player", () => {}],
    inspectorHandles: [
        "techniques",
        "Cylindrical",
        (page) =>
            page.evaluate(
                () => void playground.scene.getNodeByName("Cylindrical").behaviors[0].set({ minDistance: 2, maxDistance: 30 })
            ),
    ],
    inspectorSprite: ["village", "hero", () => {}],
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...ALL, ...Object.keys(OF_INSPECTOR)];
const as = (name) => ({ path: join(root, `docs/images/${name}.jpg`), quality: 82 });

await buildPages();
const browser = await startBrowser({ antialias: true });

async function frames(page, count) {
    const last = count + (await page.evaluate(() => playground.scene.getFrameId()));
    await page.waitForFunction((last) => playground.scene.getFrameId() > last, last);
}

async function open(name, viewport) {
    const page = await browser.open(`${PLAYGROUND}#${name}`, { viewport });
    await shown(page, name);
    await page.addStyleTag({ content: "#caption { display: none }" });
    await whilePaused(page, () =>
        page.evaluate(() => Promise.all(playground.scene.getNodes().map((node) => node.behaviors[0]?.whenReadyAsync?.())))
    );
    // Its frame time would be that of the software rasteriser.
    await page.evaluate(() => playground.scene.getTextureByName("controls")?.dispose());
    // The scenes step by a tenth of a second at most, so a slow machine needs frames rather than time.
    await frames(page, ["woods", "village"].includes(name) ? 3 : 25);
    return page;
}

for (const name of ALL.filter((each) => chosen.includes(each))) {
    const page = await open(name, { width: 1000, height: 580 });
    const clip = await page.locator("canvas").boundingBox();
    await page.screenshot({ ...as(name), clip });
    await page.context().close();
}

for (const [name, [scene, node, prepare]] of Object.entries(OF_INSPECTOR).filter(([name]) => chosen.includes(name))) {
    const page = await open(scene, { width: 1400, height: 860 });
    await page.click("#toggle-inspector");
    await select(page, node);
    await page.getByRole("button", { name: "Copy settings" }).waitFor();
    await prepare(page);
    await page.waitForTimeout(3000);
    await page.screenshot({ ...as(name), timeout: 120_000 });
    await page.context().close();
}
await browser.close();
