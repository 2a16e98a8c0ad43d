// Apps that a bundler has made: each holds one behaviour and the least of Babylon, and fetches the rest on demand.
import { rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { build } from "esbuild";
import { run, tool } from "../package/installed.js";
import { root } from "../support/chromium.js";
import { useBrowser } from "../support/pages.js";
import { isLong } from "../support/tables.js";

const open = useBrowser();
const apps = join(root, "tests/browser/apps");

/** Bundles an app that has these of the kit's names, and `stage`, as globals. @returns the path of its page */
async function bundle(imports, names) {
    const outdir = join(root, ".cache/apps", `${imports}-${names[0]}`);
    const globals = [...names, "stage"].join(", ");
    const contents = `import { ${names} } from "babylonjs-billboard-kit"; import { stage } from "./stage.js"; Object.assign(window, { ${globals} });`;
    rmSync(outdir, { recursive: true, force: true });
    await build({
        stdin: { contents, resolveDir: apps },
        alias: { babylon: join(apps, `${imports}.js`) },
        ...{ bundle: true, splitting: true, format: "esm", outdir, logLevel: "error" },
    });
    writeFileSync(
        join(outdir, "index.html"),
        '<link rel="icon" href="data:,"><body><script type="module" src="stdin.js"></script>'
    );
    return `/${relative(root, outdir)}/index.html`;
}

async function openApp(path) {
    const page = Object.assign(await open(path), { warnings: [] });
    page.on(
        "console",
        (message) => message.type() === "warning" && /BJS|Babylon/.test(message.text()) && page.warnings.push(message.text())
    );
    await page.waitForFunction(() => window.stage);
    return page;
}

/** Each runs in the page, and has its behaviour draw a red square of 5 by 5 units, which is 64 by 64 pixels. */
const BEHAVIORS = {
    BillboardBehavior: ({ edgeOn }) =>
        edgeOn().addBehavior(new window.BillboardBehavior({ overlay: true, maxDistance: 50, fadeDistance: 1 })),
    BeamBehavior: ({ edgeOn, v }) =>
        edgeOn().addBehavior(new window.BeamBehavior({ from: v(0, -2.5, 0), to: v(0, 2.5, 0), width: 5, overlay: true })),
    LabelBehavior: ({ edgeOn }) =>
        edgeOn().addBehavior(new window.LabelBehavior({ pixelsPerUnit: 12.8, fadeTime: 0, occludedOpacity: 0 })),
    TextLabelBehavior({ edgeOn }) {
        const square = { text: "\u200b", font: "0px serif", background: "red", inset: 32, cornerRadius: 0, fadeTime: 0 };
        return edgeOn().addBehavior(new window.TextLabelBehavior(square));
    },
    LabelSetBehavior({ edgeOn, v }) {
        const square = { font: "0px serif", background: "red", inset: 32, cornerRadius: 0, fadeTime: 0 };
        return edgeOn().addBehavior(
            new window.LabelSetBehavior({ ...square, items: [{ text: "\u200b", position: v(0, 0, 0) }] })
        );
    },
    async SpriteBehavior({ edgeOn, scene }) {
        const pen = Object.assign(new OffscreenCanvas(8, 8).getContext("2d"), { fillStyle: "red" });
        pen.fillRect(0, 0, 8, 8);
        const sheet = await window.LoadSpriteSheetAsync(await pen.canvas.convertToBlob(), scene, { pixelArt: true });
        const mesh = edgeOn();
        mesh.material.diffuseTexture = sheet.texture;
        return mesh.addBehavior(new window.SpriteBehavior({ sheet }));
    },
    async TrailBehavior({ edgeOn, drawFrame }) {
        const trail = new window.TrailBehavior({ width: 5, endWidth: 5, color: "red", endColor: "red", lifetime: 1e4 });
        const mesh = Object.assign(edgeOn(), { isVisible: false }).addBehavior(trail);
        if (!trail.mesh) throw new Error("An app that imports the class has its code at once.");
        for (const x of [-2.5, -2.5, 2.5]) {
            mesh.position.x = x;
            drawFrame();
        }
        return mesh;
    },
    ImpostorBehavior({ edgeOn }) {
        const mesh = edgeOn();
        mesh.rotation.y = 0;
        return mesh.addBehavior(new window.ImpostorBehavior({ distance: 0, layout: "ring", views: 4, size: 256 }));
    },
};
const functionOf = (method) => `Object.values({ ${/^\(/.test(method) ? "arrow: " : ""}${method} })[0]`;

describe.each(["deep", "pure"])("an app of %s imports", (imports) => {
    const names = isLong ? Object.keys(BEHAVIORS) : [imports === "pure" ? "TrailBehavior" : "TextLabelBehavior"];
    test.each(names)("draws its %s on WebGL2 and WebGPU, in the first frame after whenReadyAsync", async (name) => {
        const path = await bundle(imports, name === "SpriteBehavior" ? [name, "LoadSpriteSheetAsync"] : [name]);
        for (const isWebGpu of [false, true]) {
            const page = await openApp(path);
            await page.evaluate(`window.add = ${functionOf(String(BEHAVIORS[name]))}`);
            const { share, impostors } = await page.evaluate(async (isWebGpu) => {
                const parts = await window.stage(isWebGpu);
                const [behavior] = (await window.add(parts)).behaviors;
                await behavior.whenReadyAsync();
                // A label that may be occluded waits for the answer.
                for (let frame = 0; behavior.occludedOpacity === 0 && !behavior.isShown && frame < 200; frame++)
                    await parts.redPixels().then(() => new Promise((resolve) => setTimeout(resolve, 10)));
                return { share: (await parts.redPixels()) / 64 ** 2, impostors: behavior.counts?.impostors ?? 1 };
            }, isWebGpu);
            expect({ isWebGpu, share, impostors, warnings: page.warnings }).toEqual({
                isWebGpu,
                share: expect.closeTo(1, 1),
                impostors: 1,
                warnings: [],
            });
        }
    });
});

// A browser never fetches again a module that `import()` has failed on, so this app's lazy code is loaded by webpack.
describe("an app that only reads files, whose first fetch of code fails", () => {
    let path;
    beforeAll(() => {
        const output = join(root, ".cache/apps/failing");
        const flags = `--mode production --no-optimization-minimize --output-clean --output-path "${output}"`;
        run(
            `${tool("webpack/bin/webpack.js")} ${flags} --entry ./files.js --resolve-alias-name babylon --resolve-alias-alias "${join(apps, "deep.js")}"`,
            apps
        );
        writeFileSync(join(output, "index.html"), '<link rel="icon" href="data:,"><body><script src="main.js"></script>');
        path = `/${relative(root, output)}/index.html`;
    });

    const beside = (part) => ({ type: "plain", beside: [part] });
    test.each([
        ["a range", { maxDistance: 5 }, "ranges"],
        ["a label", { type: "label" }, "layout"],
        ["a trail", beside({ type: "trail" }), "Trails are not drawn"],
        ["an impostor", { type: "impostor", views: 2, size: 64 }, "Impostors are drawn as their meshes"],
        ...(isLong
            ? [
                  ["a sprite", { type: "sprite" }, "sheets"],
                  ["a beam", { type: "beam" }, "ranges"],
                  ["a text", beside({ type: "textLabel" }), "Text labels"],
              ]
            : []),
    ])("%s tells of that once, and has its code when that is next needed", async (_, entry, loss) => {
        const page = await openApp(path);
        await page.evaluate(async (entry) => {
            const parts = await window.stage();
            window.revive = () => {
                const mesh = Object.assign(parts.edgeOn(), { metadata: { billboardKit: { version: 1, ...entry } } });
                window.EnableBillboards(parts.scene);
                return mesh.behaviors[0];
            };
            window.parts = parts;
            // Babylon fetches its own shaders first.
            parts.edgeOn();
            await parts.scene.whenReadyAsync();
        }, entry);

        await page.route("**/*.js", (route) => route.abort());
        const failure = await page.evaluate(async () => {
            window.early = [window.revive(), window.revive(), window.revive()];
            const observed = [];
            window.early[0].onErrorObservable.add(({ message }) => observed.push(message));
            const rejection = await window.early[1].whenReadyAsync().catch(({ message }) => message);
            await window.parts.scene.whenReadyAsync();
            window.parts.drawFrame();
            return { observed, rejection };
        });
        const told = expect.stringMatching(new RegExp(`${loss}.*did not load`));
        expect({ ...failure, warnings: page.warnings }).toEqual({ observed: [told], rejection: told, warnings: [told] });
        // The first chunk to fail ends the import, and the others follow.
        await page.waitForTimeout(500);
        page.errors = page.errors.filter((error) => !error.includes("ERR_FAILED"));

        await page.unroute("**/*.js");
        const haveCode = await page.evaluate(async () => {
            await window.revive().whenReadyAsync();
            // Those that failed are mended too, with no call of their own.
            return window.early.map((behavior) => behavior._loads.error === null && !behavior._loads.isPending);
        });
        expect(haveCode).toEqual([true, true, true]);
        if (entry.maxDistance) expect(await page.evaluate(() => window.parts.redPixels())).toBe(0);
    });
});
