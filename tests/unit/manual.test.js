// The manual against the product. Its TypeScript is checked in tests/package/samples.test.js.
import { existsSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "@jest/globals";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { BillboardBehavior, EnableBillboards, GetBillboard } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { HEADING, referenceOf } from "../../scripts/settingsTables.js";
import { Definitions } from "../../src/behaviors/list.ts";
import { root } from "../support/chromium.js";
import { asSource } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { pages, read, samples, samplesIn } from "../support/manual.js";
import { stage, v, warnings } from "../support/stage.js";

const cellsOf = (line) => line.split(/\s*\|\s*/).slice(1, -1);
const tableAfter = (page, heading) =>
    read(page)
        .split(heading)[1]
        .match(/(^\|.*\n)+/m)[0]
        .trim()
        .split("\n")
        .slice(2)
        .map(cellsOf);

test("the settings reference is what `npm run docs` writes", () => {
    const withoutPadding = (text) => text.replace(/ +/g, " ").replace(/-+/g, "-");
    expect(withoutPadding(HEADING + read("docs/settings.md").split(HEADING)[1])).toBe(withoutPadding(referenceOf(Definitions)));
});

test.each(tableAfter("docs/from-billboard-mode.md", "# Moving"))("billboardMode %s looks like %s", (flags, settings) => {
    const { plane, view } = stage();
    const builtIn = plane(null, { at: [2, 1, 3] });
    for (const [, flag] of flags.matchAll(/`(\w+)`/g)) builtIn.billboardMode |= builtIn.constructor[`BILLBOARDMODE_${flag}`];
    const options = new Function("Axis", `return { ${settings.match(/`(.*)`/)?.[1] ?? ""} }`)({ X: v(1, 0, 0) });
    // With USE_POSITION the built-in shows the back, as the page goes on to say.
    if (flags.includes("USE_POSITION")) options.front = v(0, 0, 1);
    const kit = plane(null, { at: [2, 1, 3] }).addBehavior(new BillboardBehavior(options));
    // X agrees only while the camera is not turned sideways, as the page also says.
    view(flags === "`X`" ? [0, 6, -10] : [7, 6, -10]);
    expect(kit.getWorldMatrix()).toBeNear(builtIn.getWorldMatrix(), 2e-3);
});

test("the JSON samples load", async () => {
    const [node, entries] = samplesIn("json").map(({ code }) => JSON.parse(code));
    const { scene, node: addNode } = stage();
    const warned = warnings();
    const nodes = entries.map((billboardKit) => Object.assign(addNode(null), { metadata: { billboardKit } }));
    EnableBillboards(scene);
    const [bolt, player, ball, beam] = nodes.map(GetBillboard);
    expect([bolt.mode, player.target === nodes[2], ball, beam.to === nodes[1]]).toEqual(["axial", true, null, true]);

    RegisterBillboardLoader();
    await AppendSceneAsync(asSource(gltfWith([{ name: "tree", ...node }])), scene, { pluginExtension: ".gltf" });
    expect(GetBillboard(scene.getNodeByName("tree"))).toMatchObject({ mode: "cylindrical", overlay: true });
    expect(warned).toEqual([]);
});

test("every sample of JavaScript is a whole snippet or lines of one, which the browser tests run", () => {
    const snippets = readdirSync(join(root, "playground/snippets")).map((file) => read(`playground/snippets/${file}`));
    const lines = samplesIn("js")
        .filter(({ code }) => !code.includes("export async function createScene"))
        .flatMap(({ code }) => code.trim().split("\n"));
    expect(lines.filter((line) => !snippets.some((snippet) => snippet.includes(line)))).toEqual([]);
});

test("a sample that names a file of the playground is a part of that file", () => {
    // Prettier wraps the lines anew.
    const withoutIndent = (text) => text.replace(/[\s,]/g, "");
    const excerpts = samples.filter(({ language }) => language.startsWith("ts playground/"));
    expect(excerpts.length).toBeGreaterThan(1);
    for (const { language, code } of excerpts) expect(withoutIndent(read(language.slice(3)))).toContain(withoutIndent(code));
});

test("every npm script and packed file that the manual names exists", () => {
    const { scripts, name, version } = JSON.parse(read("package.json"));
    const text = pages.map(read).join("\n");
    const named = [...text.matchAll(/npm (?:run ([\w:]+)|(start|test))/g)].map(([, script, short]) => script ?? short);
    expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
    expect(new Set(text.match(/[\w.-]+\.tgz/g))).toEqual(new Set([`${name}-${version}.tgz`]));
});

test.each(pages)("the links of %s lead somewhere", (page) => {
    const anchorsOf = (file) =>
        [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
            title
                .toLowerCase()
                .replace(/[^\w -]/g, "")
                .replace(/ /g, "-")
        );
    const links = [...read(page).matchAll(/\]\((?!http)([^)]+)\)|src="([^"]+)"/g)].map(([, link, image]) => link ?? image);
    const broken = links.filter((link) => {
        const [path, anchor] = link.split("#");
        const file = path ? posix.join(posix.dirname(page), path) : page;
        return !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken).toEqual([]);
});

test("the README lists every page", () => {
    expect(pages.slice(1).filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});
