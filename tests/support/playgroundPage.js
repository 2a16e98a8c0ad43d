import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { FRAMES_A_SECOND, root } from "./chromium.js";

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

/** Drops files on the canvas. @param files their contents, by name */
export async function drop(page, files) {
    const dataTransfer = await page.evaluateHandle(
        (files) => {
            const transfer = new DataTransfer();
            for (const [name, base64] of files)
                transfer.items.add(new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], name));
            return transfer;
        },
        Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")])
    );
    await page.dispatchEvent("#canvas", "drop", { dataTransfer });
}

/** The names of the catalogue's scenes. */
export const SCENES = readdirSync(join(root, "playground/scenes")).map((file) => file.replace(/\.ts$/, ""));

/** Opens the Code panel, and copies each of its tabs as a user would. @returns their texts, by their names */
export async function copiedCode(page) {
    const texts = {};
    await page.click("#toggle-code");
    for (const tab of await page.locator("#files button").all()) {
        await tab.click();
        await page.click("#copy");
        await page.getByText("Copied", { exact: true }).waitFor();
        texts[await tab.textContent()] = await page.evaluate(() => navigator.clipboard.readText());
    }
    await page.click("#toggle-code");
    return texts;
}

/** A colour that only the billboards of each scene have. */
export const COLOURS = {
    lasers: (red, green, blue) => red < 110 && green > 170 && blue > 220,
    forest: (red, green, blue) => red > 200 && green < 90 && blue < 80,
    techniques: (red, green, blue) => red < 100 && green < 140 && blue > 190,
    labels: (red, green, blue) => red > 210 && green < 120 && blue < 110,
    globe: (red, green, blue) => red > 230 && green > 230 && blue > 230,
    callouts: (red, green, blue) => red > 240 && green > 240 && blue > 240,
    village: (red, green, blue) => red > 130 && green < 70 && blue < 70,
    sheet: (red, green, blue) => red > 130 && green < 80 && blue < 80,
    beams: (red, green, blue) => red < 130 && green > 170 && blue > 220,
    passes: (red, green, blue) => red > 180 && green < 170 && blue < 80,
    gltf: (red, green, blue) => red < 70 && green < 130 && blue > 190,
    million: (red, green, blue) => red < 70 && green > 130 && blue < 120,
    woods: (red, green, blue) => red < 70 && green > 50 && green < 110 && blue < 50,
    impostor: (red, green, blue) => red > 120 && red > 1.4 * green && blue < 80,
};
