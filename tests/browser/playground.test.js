import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";
import { gltfWith } from "../support/gltf.js";
import { countPixels } from "../support/inspectorPage.js";
import { usePlayground } from "../support/pages.js";
import { billboardsIn, downloaded, openFile, shown, whilePaused } from "../support/playgroundPage.js";
import { sheetFiles, tags } from "../support/sheets.js";

const openExample = usePlayground();
const open = (name) => openExample(name, { width: 720, height: 480 });

/** Bakes a small atlas, and thins a forest out. */
const bake = (page) =>
    page.evaluate(async () => {
        const [behavior] = playground.scene.getNodes().flatMap((node) => node.behaviors);
        await behavior.set({ views: 3, size: 192 }).whenReadyAsync();
        await new Promise((resolve) => setTimeout(resolve, 50));
        for (const mesh of behavior.attachedNode.getChildMeshes()) mesh.thinInstanceCount = Math.min(mesh.thinInstanceCount, 150);
    });
const baked = (page) => whilePaused(page, () => bake(page));

async function drop(page, files) {
    const dataTransfer = await page.evaluateHandle(
        (files) => {
            const transfer = new DataTransfer();
            for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        },
        Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]])
    );
    await page.dispatchEvent("#canvas", "drop", { dataTransfer });
}

/** A colour that only the billboards of each scene have. */
const colours = {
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

test("every scene draws its billboards, and shows its own code to copy", async () => {
    expect(
        Object.keys(colours)
            .map((name) => `${name}.ts`)
            .sort()
    ).toEqual(readdirSync(join(root, "playground/scenes")).sort());
    const page = await open("lasers");
    for (const [name, matches] of Object.entries(colours)) {
        await whilePaused(page, async () => {
            await page.click(`a[href="#${name}"]`);
            await page.waitForFunction((name) => playground.name === name, name);
            // A frame of all its meshes would take a software rasteriser many seconds.
            if (name === "woods") await bake(page);
        });
        await shown(page, name);
        if (name === "impostor") await baked(page);
        if (name === "globe")
            await page.waitForFunction(() => playground.scene.getMeshByName("globe").behaviors[0].opacity === 1);
        if (name === "labels" || name === "callouts")
            await page.waitForFunction(() => playground.scene.transformNodes.some((node) => node.behaviors[0]?.opacity === 1));
        // The first bolts must leave their guns.
        if (name === "lasers") await page.waitForFunction(() => playground.scene.getFrameId() > 12);
        expect({ name, isSeen: (await countPixels(page, matches)) > 15 }).toEqual({ name, isSeen: true });
        await whilePaused(page, async () => {
            await page.click("#toggle-code");
            await page.click("#copy");
            await page.getByText("Copied", { exact: true }).waitFor();
            await page.click("#toggle-code");
        });
        expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
            readFileSync(join(root, `playground/scenes/${name}.ts`), "utf8")
        );
    }
    expect(await page.evaluate(() => playground.engine.scenes.length)).toBe(1);
}, 300_000);

test("a click fires a bolt at the pointer", async () => {
    const page = await open("lasers");
    await page.evaluate(() =>
        playground.scene.onNewMeshAddedObservable.add(
            (bolt) => (window.steepest = Math.max(window.steepest ?? 0, bolt.name === "shot" ? bolt.forward.y : 0))
        )
    );
    // The turrets' own shots are nearly level, and this one goes into the sky.
    const { x, y, width } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(x + width / 2, y + 5);
    await page.waitForFunction(() => window.steepest > 0.15);
    expect((await billboardsIn(page)).filter((entry) => entry === "shot: axial").length).toBeGreaterThan(0);
});

test("the village's hero walks where the keys and a tap say, and shows that side", async () => {
    const page = await open("village");
    const frameIs = (pattern) => page.waitForFunction((source) => new RegExp(source).test(window.hero.frame), pattern);
    await page.evaluate(() => {
        playground.scene.shadowsEnabled = playground.scene.renderTargetsEnabled = false;
        window.hero = playground.scene.getMeshByName("hero").getBehaviorByName("Sprite");
    });
    await page.keyboard.down("ArrowUp");
    await frameIs("^walk up");
    await page.keyboard.up("ArrowUp");
    await frameIs("^idle up");
    const { x, y, width, height } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(x + 0.1 * width, y + 0.55 * height);
    await frameIs("^walk side");
    expect(await page.evaluate(() => window.hero.isMirrored)).toBe(true);
});

test("a dropped sheet plays on the turntable with its clips listed, and a bad one leaves that", async () => {
    const page = await open("beams");
    const files = sheetFiles(["a", "b"], { meta: tags(["<b>run</b>", 0, 0], ["jump", 1, 1]) });
    await drop(page, Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, await file.arrayBuffer()]))));
    await shown(page, "sheet");
    const { x, y } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(x + 60, y + 12 + 45);
    await page.waitForFunction(() => playground.scene.getMeshByName("sprite").behaviors[0].clip === "jump");
    await drop(page, { "bad.json": "{" });
    await page.getByText(/Could not open bad.json.*damaged/).waitFor();
    expect(await page.evaluate(() => playground.engine.scenes.length)).toBe(1);
});

test("the million scene's slider and switch replant the forest", async () => {
    const page = await open("million");
    const { x, y } = await page.locator("#canvas").boundingBox();
    const forest = () =>
        page.evaluate(() =>
            ((mesh) => [mesh.thinInstanceCount, mesh.instances.length, mesh.behaviors[0]?.thinInstancePath.path])(
                playground.scene.getMeshByName("forest")
            )
        );
    expect(await forest()).toEqual([2000, 0, "shader"]);
    await page.mouse.click(x + 32, y + 91);
    await page.mouse.click(x + 42, y + 150);
    expect(await forest()).toEqual([1000, 0, "cpu"]);
    await page.mouse.click(x + 42, y + 214);
    expect(await forest()).toEqual([0, 1000, undefined]);
});

test.each(["techniques", "beams"])("%s comes back through Save and Open, and through Export and a drop", async (name) => {
    const page = await open(name);
    const before = await billboardsIn(page);
    const [saved, exported] = await whilePaused(page, async () => [
        await downloaded(page, () => page.click("#save")),
        await downloaded(page, () => page.click("#export")),
    ]);
    await openFile(page, "saved.babylon", saved);
    await shown(page, "saved");
    expect(await billboardsIn(page)).toEqual(before);
    expect(await countPixels(page, colours[name])).toBeGreaterThan(15);
    await drop(page, { "exported.glb": exported });
    await shown(page, "exported");
    expect(await billboardsIn(page)).toEqual(before);
});

test("a .gltf file opens with its buffer beside it, shows progress, and its warnings stay text", async () => {
    const page = await open("gltf");
    const file = gltfWith([{ name: "<img src=x onerror=alert(1)>", mesh: 0, billboard: { up: [0, 0, 0] } }]);
    const buffer = Buffer.from(file.buffers[0].uri.split(",")[1], "base64");
    file.buffers[0].uri = "parts/My%20Quad.bin";
    await page.evaluate(() =>
        new MutationObserver(() => (window.sawProgress ||= !document.querySelector("#progress").hidden)).observe(
            document.querySelector("#progress"),
            { attributes: true }
        )
    );
    await drop(page, { "my quad.bin": buffer, "<b>sign.gltf": Buffer.from(`\uFEFF${JSON.stringify(file)}`, "utf16le") });
    await shown(page, "<b>sign");
    expect(await page.textContent("#status-text")).toContain(
        'Billboard on "<img src=x onerror=alert(1)>": /nodes/0/extensions/KHR_billboard/up'
    );
    expect([
        await page.textContent("#caption"),
        await page.locator("#frame img, #frame b").count(),
        await page.evaluate(() => window.sawProgress),
    ]).toEqual(["<b>sign.gltf", 0, true]);
});

test("a file that cannot be opened says why, and the scene stays", async () => {
    const page = await open("gltf");
    const broken = (change) => JSON.stringify({ ...gltfWith([{ mesh: 0 }]), ...change });
    for (const [name, content, cause] of [
        ["notes.txt", "hello", "choose a .babylon, .glb or .gltf file."],
        ["empty.babylon", "", "the file is empty."],
        ["cut.babylon", '{ "meshes": [', "it is not valid JSON"],
        ["other.babylon", "[1]", "it is JSON, but not a Babylon scene."],
        ["odd.babylon", '{ "meshes": [{ "name": "no position" }] }', "Babylon could not read it"],
        ["text.glb", "hello there, world", 'it does not start with "glTF"'],
        ["alone.gltf", broken({ buffers: [{ uri: "quad.bin", byteLength: 9 }] }), 'it needs "quad.bin"'],
        ["wrong.gltf", broken({ nodes: [{ mesh: 7 }] }), "/nodes/0/mesh"],
    ]) {
        await openFile(page, name, content);
        await page.getByText(`Could not open ${name}: `).waitFor();
        expect(await page.textContent("#status-text")).toContain(cause);
    }
    expect(await page.evaluate(() => [playground.name, playground.engine.scenes.length])).toEqual(["gltf", 1]);
});

test("the city's labels stay clear of the caption and take a click, and its switches work", async () => {
    const page = await open("labels");
    const shownLabels = () =>
        page.evaluate(() =>
            playground.scene.transformNodes
                .filter((node) => node.behaviors[0].isShown && node.parent.name.startsWith("block"))
                .map((node) => ({ ...node.behaviors[0].screenRect, at: node.absolutePosition.asArray() }))
        );
    const switchOff = async (name) => {
        await page.evaluate(
            (name) => void (playground.scene.getTextureByName("controls").getControlByName(name).isChecked = false),
            name
        );
        await countPixels(page, () => false);
    };
    await switchOff("Occlusion");
    const [canvas, caption] = [await page.locator("#canvas").boundingBox(), await page.locator("#caption").boundingBox()];
    const decluttered = await shownLabels();
    const isOverCaption = ({ x, y, width, height }) =>
        x + width > caption.x + 1 &&
        x < caption.x + caption.width - 1 &&
        canvas.y + y + height > caption.y + 1 &&
        canvas.y + y < caption.y + caption.height - 1;
    expect([decluttered.length > 20, decluttered.filter(isOverCaption)]).toEqual([true, []]);
    const { x, y, at } = decluttered.find(({ x, y }) => x > 220 && x < 600 && y > 200);
    await whilePaused(page, () => page.mouse.click(x + 8, canvas.y + y + 8));
    expect(await page.evaluate(() => playground.scene.getMeshByName("waypoint").position.asArray())).toBeNear(at);
    await switchOff("Declutter");
    expect((await shownLabels()).length).toBeGreaterThan(2 * decluttered.length);
    expect(await page.locator("#source .hljs-keyword").count()).toBeGreaterThan(10);
});

test("a click selects a place on the globe", async () => {
    const page = await open("globe");
    await page.waitForFunction(() => playground.scene.getMeshByName("globe").behaviors[0].shownItems[5]?.opacity === 1);
    const shownItem = (index) =>
        page.evaluate((index) => {
            const { item, screenRect } = playground.scene.getMeshByName("globe").behaviors[0].shownItems[index];
            return { text: item.text, ...screenRect };
        }, index);
    const canvas = await page.locator("#canvas").boundingBox();
    const { text } = await whilePaused(page, async () => {
        const place = await shownItem(5);
        await page.mouse.click(place.x + 6, canvas.y + place.y + 6);
        return place;
    });
    await countPixels(page, () => false);
    expect((await shownItem(0)).text.split("\n")).toEqual([text, expect.stringContaining(" people")]);
});

test("a glTF file that is opened on the Impostor page stands beside its impostor", async () => {
    const page = await open("impostor");
    await baked(page);
    await openFile(page, "model.gltf", JSON.stringify(gltfWith([{ name: "card", mesh: 0 }])));
    await page.getByText("model.gltf", { exact: true }).waitFor();
    await baked(page);
    await countPixels(page, () => false);
    const drawn = await page.evaluate(() =>
        playground.scene
            .getActiveMeshes()
            .data.slice(0, playground.scene.getActiveMeshes().length)
            .filter((mesh) => mesh.getTotalVertices())
            .map((mesh) => [mesh.name, mesh.parent.behaviors[0]?.counts.impostors])
    );
    expect(drawn).toEqual([
        ["card", undefined],
        ["Clone of card", 1],
    ]);
});
