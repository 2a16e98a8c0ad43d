import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { gltfWith } from "../support/gltf.js";
import { countPixels } from "../support/inspectorPage.js";
import { useBrowser, usePlayground } from "../support/pages.js";
import {
    billboardsIn,
    COLOURS,
    copiedCode,
    openFile,
    PLAYGROUND,
    SCENES,
    shown,
    whilePaused,
} from "../support/playgroundPage.js";
import { isLong } from "../support/tables.js";

const browse = useBrowser();
const openExample = usePlayground(browse);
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

/** A software rasteriser takes many seconds over these. */
const HEAVY = ["forest", "million", "woods", "village"];

test("every scene draws its billboards, and goes on drawing once they are removed", async () => {
    expect(Object.keys(COLOURS).sort()).toEqual([...SCENES].sort());
    const page = await open("lasers");
    for (const [name, matches] of Object.entries(COLOURS)) {
        if (!isLong && HEAVY.includes(name)) continue;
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
        await whilePaused(page, () =>
            page.evaluate(() => {
                const { scene } = playground;
                for (const node of scene.getNodes()) for (const behavior of [...node.behaviors]) node.removeBehavior(behavior);
                // Only the scene's code need run.
                for (const mesh of scene.meshes) mesh.isVisible = false;
                for (let frame = 0; frame < 3; frame++) scene.render();
            })
        );
    }
    expect(await page.evaluate(() => playground.engine.scenes.length)).toBe(1);
}, 300_000);

test("Code has a tab for the set-up, the page, the loop and each file that the scene imports, through others too", async () => {
    const page = await openExample("impostor", { width: 720, height: 480 }, { draws: false });
    const { "Set-up": commands, "index.html": html, "main.ts": main, ...sources } = await copiedCode(page);
    const own = (path) => [path, readFileSync(new URL(`../../playground/${path}`, import.meta.url), "utf8")];
    expect(sources).toEqual(Object.fromEntries(["scenes/impostor.ts", "props.ts", "trees.ts"].map(own)));
    expect(commands).toMatch(/^npm install vite @babylonjs\/core@\S+ @babylonjs\/gui@\S+ .\/babylonjs-billboard-kit-.*tgz$/m);
    expect([html.includes("./main.ts"), main.includes("runRenderLoop")]).toEqual([true, true]);
    expect(await page.locator("#source .hljs-keyword").count()).toBeGreaterThan(10);
});

test.each(["mouse", "touch"])("in the arena, a shot by %s knocks a turret out, and no mesh is made for it", async (device) => {
    const page = await browse(`${PLAYGROUND}#lasers`, { viewport: { width: 500, height: 500 }, hasTouch: device === "touch" });
    await shown(page, "lasers");
    const { x, y, meshCount } = await page.evaluate(() => {
        const { scene, engine } = playground;
        const { x, y, width, height } = engine.getRenderingCanvasClientRect();
        window.turret = scene.meshes.filter(({ name }) => name === "turret")[1];
        const Vector3 = window.turret.position.constructor;
        const onScreen = Vector3.TransformCoordinates(window.turret.position, scene.getTransformMatrix());
        return { x: x + ((1 + onScreen.x) * width) / 2, y: y + ((1 - onScreen.y) * height) / 2, meshCount: scene.meshes.length };
    });
    await (device === "touch" ? page.touchscreen.tap(x, y) : page.mouse.click(x, y));
    await page.waitForFunction(() => !window.turret.behaviors[0].enabled);
    expect(await page.evaluate(() => playground.scene.meshes.length)).toBe(meshCount);
    expect((await billboardsIn(page)).filter((entry) => entry === "spark: velocity")).toHaveLength(49);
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
    await page.mouse.click(x + 0.3 * width, y + 0.55 * height);
    await frameIs("^walk side");
    expect(await page.evaluate(() => window.hero.isMirrored)).toBe(true);
});

test("in the village a foe is hit, dies and comes back, and a saved fight loads again and again", async () => {
    const page = await openExample("village", { width: 400, height: 400 });
    const until = (test) =>
        page.waitForFunction(`(${test})(playground.scene.getMeshByName("foe")?.instances[0])`, null, { timeout: 60_000 });
    await page.evaluate(() => {
        playground.scene.shadowsEnabled = playground.scene.renderTargetsEnabled = false;
        playground.scene.getMeshByName("foe").instances[0].position.set(0, 0, -1);
    });
    await page.keyboard.press("f");
    await until((foe) => foe.metadata.health === 1);
    await page.keyboard.press("k");
    await until(() => playground.scene.getMeshByName("hero").behaviors[0].clip === "idle");
    // The first button attacks.
    const { x, y } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(x + 60, y + 30);
    await until((foe) => foe.behaviors[0].clip === "die" && foe.behaviors[0].color.a < 1);
    await until((foe) => foe.metadata.health === 2 && foe.behaviors[0].color.a === 1);
    for (let round = 0; round < 2; round++) {
        await page.evaluate(() => (window.before = playground.scene.getMeshByName("foe").instances[0]));
        await page.keyboard.press("l");
        await until((foe) => foe && foe !== window.before && foe.metadata.health === 1 && foe.behaviors[0].sheet !== null);
    }
    await until(
        () => playground.scene.isReady() && playground.scene.getMeshByName("armour").behaviors[0].follows.name === "hero"
    );
    await page.keyboard.press("e");
    await page.evaluate(() => playground.scene.getMeshByName("foe").instances.forEach((foe) => foe.setEnabled(false)));
    await page.waitForTimeout(1000);
    expect(await countPixels(page, COLOURS.village)).toBeGreaterThan(15);
}, 180_000);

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
});

test("a click selects a place on the globe, and a search flies to one", async () => {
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

    const wanted = await page.evaluate(() => playground.scene.getMeshByName("globe").behaviors[0].items[6000].text);
    await page.mouse.click(100, canvas.y + 57);
    await page.evaluate((text) => {
        playground.scene.textures.find(({ name }) => name === "controls").getControlByName("search").text = text;
    }, wanted);
    await page.keyboard.press("Enter");
    await page.waitForFunction(
        (text) => playground.scene.getMeshByName("globe").behaviors[0].shownItems[0]?.item.text.startsWith(text),
        wanted
    );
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
