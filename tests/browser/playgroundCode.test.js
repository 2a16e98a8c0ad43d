// What the Code panel shows is all that a new app needs: each scene's tabs are saved in an empty folder, installed, built and drawn.
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { PNG } from "pngjs";
import { bundleFolder, packInto, run, useFolder } from "../package/installed.js";
import { root } from "../support/chromium.js";
import { useBrowser, usePlayground } from "../support/pages.js";
import { COLOURS, copiedCode, downloaded, drop, SCENES } from "../support/playgroundPage.js";

const browse = useBrowser();
const openExample = usePlayground(browse);
const open = (name) => openExample(name, { width: 720, height: 480 }, { draws: false });
const packing = useFolder("code-packing");
const apps = useFolder("code-apps");
let tarball;
beforeAll(() => (tarball = packInto(packing)));

/** A folder in which these commands have run, and which has nothing else. Scenes with the same commands share it. */
function folderAfter(commands) {
    const folder = join(apps, commands.join("").replace(/\W/g, ""));
    if (!existsSync(folder)) {
        mkdirSync(folder);
        cpSync(tarball, join(folder, basename(tarball)));
        for (const command of commands) run(command, folder);
    }
    for (const entry of readdirSync(folder))
        if (!/^(node_modules|package.*json|.*tgz)$/.test(entry)) rmSync(join(folder, entry), { recursive: true });
    return folder;
}

/** Follows the Set-up tab, with a build in place of its dev server. @returns the app's page */
async function buildAndOpen({ "Set-up": setUp, ...files }) {
    const commands = setUp.split("\n").filter((line) => line !== "" && !line.startsWith("#"));
    expect(commands.pop()).toBe("npx vite");
    const folder = folderAfter(commands);
    for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), content);
    }
    const output = bundleFolder("code");
    run(`npx vite build --base ./ --no-minify --emptyOutDir --outDir "${output}"`, folder);
    return browse(`/${relative(root, output)}/index.html`, { viewport: { width: 400, height: 260 } });
}

/** In the page. An app's loop queues frames far faster than the CPU draws them, and a screenshot would wait for them all. */
function finishEachFrame() {
    const request = window.requestAnimationFrame;
    window.requestAnimationFrame = (draw) =>
        request((time) => {
            draw(time);
            const canvas = document.querySelector("canvas");
            const gl = canvas.dataset.engine ? canvas.getContext("webgl2") : null;
            gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        });
}

async function expectColour(page, matches) {
    await page.evaluate(finishEachFrame);
    let count = 0;
    for (const end = Date.now() + 200_000; count <= 15 && page.errors.length === 0 && Date.now() < end;) {
        const { data } = PNG.sync.read(await page.screenshot({ timeout: 120_000 }));
        count = 0;
        // The page is white until the first frame.
        if (data.every((value) => value === 255)) continue;
        for (let at = 0; at < data.length; at += 4) if (matches(data[at], data[at + 1], data[at + 2])) count++;
    }
    expect(count).toBeGreaterThan(15);
}

test.each(SCENES)(
    "the code of %s builds against the packed kit, and draws",
    async (name) => expectColour(await buildAndOpen(await copiedCode(await open(name))), COLOURS[name]),
    600_000
);

test("the code of an opened file loads that file, whatever its name", async () => {
    const page = await open("techniques");
    const name = "it's 100% ${mine}.babylon";
    const saved = await downloaded(page, () => page.click("#save"));
    await drop(page, { [name]: saved });
    await page.getByText(name, { exact: true }).waitFor();
    await expectColour(await buildAndOpen({ ...(await copiedCode(page)), [`public/${name}`]: saved }), COLOURS.techniques);
}, 600_000);
