// The playground keeps a person's work, and ordinary clicks and keys do not stop it.
import { expect, test } from "@jest/globals";
import { gltfWith } from "../support/gltf.js";
import { choose, countPixels, expand, press, row, select, type } from "../support/inspectorPage.js";
import { usePlayground } from "../support/pages.js";
import { downloaded, drop, shown } from "../support/playgroundPage.js";
import { noise, sheetFiles, tags } from "../support/sheets.js";

const openExample = usePlayground();
const DESKTOP = { width: 1200, height: 900 };

async function inspect(name, viewport = DESKTOP) {
    const page = await openExample(name, viewport, { draws: false });
    await page.click("#toggle-inspector");
    await page.getByPlaceholder("Filter").filter({ visible: true }).first().waitFor();
    return page;
}

const isUnsaved = (page) => page.evaluate(() => document.querySelector("#save").hasAttribute("data-unsaved"));
const answer = (page, name) => page.locator("#question").getByRole("button", { name }).click();
const draw = (page, count = 2) =>
    page.evaluate((count) => {
        for (let frame = 0; frame < count; frame++) playground.scene.render();
    }, count);

test("after an edit, another scene, a dropped file and a reload all ask first", async () => {
    const page = await inspect("techniques");
    await select(page, "Spherical");
    await press(page, "Motion");
    await type(page, "Weight", "0.5");
    const weight = () => page.evaluate(() => playground.scene.getMeshByName("Spherical")?.behaviors[0].weight);

    await page.click('a[href="#beams"]');
    await answer(page, "Cancel");
    await page.waitForFunction(() => location.hash === "#techniques");
    await drop(page, { "<b>model.gltf": JSON.stringify(gltfWith([{ mesh: 0 }])) });
    await page.getByText("Save your edits before opening <b>model.gltf?").waitFor();
    await page.keyboard.press("Escape");
    await page.waitForFunction(() => playground.engine.scenes.length === 1);
    const [dialog] = await Promise.all([
        page.waitForEvent("dialog").then(async (dialog) => (await dialog.dismiss(), dialog)),
        page.evaluate(() => void setTimeout(() => location.reload())),
    ]);
    expect([dialog.type(), await weight()]).toEqual(["beforeunload", 0.5]);

    await page.click('a[href="#beams"]');
    const saved = await downloaded(page, () => answer(page, "Save"));
    await page.waitForFunction(() => playground.name === "beams");
    await drop(page, { "saved.babylon": saved });
    await page.waitForFunction(() => playground.name === "saved");
    expect(await weight()).toBe(0.5);
});

test("looking is no edit, Ctrl does nothing, and each kind of control is an edit until Save", async () => {
    const page = await inspect("techniques");
    await select(page, "Spherical");
    for (const key of ["Control", "Alt", "Shift"]) await page.keyboard.press(key);
    await expand(page, "Front");
    await row(page, "Mode").getByRole("combobox").click();
    await page.keyboard.press("Escape");
    for (const group of ["Motion", "Drawing"]) await press(page, group);
    await row(page, "Weight").getByRole("textbox").click();
    await press(page, "Copy code");
    await page.getByRole("button", { name: "Transform", exact: true }).click();
    await page.getByRole("button", { name: "Translate", exact: true }).click();
    expect([await isUnsaved(page), page.errors]).toEqual([false, []]);

    const dragGizmo = async () => {
        await draw(page);
        const { x, y } = await page.evaluate(() => {
            const { scene, engine } = playground;
            const { position } = scene.getMeshByName("Spherical");
            const [Vector3, Matrix] = [position.constructor, scene.getTransformMatrix().constructor];
            const view = scene.activeCamera.viewport.toGlobal(engine.getRenderWidth(), engine.getRenderHeight());
            const { x, y } = Vector3.Project(position, Matrix.Identity(), scene.getTransformMatrix(), view);
            const box = engine.getRenderingCanvas().getBoundingClientRect();
            return { x: box.x + x, y: box.y + y };
        });
        // The arrow along X starts at the node.
        await page.mouse.move(x + 20, y);
        await page.mouse.down();
        await page.mouse.move(x + 60, y, { steps: 3 });
        await page.mouse.up();
        expect(await page.evaluate(() => playground.scene.getMeshByName("Spherical").position.x)).toBeGreaterThan(-10);
    };
    const edits = {
        gizmo: dragGizmo,
        list: () => choose(page, "Mode", "Axial"),
        switch: () => row(page, "Overlay").getByRole("switch").click(),
        arrowKey: () => row(page, "Roll").getByRole("textbox").press("ArrowUp"),
        undoKey: () => page.keyboard.press("Control+z"),
        button: () => page.getByRole("button", { name: /^Remove/ }).click(),
        deleteKey: () =>
            page
                .getByRole("treeitem")
                .filter({ hasText: /^Spherical$/ })
                .first()
                .press("Delete"),
    };
    for (const [name, edit] of Object.entries(edits)) {
        await edit();
        expect({ name, isUnsaved: await isUnsaved(page) }).toEqual({ name, isUnsaved: true });
        await downloaded(page, () => page.click("#save"));
        await page.locator("#save:not([data-unsaved])").waitFor();
    }
});

test("the Inspector's Tools pane opens offline, and its Dispose of the scene asks first", async () => {
    const page = await inspect("techniques");
    await page.locator("button[role=radio][value=Tools]").click();
    await page.getByText("GIF", { exact: false }).first().waitFor();
    await page.locator("button[role=radio][value=Properties]").click();
    await page.getByRole("treeitem", { name: "Scene" }).first().click();
    await press(page, "Dispose");
    await answer(page, "Cancel");
    expect(await page.evaluate(() => playground.scene.meshes.length)).toBeGreaterThan(20);
    await page.getByRole("treeitem", { name: "Scene" }).first().click();
    await press(page, "Dispose");
    await answer(page, "Discard");
    await page.getByText("The scene is disposed of.").waitFor();
    await page.click("#save");
    await page.getByText("Could not save: there is no scene.").waitFor();
    await page.click('a[href="#beams"]');
    await page.waitForFunction(() => playground.name === "beams");
});

test("an error in a pass stops that scene only, which can be saved and resumed", async () => {
    const page = await openExample("passes", { width: 480, height: 420 });
    const isOrange = (red, green, blue) => red > 180 && green < 170 && blue < 80;
    const fail = async () => {
        // A tree is first drawn into the shadow map.
        await page.evaluate(() =>
            playground.scene.lights[1].getShadowGenerator().onBeforeShadowMapRenderMeshObservable.add(() => {
                if (!window.isMended) throw new Error("<i>broken</i>");
            })
        );
        await page.getByText("This scene has stopped: <i>broken</i>").waitFor();
        expect(page.errors.splice(0)).toEqual([expect.stringContaining("broken")]);
    };
    const before = await countPixels(page, isOrange);
    await fail();
    expect(JSON.parse(await downloaded(page, () => page.click("#save"))).meshes.map(({ name }) => name)).toContain("mirror");
    await page.click("#dismiss");
    await page.evaluate(() => (window.isMended = true));
    await press(page, "Resume");
    expect([before > 100, await countPixels(page, isOrange)]).toEqual([true, before]);

    await page.evaluate(() => (window.isMended = false));
    await fail();
    await page.evaluate(() => (playground.name = ""));
    await page.click('a[href="#passes"]');
    await shown(page, "passes");
    expect([await countPixels(page, isOrange), await page.locator("#stopped").isVisible()]).toEqual([before, false]);
});

test("in the village, typing in the Inspector does not walk the hero, and his sprite can be removed", async () => {
    const page = await inspect("village");
    const walk = async () => {
        await page.keyboard.down("d");
        const x = await page.evaluate(() => {
            const { scene, engine } = playground;
            for (const mesh of scene.meshes) mesh.isVisible = false;
            engine.getDeltaTime = () => 100;
            for (let frame = 0; frame < 2; frame++) scene.render();
            delete engine.getDeltaTime;
            return scene.getMeshByName("hero").position.x;
        });
        await page.keyboard.up("d");
        return x;
    };
    await page.getByPlaceholder("Filter").first().click();
    expect(await walk()).toBe(0);
    await select(page, "hero");
    await page.getByRole("button", { name: /^Remove/ }).click();
    await page.locator("#canvas").focus();
    expect(await walk()).toBeGreaterThan(0.3);
});

test("the Sheet page follows a sheet that is opened in the Inspector", async () => {
    const page = await inspect("sheet");
    await select(page, "sprite");
    const files = sheetFiles([{ name: "a", image: noise(64, 96, 1) }, "b"], { meta: tags(["run", 0, 0], ["jump", 1, 1]) });
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open a sheet")]);
    const chosen = files.map(async (file) => ({ name: file.name, mimeType: "", buffer: Buffer.from(await file.arrayBuffer()) }));
    await chooser.setFiles(await Promise.all(chosen));
    await page.waitForFunction(() => playground.scene.getMeshByName("sprite").behaviors[0].sheet.clipNames.includes("jump"));
    await draw(page);
    const { x, y } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(x + 60, y + 12 + 45);
    const shownNow = await page.evaluate(() => {
        const mesh = playground.scene.getMeshByName("sprite");
        return [mesh.behaviors[0].clip, (2 * mesh.getBoundingInfo().boundingBox.extendSize.y * mesh.scaling.y).toFixed(2)];
    });
    expect(shownNow).toEqual(["jump", "2.20"]);
});

test.each([
    ["a phone", { width: 390, height: 780 }, { width: 390, height: 300 }],
    ["a tablet", { width: 820, height: 1100 }, { width: 440, height: 800 }],
    ["a laptop", { width: 1100, height: 700 }, { width: 380, height: 550 }],
])("on %s the scene stays in sight beside the Inspector, and beside the code too", async (_, viewport, least) => {
    const page = await inspect("techniques", viewport);
    const expectCanvas = async (width, height) => {
        const box = await page.locator("#canvas").boundingBox();
        const isOnTop = await page.evaluate(
            ({ x, y, width, height }) => document.elementFromPoint(x + width / 2, y + height / 2).id === "canvas",
            box
        );
        expect({ isWide: box.width >= width, isHigh: box.height >= height, isOnTop }).toEqual({
            isWide: true,
            isHigh: true,
            isOnTop: true,
        });
    };
    await expectCanvas(least.width, least.height);
    await page.click("#toggle-code");
    await expectCanvas(least.width, least.height / 2);
    expect((await page.locator("#source").boundingBox()).width).toBeGreaterThan(350);
});
