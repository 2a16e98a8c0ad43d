// The samples of docs/frameworks.md, in React's StrictMode, on a server and in a worker.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import { PNG } from "pngjs";
import { root } from "../support/chromium.js";
import { samplesIn } from "../support/manual.js";
import { useBrowser } from "../support/pages.js";

const FOLDER = ".cache/frameworks";
const open = useBrowser();

const APP = `
import { CreatePlane, FreeCamera, NullEngine, Scene, Vector3 } from "@babylonjs/core";
import { createElement, StrictMode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { useBillboard } from "./hook";
import { drawInWorker } from "./page";

const scene = new Scene(new NullEngine());
new FreeCamera("camera", new Vector3(10, 10, 0), scene);
const mesh = CreatePlane("sign", {}, scene);
const Sign = (options) => void useBillboard(mesh, options);
const root = createRoot(document.createElement("div"));
function show(options) {
    flushSync(() => root.render(options && createElement(StrictMode, null, createElement(Sign, options))));
    scene.render();
    return [mesh.behaviors.length, ...mesh.forward.negate().asArray()];
}
Object.assign(window, { show, drawInWorker });`;

const SERVER = `
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { useBillboard } from "./hook";
console.log(renderToString(createElement(() => useBillboard(null, { mode: "axial" }).mode)));`;

beforeAll(() => {
    const [hook, page, worker] = samplesIn("ts").flatMap(({ page, code }) => (page === "docs/frameworks.md" ? code : []));
    const folder = join(root, FOLDER);
    mkdirSync(folder, { recursive: true });
    for (const [name, code] of Object.entries({ hook, page, worker, app: APP, server: SERVER }))
        writeFileSync(join(folder, `${name}.ts`), code);
    writeFileSync(
        join(folder, "index.html"),
        '<link rel="icon" href="data:,"><canvas style="width: 200px; height: 100px"></canvas><script type="module" src="app.js"></script>'
    );
    const common = { absWorkingDir: folder, bundle: true, format: "esm", outdir: "." };
    buildSync({ ...common, entryPoints: ["app.ts", "worker.ts"] });
    buildSync({ ...common, entryPoints: ["server.ts"], platform: "node", packages: "external" });
});

test("the hook leaves one behaviour under StrictMode, follows its options, and removes the behaviour", async () => {
    const page = await open(`/${FOLDER}/index.html`);
    const states = await page.evaluate(() => [{}, { mode: "cylindrical" }, null].flatMap(window.show));
    expect(states).toBeNear([1, Math.SQRT1_2, Math.SQRT1_2, 0, 1, 1, 0, 0, 0, 0, 0, -1]);
});

test("a server renders a component that uses the hook, as Next.js does", () => {
    expect(execFileSync(process.execPath, [join(root, FOLDER, "server.js")], { encoding: "utf8" })).toBe("axial\n");
});

test("in a worker, a marker of 40 CSS pixels covers 80 on a screen of twice the density", async () => {
    const page = await open(`/${FOLDER}/index.html`, { deviceScaleFactor: 2 });
    await page.evaluate(() => window.drawInWorker(document.querySelector("canvas")));
    let black = 0;
    for (let tries = 0; black === 0 && tries < 100; tries++) {
        const { data } = PNG.sync.read(await page.locator("canvas").screenshot());
        black = data.filter((value, at) => at % 4 === 2 && value < 10).length;
    }
    expect(black).toBe(80 * 80);
});
