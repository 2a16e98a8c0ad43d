import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { FRAMES_A_SECOND, root } from "../support/chromium.js";
import { choose, countPixels, dismissPopUps, press, row, select, type } from "../support/inspectorPage.js";
import { LAB, useBrowser } from "../support/pages.js";

const open = useBrowser();
const folder = join(root, "playground/snippets");

/** The engine's banner, and Chromium's remarks on a screenshot and on the Inspector's style sheet. */
const NOT_THE_SNIPPETS = /Babylon\.js v[\d.]+ - WebGL|GPU stall due to ReadPixels|'slider-vertical'/;

/** A page like the online Playground. Its `logged` has what the snippet logs, and `kitRequests` counts the kit's. */
async function openSite(viewport) {
    const page = Object.assign(await open("/tests/browser/snippets.html", { viewport }), { logged: [], kitRequests: 0 });
    page.on("console", (message) => {
        if (!NOT_THE_SNIPPETS.test(message.text())) page.logged.push(message.text());
    });
    await page.route("http://localhost:8080/umd/billboardKit.js", (route) => {
        page.kitRequests++;
        return route.fulfill({ path: join(root, "dist/umd/billboardKit.js") });
    });
    return page;
}

/** The one snippet that the manual prints whole. */
const MANUAL = /```js\n([^`]*export async function createScene[^`]*)```/.exec(
    readFileSync(join(root, "docs/playground.md"), "utf8")
)[1];

async function pressRun(page, name) {
    const text = name === "manual" ? MANUAL : readFileSync(join(folder, `${name}.js`), "utf8");
    await page.evaluate(([text, fps]) => window.runSnippet(text, fps), [text, 2 * FRAMES_A_SECOND]);
    await page.waitForFunction(() => scene.getFrameId() > 3 && scene.isReady());
}

async function run(name, viewport = { width: 1100, height: 1000 }) {
    const page = await openSite(viewport);
    await pressRun(page, name);
    return page;
}

const isBlue = (red, green, blue) => red < 60 && blue > 190;
const snippets = {
    laser: { billboards: 24, shows: (red, green) => red > 200 && green < 130 },
    forest: { billboards: 1, shows: (red, green) => green > 60 && red < green / 2 },
    // Labels keep their size in pixels, however small the page is.
    labels: { billboards: 4, least: 3000, shows: isBlue },
    beam: { billboards: 1, shows: (red, green) => red > 200 && green < 130 },
    declutter: {
        billboards: 30,
        least: 6000,
        shows: isBlue,
        holds: () => {
            const shown = scene.meshes.filter((mesh) => BillboardKit.GetBillboard(mesh)?.isShown);
            return shown.length > 5 && shown.length < 30;
        },
    },
    text: { billboards: 0, least: 200, shows: (red, green, blue) => red > 220 && green > 220 && blue > 220 },
    sprite: { billboards: 6, least: 300, shows: (red, green, blue) => red < 90 && blue > 130 },
    trail: { billboards: 0, least: 150, shows: (red, green, blue) => red > 150 && blue < 90 },
    impostor: {
        billboards: 0,
        shows: (red, green) => green > 60 && red < green / 2,
        holds: () => {
            const { meshes, impostors } = scene.getMeshByName("bush").getBehaviorByName("Impostor").counts;
            return meshes > 0 && impostors > 100;
        },
    },
    // Facing the camera, a sign of 4 by 1 covers 14,000 pixels, and its letters take some of those.
    gltf: { billboards: 1, least: 9000, shows: isBlue },
    saveAndLoad: { billboards: 1, least: 9000, shows: isBlue },
};

// A plane of 1 by 1 that faces the camera covers 13,000 pixels, and its back is not drawn.
const manual = { billboards: 1, least: 12_000, shows: (red, green, blue) => red === green && green === blue };

test("every snippet has a test", () => {
    expect(readdirSync(folder).sort()).toEqual([...Object.keys(snippets), "inspector"].map((name) => `${name}.js`).sort());
});

test("each snippet draws in two runs on one page, from another side in the second, and logs nothing", async () => {
    const page = await openSite({ width: 440, height: 400 });
    for (const [name, { billboards, shows, holds = () => true, least = 480 }] of Object.entries({ ...snippets, manual })) {
        // Each snippet meets a page without the kit.
        await page.evaluate(() => delete window.BillboardKit);
        page.kitRequests = 0;
        for (const turn of [0, 0.7 * Math.PI]) {
            await pressRun(page, name);
            await page.evaluate((turn) => void (scene.activeCamera.alpha += turn), turn);
            // Labels fade in.
            if (name === "text" || name === "declutter")
                await page.waitForFunction(() => scene.getFrameId() > 8 && !BillboardKit.NeedsFrame(scene));
            expect({
                name,
                turn,
                isSeen: (await countPixels(page, shows)) > least,
                billboards: await page.evaluate(() => scene.meshes.filter((mesh) => BillboardKit.GetBillboard(mesh)).length),
                holds: await page.evaluate(holds),
                logged: page.logged,
                kitRequests: page.kitRequests,
            }).toEqual({ name, turn, isSeen: true, billboards, holds: true, logged: [], kitRequests: 1 });
        }
    }
}, 300_000);

test("the inspector snippet adds the Billboard section to one Inspector, in two runs on one page", async () => {
    const page = await openSite({ width: 1100, height: 800 });
    await dismissPopUps(page);
    for (let runCount = 0; runCount < 2; runCount++) {
        await pressRun(page, "inspector");
        await select(page, "sign");
        const turnedAway = await countPixels(page, isBlue);
        await press(page, "Add as tree");
        // The camera is 38 degrees off the sign's front.
        expect((await countPixels(page, isBlue)) / turnedAway).toBeGreaterThan(1.15);
        expect([await page.locator("#babylon-inspector-container").count(), page.logged]).toEqual([1, []]);
    }
    // Babylon's Inspector logs this whenever its scene is disposed of while it is open, also on a page without the kit.
    page.errors = page.errors.filter((error) => !error.includes("'ModularBridgeContainer' container cannot be disposed"));
    await type(page, "Roll", "90");
    await press(page, "Copy code");
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
        `scene.getNodeByName("sign").addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical", roll: ${Math.PI / 2} }));`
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
    expect(sources).toContain("webpack://BillboardKit/./src/behaviors/billboard/billboardBehavior.ts");
    expect(sources.filter((source) => source.includes("node_modules"))).toEqual([]);
    const page = await open(LAB);
    expect(await page.evaluate(() => Object.keys(BillboardKit).sort())).toEqual(
        [
            "BeamBehavior",
            "BillboardBehavior",
            "BillboardServiceDefinition",
            "EnableBillboards",
            "GetBehavior",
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
            "ShowInspectorAsync",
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
