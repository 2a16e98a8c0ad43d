import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { FRAMES_A_SECOND, root } from "../support/chromium.js";
import { choose, countPixels, dismissPopUps, press, row, select, type } from "../support/inspectorPage.js";
import { LAB, useBrowser } from "../support/pages.js";

const open = useBrowser();
const folder = join(root, "playground/snippets");

/** Runs a snippet's text as the online Playground does. The request for the kit is answered from dist/. */
async function run(name, viewport = { width: 1100, height: 1000 }) {
    const page = await open("/tests/browser/snippets.html", { viewport });
    await page.route("**/umd/billboardKit.js", (route) => route.fulfill({ path: join(root, "dist/umd/billboardKit.js") }));
    await page.addScriptTag({ content: readFileSync(join(folder, `${name}.js`), "utf8") });
    await page.evaluate(async (fps) => {
        window.scene = await window.createScene();
        await scene.whenReadyAsync(true);
        engine.maxFPS = fps;
        engine.runRenderLoop(() => scene.render());
    }, FRAMES_A_SECOND);
    await page.waitForFunction(() => scene.getFrameId() > 3);
    return page;
}

const isGrey = (red, green, blue) => red > 90 && Math.abs(red - green) < 6 && Math.abs(red - blue) < 6;
const snippets = {
    laser: { billboards: 24, shows: (red, green) => red > 200 && green < 130 },
    forest: { billboards: 1, shows: (red, green) => green > 60 && red < green / 2 },
    // Labels keep their size in pixels, however small the page is.
    labels: { billboards: 4, least: 3000, shows: (red, green, blue) => red < 60 && blue > 190 },
    beam: { billboards: 1, shows: (red, green) => red > 200 && green < 130 },
    declutter: { billboards: 30, least: 6000, shows: (red, green, blue) => red < 60 && blue > 190 },
    text: { billboards: 0, least: 200, shows: (red, green, blue) => red < 90 && blue > 150 },
    sprite: { billboards: 2, least: 300, shows: (red, green, blue) => red < 90 && blue > 130 },
    trail: { billboards: 0, least: 150, shows: (red, green, blue) => red > 150 && blue < 90 },
    impostor: { billboards: 0, shows: (red, green) => green > 60 && red < green / 2 },
    gltf: { billboards: 1, shows: isGrey },
    saveAndLoad: { billboards: 1, shows: isGrey },
};

test("every snippet has a test", () => {
    expect(readdirSync(folder).sort()).toEqual([...Object.keys(snippets), "inspector"].map((name) => `${name}.js`).sort());
});

test.each(Object.keys(snippets))("the %s snippet shows its billboards, from behind too", async (name) => {
    const page = await run(name, { width: 440, height: 400 });
    const { billboards, shows, least = 480 } = snippets[name];
    expect(await page.evaluate(() => scene.meshes.filter((mesh) => BillboardKit.GetBillboard(mesh)?.attachedNode).length)).toBe(
        billboards
    );
    const settled = () => name === "text" && page.waitForFunction(() => !BillboardKit.NeedsFrame(scene));
    await settled();
    expect(await countPixels(page, shows)).toBeGreaterThan(least);
    await page.evaluate(() => {
        scene.activeCamera.alpha += Math.PI;
        scene.render();
    });
    await settled();
    expect(await countPixels(page, shows)).toBeGreaterThan(least);
});

test("the declutter snippet hides some labels, and the impostor snippet draws both meshes and impostors", async () => {
    const small = { width: 440, height: 400 };
    const labels = await run("declutter", small);
    const shown = await labels.evaluate(() => scene.meshes.filter((mesh) => BillboardKit.GetBillboard(mesh)?.isShown).length);
    expect([shown > 5, shown < 30]).toEqual([true, true]);
    await labels.evaluate(() => engine.stopRenderLoop());

    const bushes = await run("impostor", small);
    const { meshes, impostors } = await bushes.evaluate(() => scene.getMeshByName("bush").getBehaviorByName("Impostor").counts);
    expect([meshes > 0, impostors > 100]).toEqual([true, true]);
});

test("the inspector snippet adds the Billboard section to an Inspector that loads after the kit", async () => {
    const page = await run("inspector");
    await dismissPopUps(page);
    await select(page, "select me");
    await press(page, "Add as tree");
    await type(page, "Roll", "90");
    await press(page, "Copy code");
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
        `scene.getNodeByName("select me").addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical", roll: ${Math.PI / 2} }));`
    );
});

test("a stock Inspector edits a behaviour without the service", async () => {
    const page = await run("saveAndLoad");
    await dismissPopUps(page);
    await page.evaluate(async () => {
        scene.getMeshByName("sign").inspectableCustomProperties.push({
            label: "Own row",
            propertyName: "visibility",
            type: BABYLON.InspectableType.Slider,
        });
        await scene.debugLayer.show({ inspectorURL: BABYLON.DebugLayer.InspectorURL });
    });
    await select(page, "sign");
    await choose(page, "Mode", "axial");
    await type(page, "Weight", "0.5");
    expect(await row(page, "Own row").count()).toBe(1);
    expect(
        await page.evaluate(() => ["mode", "weight"].map((name) => BillboardKit.GetBillboard(scene.getMeshByName("sign"))[name]))
    ).toEqual(["axial", 0.5]);
});

test("the UMD build holds no Babylon, loads with core alone, and names what is missing", async () => {
    const { sources } = JSON.parse(readFileSync(join(root, "dist/umd/billboardKit.js.map"), "utf8"));
    expect(sources).toContain("webpack://BillboardKit/./src/billboards/billboardBehavior.ts");
    expect(sources.filter((source) => source.includes("node_modules"))).toEqual([]);
    const page = await open(LAB);
    expect(await page.evaluate(() => Object.keys(BillboardKit).sort())).toEqual(
        [
            "BeamBehavior",
            "BillboardBehavior",
            "BillboardServiceDefinition",
            "EnableBillboards",
            "GetBillboard",
            "GetLabelLayout",
            "LabelBehavior",
            "LabelSetBehavior",
            "NeedsFrame",
            "TextLabelBehavior",
            "SpriteBehavior",
            "CreateSprite",
            "LoadSpriteSheetAsync",
            "TrailBehavior",
            "ImpostorBehavior",
            "ImpostorAtlas",
            "BakeImpostorAsync",
            "LoadImpostorAsync",
            "RegisterBillboardExporter",
            "RegisterBillboardLoader",
        ].sort()
    );
    expect(await page.evaluate(() => new BillboardKit.BillboardBehavior().axis instanceof BABYLON.Vector3)).toBe(true);
    await expect(page.evaluate(() => BillboardKit.RegisterBillboardLoader())).rejects.toThrow(
        "BillboardKit needs babylonjs-loaders for this"
    );
    await expect(page.evaluate(() => BillboardKit.RegisterBillboardExporter())).rejects.toThrow(
        "BillboardKit needs babylonjs-serializers for this"
    );
});
