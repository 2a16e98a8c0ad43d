import { readFile } from "node:fs/promises";
import { FRAMES_A_SECOND } from "./chromium.js";

export const PLAYGROUND = "/.cache/playground/index.html";

/** Waits until the playground has drawn the scene of this name, and its status box has no work in it. */
export async function shown(page, name) {
    await page.waitForFunction(
        (name) => window.playground?.name === name && playground.scene.isReady() && playground.scene.getFrameId() > 2,
        name
    );
    await page.evaluate((fps) => (playground.engine.maxFPS = fps), FRAMES_A_SECOND);
    await page.locator("#progress").waitFor({ state: "hidden" });
}

/** Does something with the drawing held back, which is several times quicker on a software rasteriser. */
export async function whilePaused(page, action) {
    await page.evaluate(() => (playground.engine.skipFrameRender = true));
    const result = await action();
    await page.evaluate(() => (playground.engine.skipFrameRender = false));
    return result;
}

export const openFile = (page, name, content) =>
    page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** Does something that starts a download, and gives the file's contents. */
export async function downloaded(page, action) {
    const [download] = await Promise.all([page.waitForEvent("download"), action()]);
    return readFile(await download.path());
}

/** The name and mode of every billboard and beam in the scene. */
export function billboardsIn(page) {
    return page.evaluate(() =>
        playground.scene
            .getNodes()
            .flatMap((node) =>
                node.behaviors
                    .filter(({ name }) => /Billboard|Beam/.test(name))
                    .map((behavior) => `${node.name}: ${behavior.mode ?? "beam"}`)
            )
            .sort()
    );
}
