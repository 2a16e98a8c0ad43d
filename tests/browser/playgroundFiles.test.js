// Files that are opened in the playground or dropped on it.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { gltfWith } from "../support/gltf.js";
import { countPixels } from "../support/inspectorPage.js";
import { usePlayground } from "../support/pages.js";
import { downloaded, drop, openFile, shown } from "../support/playgroundPage.js";
import { noise, pngOf, sheetFiles, tags } from "../support/sheets.js";

const openExample = usePlayground();
const open = (name, options) => openExample(name, { width: 640, height: 440 }, options);
const contentsOf = async (files) =>
    Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, await file.arrayBuffer()])));
const clipNames = (page) => page.evaluate(() => [...playground.scene.getMeshByName("sprite").behaviors[0].sheet.clipNames]);

test("a dropped sheet plays on the turntable with its clips listed, and a bad one leaves that; the link brings the sample back", async () => {
    const page = await open("beams");
    const files = sheetFiles(["a", "b"], { meta: tags(["<b>run</b>", 0, 0], ["jump", 1, 1]) });
    await drop(page, await contentsOf(files));
    await shown(page, "sheet");
    const { x, y } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(x + 60, y + 12 + 45);
    await page.waitForFunction(() => playground.scene.getMeshByName("sprite").behaviors[0].clip === "jump");
    await drop(page, { "bad.json": "{" });
    await page.getByText(/Could not open bad.json.*damaged/).waitFor();
    expect(await page.evaluate(() => playground.engine.scenes.length)).toBe(1);

    await page.click('a[href="#sheet"]');
    await page.getByText("Open or drop your own sheet here").waitFor();
    expect(await clipNames(page)).toContain("walk");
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
        ["notes.txt", "hello", "this page opens a scene (.babylon, .glb or .gltf), a sprite sheet"],
        ["damaged.impostor", "hello", "did not load, because"],
        ["hero.json", await sheetFiles(["a"])[0].text(), "is missing; open both files together."],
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

test("two sheets open as one, with the clips of both", async () => {
    const page = await open("beams", { draws: false });
    const contents = {};
    for (const [name, clip] of Object.entries({ knight: "charge", archer: "shoot" })) {
        const [data, image] = sheetFiles(["0", "1"], { meta: { ...tags([clip, 0, 1]), image: `${name}.png` } });
        Object.assign(contents, { [`${name}.json`]: await data.arrayBuffer(), [`${name}.png`]: await image.arrayBuffer() });
    }
    await drop(page, contents);
    await page.waitForFunction(() => playground.name === "sheet");
    expect(await clipNames(page)).toEqual(expect.arrayContaining(["charge", "shoot"]));
});

test("an .impostor file opens with its model in view", async () => {
    const page = await open("impostor", { draws: false });
    const atlas = await page.evaluate(async () => {
        const tree = playground.scene.getTransformNodeByName("tree");
        playground.scene.getNodes().forEach((node) => node.behaviors[0] && node.removeBehavior(node.behaviors[0]));
        const file = await (await playground.kit.BakeImpostorAsync(tree, { views: 3, size: 192 })).toBlobAsync();
        playground.engine.skipFrameRender = false;
        return [...new Uint8Array(await file.arrayBuffer())];
    });
    await drop(page, { "tree.impostor": atlas, "second.impostor": atlas });
    await shown(page, "tree");
    expect(await page.textContent("#status-text")).toBe("One file opens at a time, so second.impostor did not.");
    // The crown is orange, and about a quarter of the view's 360 pixels across.
    expect(await countPixels(page, (red, green, blue) => red > 90 && red > 1.3 * green && blue < 80)).toBeGreaterThan(3000);
});

test("an export says once what glTF lacks, and opens as a scene on the Impostor page", async () => {
    const page = await open("beams", { draws: false });
    const meshCount = () => page.evaluate(() => playground.scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0).length);
    const before = await meshCount();
    const file = await downloaded(page, () => page.click("#export"));
    await page.getByText("glTF has no place").waitFor();
    // The scene has ten beams and five exhausts.
    expect((await page.textContent("#status-text")).split("\n")).toEqual([
        expect.stringMatching(/^glTF has no place for the sky, fog, ambient light, additive blending and pivots: /),
        expect.stringMatching(/^Billboard on "trail" and 4 more: KHR_billboard cannot express/),
        expect.stringMatching(/^Beam on "link" and 9 more: KHR_billboard cannot express/),
    ]);
    await open("impostor", { draws: false });
    await drop(page, { "mine.glb": file });
    await page.waitForFunction(() => playground.name === "mine");
    expect(await meshCount()).toBe(before);
});

test("a glTF file from elsewhere is seen through its own camera, or else framed without its ground", async () => {
    const page = await open("gltf", { draws: false });
    const viewOf = async (name, json) => {
        await openFile(page, `${name}.gltf`, JSON.stringify(json));
        await page.waitForFunction((name) => playground.name === name, name);
        return page.evaluate(() => {
            const { activeCamera: camera } = playground.scene;
            camera.getViewMatrix(true);
            return { eye: camera.position.asArray(), target: camera.target.asArray(), radius: camera.radius, fov: camera.fov };
        });
    };
    const ground = { mesh: 0, scale: [900, 900, 900], rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2] };
    const card = { mesh: 0, translation: [4, 1, 0] };
    const alone = await viewOf("alone", gltfWith([card]));
    const framed = await viewOf("framed", gltfWith([ground, card]));
    expect(framed).toEqual(alone);
    // Babylon negates X. The card is a unit or two across.
    expect([Math.abs(framed.target[0] + 4) <= 1, framed.radius < 6]).toEqual([true, true]);

    const cameras = [{ type: "perspective", perspective: { yfov: 0.5, znear: 0.1 } }];
    const own = await viewOf("own", { ...gltfWith([ground, card, { camera: 0, translation: [3, 2, 7] }]), cameras });
    expect([...own.eye, ...own.target, own.fov]).toBeNear([-3, 2, 7, -3, 2, 0, 0.5]);
});

test("a .babylon file names the textures that it lacks, and finds them in a dropped folder", async () => {
    const page = await open("beams", { draws: false });
    const scene = JSON.stringify({
        meshes: [],
        materials: [{ name: "wall", id: "wall", diffuseTexture: { name: "art/Brick.png" } }],
    });
    await drop(page, { "level.babylon": scene });
    await page.getByText("Textures are missing: art/Brick.png.").waitFor();
    page.errors = page.errors.filter((error) => !/local resource/.test(error));

    const folder = mkdtempSync(join(tmpdir(), "level-"));
    mkdirSync(join(folder, "art"));
    writeFileSync(join(folder, "whole.babylon"), scene);
    writeFileSync(join(folder, "art/Brick.png"), pngOf(noise(6, 4, 1)));
    const browser = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
        await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
    await page.waitForFunction(
        () => playground.name === "whole" && playground.scene.getMaterialByName("wall").diffuseTexture.isReady()
    );
    rmSync(folder, { recursive: true });
    expect(await page.evaluate(() => playground.scene.getMaterialByName("wall").diffuseTexture.getBaseSize().width)).toBe(6);
});
