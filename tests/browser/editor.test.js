// The desktop Editor's scripts, from the fields that its panel lists to the picture in Play mode and in the export.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";
import { compileForPlay, extractFields, savedValues } from "../support/editorTools.js";
import { LAB, useBrowser } from "../support/pages.js";
import { picture, pngOf, sheetFiles } from "../support/sheets.js";

const open = useBrowser();
const SCRIPTS = 'export * from "babylonjs-billboard-kit/editor";';
const GREEN = picture(8, 8, () => [0, 255, 0, 255]);
let fields;
let page;

beforeAll(async () => {
    const folder = join(root, ".cache/editor");
    mkdirSync(folder, { recursive: true });
    fields = await extractFields(SCRIPTS, folder);

    const sheet = sheetFiles([{ name: "idle", image: GREEN }]);
    const files = {
        ...Object.fromEntries(await Promise.all(sheet.map(async (file) => [file.name, Buffer.from(await file.arrayBuffer())]))),
        "pin.png": pngOf(GREEN),
        "places.json": JSON.stringify([{ text: "", icon: "assets/pin.png", position: [0, 0, 0] }]),
        "glow.material": JSON.stringify({ name: "glow", id: "glow", emissive: [0, 1, 0], disableLighting: true }),
    };
    page = Object.assign(await open(LAB), { isShared: true });
    // As a development server does, this answers any other address with a page.
    await page.route(/assets\//, (route) => {
        const [, name] = /^\/(?:project\/public|game)\/scene\/assets\/(.*)/.exec(new URL(route.request().url()).pathname) ?? [];
        return route.fulfill({ body: files[name] ?? "<!doctype html>" });
    });
    const tools = (name) => `export * from "babylonjs-editor-tools/loading/script/${name}";`;
    const source = `export * as scripts from "babylonjs-billboard-kit/editor"; ${tools("apply")} ${tools("preload")}`;
    await page.evaluate(`window.project = ${await compileForPlay(source)}; 0`);
});

/** Loads planes of 100 × 100 with these scripts as the Editor's loader does, 10 metres from the camera, and draws them. */
function play(mode, scripts) {
    return page.evaluate(
        async ([mode, scripts]) => {
            const { scene, camera, loop, drawFrame } = await lab();
            camera.position.z = -1000;
            scene.useConstantAnimationDeltaTime = true;
            const light = new BABYLON.HemisphericLight("sun", v(0, 0, -1), scene);
            light.specular.setAll(0);
            const messages = [];
            Object.assign(BABYLON.Logger, { Warn: (text) => messages.push(text), Error: (text) => messages.push(text) });

            // Play mode's page is the Editor's own. It sends relative requests to the project's public folder, but not those of images.
            window.ownFetch ??= fetch;
            const isPlay = mode === "Play mode";
            const redirect = (url) => (/^(\w+:|\/)/.test(url) ? url : `/project/public/${url.replace(/^scene\//, "")}`);
            window.fetch = (url, options) => window.ownFetch.call(window, isPlay ? redirect(url) : url, options);
            history.replaceState(null, "", isPlay ? "/editor/index.html" : "/game/");
            const rootUrl = isPlay ? "/project/public/scene/" : "./scene/";

            for (const [name, x] of Object.entries({ left: -300, right: 300, ball: 0 }))
                new BABYLON.TransformNode(name, scene).position.x = x;
            const map = Object.fromEntries(
                Object.entries(window.project.scripts).map(([key, Script]) => [key, { default: Script }])
            );
            const nodes = scripts.map(([key, values]) => {
                const mesh = BABYLON.MeshBuilder.CreatePlane(key, { size: 100 }, scene);
                mesh.material = Object.assign(new BABYLON.StandardMaterial("own", scene), {
                    emissiveColor: BABYLON.Color3.Red(),
                    disableLighting: true,
                });
                return Object.assign(mesh, { metadata: { scripts: [{ key, enabled: true, values }] } });
            });
            window.project.scriptAssetsCache.clear();
            await window.project._preloadScriptsAssets(rootUrl, scene, map);
            for (const node of nodes) window.project._applyScriptsForObject(scene, node, map, rootUrl);
            await loop();
            await scene.whenReadyAsync();
            await Promise.all(
                nodes.map(
                    ({ behaviors: [behavior] }) => behavior?.name !== "Impostor" && behavior?.whenReadyAsync().catch(() => {})
                )
            );
            for (const node of nodes.filter(({ name }) => name === "TrailScript")) {
                node.behaviors[0].lifetime = 100;
                for (const x of [100, 200, 300]) drawFrame(node.position.set(x, 0, 0));
            }
            const shot = await loop();
            const entries = nodes.map((node) =>
                JSON.parse(
                    JSON.stringify(node.serialize().metadata.billboardKit ?? null, (key, value) =>
                        ["key", "node", "time"].includes(key) ? undefined : value
                    )
                )
            );
            const glows = scene.materials.filter(({ name }) => name === "glow").length;
            return { red: shot.box("red"), green: shot.box("green"), messages, entries, glows };
        },
        [mode, scripts]
    );
}

const drop = (name, edits) => [name, savedValues(fields[name], edits)];
const texture = (name) => ({ name: `assets/${name}`, url: `assets/${name}` });

// The view has a pixel for every 5 units.
test.each([
    ["LabelScript", {}, "red", { width: 100, height: 100 }],
    ["BeamScript", { from: "left", to: "right" }, "red", { width: 120, height: 2 }],
    ["TrailScript", { colorPicked: [0, 1, 0, 1], endColorPicked: [0, 1, 0, 1] }, "green", { width: 60, height: 5 }],
])("%s has a sensible size in centimetres", async (name, edits, colour, { width, height }) => {
    const result = await play("Play mode", [drop(name, edits)]);
    expect([result[colour].width, result[colour].height]).toBeNear([width, height], 1.5);
    expect(result.messages).toEqual([]);
});

describe.each(["Play mode", "the export"])("in %s", (mode) => {
    const label = { fadeTime: 0, iconSize: 30 };
    test.each([
        ["an icon's texture", "TextLabelScript", { ...label, iconTexture: texture("pin.png") }, 30],
        ...["assets/", "scene/assets/", "./scene/assets/"].map((folder) => [
            `an icon at ${folder}`,
            "TextLabelScript",
            { ...label, icon: `${folder}pin.png` },
            30,
        ]),
        ["a set's JSON", "LabelSetScript", { ...label, itemsAsset: "assets/places.json" }, 30],
        ["a sheet's JSON and image", "SpriteScript", { sheetAsset: "assets/hero.json", sheetImage: texture("hero.png") }, 20],
        ["an image with a grid", "SpriteScript", { sheetImage: texture("pin.png"), sheetGrid: [4, 4] }, 20],
        ["a sheet's address", "SpriteScript", { sheetUrl: "assets/hero.json" }, 20],
    ])("%s is drawn", async (_, name, edits, size) => {
        const { green, messages } = await play(mode, [drop(name, edits)]);
        expect([green.width, green.height]).toBeNear([size, size], 1.5);
        expect(messages).toEqual([]);
    });
});

test("trails share the material of one asset, and a changed text wins over its picker", async () => {
    const trail = drop("TrailScript", { materialAsset: "assets/glow.material", color: "blue", colorPicked: [1, 0, 0, 1] });
    const label = drop("TextLabelScript", { text: "two\nlines", colorPicked: [1, 0, 0, 1], backgroundPicked: [0, 0, 1, 0.5] });
    const { glows, entries } = await play("Play mode", [trail, trail, label]);
    expect([glows, entries[1].beside[0], entries[2].beside[0]]).toMatchObject([
        1,
        { material: { name: "glow" }, color: [0, 0, 1, 1] },
        { text: "two\nlines", color: "#ff0000", background: "#0000ff80" },
    ]);
});

test("a project of the first scripts keeps every field's key and type, and gives the same behaviours", async () => {
    // Each case has the values that those scripts saved, and the entry of the behaviour that they then made.
    const cases = JSON.parse(readFileSync(join(root, "tests/fixtures/editorScripts1.json"), "utf8"));
    for (const { script, values } of cases) {
        const types = Object.fromEntries(
            fields[script].map(({ propertyKey, configuration }) => [propertyKey, configuration.type])
        );
        expect(types).toMatchObject(Object.fromEntries(Object.entries(values).map(([key, { type }]) => [key, type])));
    }
    const expected = cases.map(({ entry }) => entry);
    const asSaved = cases.map(({ script, values }) => [script, values]);
    // Once its panel has shown a script, the Editor adds the new fields with their defaults.
    const onceShown = cases.map(({ script, values }) => [script, { ...savedValues(fields[script]), ...values }]);
    for (const scripts of [asSaved, onceShown]) expect((await play("the export", scripts)).entries).toEqual(expected);
});
