// Clicks through the real Inspector, in the playground.
import { gunzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { choose, countPixels, expand, press, row, select, type } from "../support/inspectorPage.js";
import { usePlayground } from "../support/pages.js";
import { downloaded, openFile, shown } from "../support/playgroundPage.js";
import { sheetFiles, tags } from "../support/sheets.js";

const openExample = usePlayground();

const SMALL = { width: 1000, height: 700 };

const quad = {
    positions: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0],
    normals: [0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1],
    indices: [0, 1, 2, 0, 2, 3],
};
const mesh = (name, more) => ({
    name,
    id: name,
    ...quad,
    materialId: "red",
    position: [0, 0, 0],
    rotation: [0, 0, 0],
    scaling: [1, 1, 1],
    isEnabled: true,
    isVisible: true,
    ...more,
});

/** A red plane that is edge-on to the camera, a ball to aim at, and a plane with the built-in mode out of view. */
const scene = (billboardKit) => ({
    clearColor: [0, 0, 0, 1],
    cameras: [{ name: "camera", id: "camera", type: "FreeCamera", position: [0, 0, -10], rotation: [0, 0, 0] }],
    activeCameraID: "camera",
    materials: [{ name: "red", id: "red", emissive: [1, 0, 0], diffuse: [0, 0, 0], specular: [0, 0, 0], disableLighting: true }],
    transformNodes: [{ name: "ball", id: "ball", position: [5, 0, -5], isEnabled: true }],
    meshes: [
        mesh("sign", { rotation: [0, Math.PI / 2, 0], metadata: billboardKit && { billboardKit } }),
        mesh("old", { position: [0, 50, 0], billboardMode: 2 }),
    ],
});

async function open(entry, viewport = { width: 1200, height: 1000 }) {
    const page = await openExample("beams", viewport);
    await openFile(page, "test.babylon", JSON.stringify(scene(entry)));
    await shown(page, "test");
    await page.click("#toggle-inspector");
    await select(page, "sign");
    return page;
}

/** Runs a function of the sign and its behaviour in the page. */
const withSign = (page, code) =>
    page.evaluate(
        (code) => ((sign) => (0, eval)(code)(sign, sign.behaviors[0]))(playground.scene.getMeshByName("sign")),
        code.toString()
    );
const red = (page) => countPixels(page, (red, green, blue) => red > 200 && green < 40 && blue < 40);
const has = async (page, label) => (await row(page, label).count()) > 0;

/** The pixels that a unit covers at the origin, and the middle of the canvas on the page. */
async function measure(page) {
    const { x, y, width, height } = await page.locator("canvas").first().boundingBox();
    return { unit: height / (20 * Math.tan(0.4)), x: x + width / 2, y: y + height / 2 };
}

test("select, add, change mode and axis, export, reload, and remove", async () => {
    const page = await open();
    const area = (2 * (await measure(page)).unit) ** 2;
    expect(await red(page)).toBe(0);
    await press(page, "Add billboard");
    expect((await red(page)) / area).toBeNear(1, 0.1);
    expect([
        await has(page, "Max tilt"),
        await has(page, "Pixels per unit"),
        await page.getByText("Custom", { exact: true }).count(),
    ]).toEqual([true, false, 0]);

    // Leaning the axis 45° toward the camera's line of sight foreshortens the plane.
    await choose(page, "Mode", "Cylindrical");
    await expand(page, "Axis");
    await type(page, "Axis", "1", 2);
    expect((await red(page)) / area).toBeNear(Math.SQRT1_2, 0.1);
    expect(await has(page, "Max tilt")).toBe(false);

    await page.getByRole("radio").nth(4).click();
    const file = await downloaded(page, () => press(page, "Export to Babylon"));
    expect(file.toString()).not.toMatch(/billboard (axis|front)|inspectable/);
    await page.reload();
    await openFile(page, "exported.babylon", file);
    await shown(page, "exported");
    await page.click("#toggle-inspector");
    await page.getByRole("radio").first().click();
    await select(page, "sign");
    expect([await row(page, "Mode").textContent(), await row(page, "Axis").textContent()]).toEqual([
        expect.stringContaining("Cylindrical"),
        expect.stringContaining("[0.0, 1.0, 1.0]"),
    ]);
    expect((await red(page)) / area).toBeNear(Math.SQRT1_2, 0.1);

    await press(page, "Remove billboard");
    expect([await red(page), await withSign(page, (sign) => sign.behaviors.length)]).toEqual([0, 0]);
});

test("edits, errors, changes by code, the target picker and conversion", async () => {
    const page = await open({ version: 1 });
    await expand(page, "Up");
    await type(page, "Up", "0", 1);
    await page.getByText('Billboard on "sign": up (0, 0, 0) is zero').waitFor();
    expect([await withSign(page, (sign, behavior) => behavior.up.asArray()), await row(page, "Up").textContent()]).toEqual([
        [0, 1, 0],
        expect.stringContaining("[0.0, 1.0, 0.0]"),
    ]);

    await type(page, "Max tilt", "30");
    await row(page, "Max distance").getByRole("checkbox").click();
    await type(page, "Max distance", "40");
    expect(await withSign(page, (sign, behavior) => [behavior.maxTilt, behavior.maxDistance])).toBeNear([Math.PI / 6, 40], 1e-9);
    expect(await page.getByText("is zero").count()).toBe(0);
    // At 10 of 40, with a fade of 60, half of the red is left.
    const isRed = (red, green, blue) => red > 250 && green + blue < 8;
    const whole = await countPixels(page, isRed);
    await type(page, "Fade distance", "60");
    await withSign(page, (sign) => sign.getScene().whenReadyAsync());
    expect((await countPixels(page, isRed)) / whole).toBeNear(0.5, 0.03);
    await type(page, "Fade distance", "0");
    await row(page, "Max distance").getByRole("checkbox").click();

    await withSign(page, (sign, behavior) => void (behavior.set({ sizing: "pixels" }).axis.x = 3));
    await row(page, "Pixels per unit").waitFor();
    await row(page, "Axis").getByText("[3.0, 1.0, 0.0]").waitFor();

    await choose(page, "Target", "ball");
    await press(page, "Copy code");
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
        `scene.getNodeByName("sign").addBehavior(new BillboardBehavior({ axis: new Vector3(3, 1, 0), target: scene.getNodeByName("ball"), sizing: "pixels", maxTilt: ${30 / (180 / Math.PI)} }));`
    );

    await select(page, "old");
    await press(page, "Convert billboardMode");
    expect([await row(page, "Mode").textContent(), await row(page, "Facing").textContent()]).toEqual([
        expect.stringContaining("Cylindrical"),
        expect.stringContaining("View plane"),
    ]);
    await select(page, "ball");
    await press(page, "Add as laser");
    expect([await has(page, "Axis"), await has(page, "Up")]).toEqual([true, false]);
});

test("guides show in the viewport, and gizmos edit the authored transform alone", async () => {
    const page = await open({ version: 1, mode: "axial", sizing: "distance", referenceDistance: 20, depthOffset: 1 });
    const { unit, x, y } = await measure(page);
    expect(await countPixels(page, (red, green, blue) => red > 240 && Math.abs(green - 191) < 9 && blue < 40)).toBeGreaterThan(
        100
    );
    expect(await page.evaluate(() => playground.scene.meshes.length)).toBe(2);

    const authored = () =>
        withSign(page, (sign) =>
            [sign.position, sign.rotationQuaternion?.toEulerAngles() ?? sign.rotation, sign.scaling].flatMap((vector) =>
                vector.asArray()
            )
        );
    /** Picks a gizmo, and drags between two points given in world units from the origin. */
    const drag = async (tool, from, to) => {
        await press(page, tool);
        await page.waitForTimeout(500);
        await page.mouse.move(x + from[0] * unit, y - from[1] * unit, { steps: 3 });
        await page.mouse.down();
        await page.mouse.move(x + to[0] * unit, y - to[1] * unit, { steps: 6 });
        await page.mouse.up();
    };

    // Babylon draws its gizmos at a size of 1 for each unit of depth: arrows 0.1 long, rings 0.1 in radius.
    await drag("Scale", [0, 0.7], [0, 1.2]);
    const scaled = await authored();
    expect(scaled[7]).toBeGreaterThan(1.05);
    expect(scaled.toSpliced(7, 1)).toBeNear([0, 0, 0, 0, Math.PI / 2, 0, 1, 1], 1e-3);
    await withSign(page, (sign) => void sign.scaling.setAll(1));

    // A quarter turn about the line of sight lays the laser's axis along X.
    await drag("Rotate", [Math.SQRT1_2, Math.SQRT1_2], [Math.SQRT1_2, -Math.SQRT1_2]);
    expect(await withSign(page, (sign) => sign.up.asArray())).toBeNear([1, 0, 0], 0.05);
    const turned = await authored();
    expect(turned.toSpliced(3, 3)).toBeNear([0, 0, 0, 1, 1, 1], 1e-3);

    await drag("Translate", [0.7, 0], [1.7, 0]);
    expect((await authored()).toSpliced(3, 3)).toBeNear([1, 0, 0, 1, 1, 1], 0.05);
    // The authored front, which the node's rotation gives, still points across the view and not at the camera.
    expect(await withSign(page, (sign, behavior) => ((behavior.enabled = false), sign.forward.asArray()))).toBeNear(
        [0, -1, 0],
        0.05
    );
});

test("opening and closing leaks nothing", async () => {
    const page = await open({ version: 1 });
    const traces = () =>
        withSign(page, (sign) => {
            const scene = sign.getScene();
            const count = (object) =>
                Object.values(object).reduce(
                    (sum, value) => sum + (value?.observers?.filter((observer) => !observer._willBeUnregistered).length ?? 0),
                    0
                );
            return [
                count(scene),
                count(sign),
                scene.getEngine()._virtualScenes.length,
                sign.inspectableCustomProperties.length,
                window.timers.size,
            ];
        });
    const close = async () => {
        await row(page, "Mode").waitFor();
        await page.click("#toggle-inspector");
        await page.getByText("Scene Explorer").waitFor({ state: "detached" });
        await page.waitForTimeout(500);
        return traces();
    };
    await page.evaluate(() => {
        const [start, stop] = [setInterval, clearInterval];
        window.timers = new Set();
        window.setInterval = (...args) => ((id) => (window.timers.add(id), id))(start(...args));
        window.clearInterval = (id) => [window.timers.delete(id), stop(id)];
    });
    const first = await close();
    for (let round = 0; round < 2; round++) {
        await page.click("#toggle-inspector");
        await select(page, "sign");
        expect(await close()).toEqual(first);
    }
    // No utility layer or timer is left, and the stock rows are back.
    expect(first.slice(2)).toEqual([0, 32, 0]);
});

test("a label is added with a click, edited, outlined, and says why it is hidden", async () => {
    const page = await open(undefined, SMALL);
    await press(page, "Add as label");
    await page.getByText("It has room.").waitFor();
    await type(page, "Placements", "Top, left");
    await type(page, "Group", "<b>shops</b>");
    await row(page, "Priority").getByRole("checkbox").click();
    const read = () => withSign(page, (sign, label) => [label.name, label.placements, label.group, String(label.priority)]);
    expect(await read()).toEqual(["Label", ["top", "left"], "<b>shops</b>", "Infinity"]);
    await type(page, "Placements", "above");
    await page.getByText('holds "above"').waitFor();
    expect(await countPixels(page, (red, green, blue) => red > 240 && Math.abs(green - 192) < 8 && blue < 50)).toBeGreaterThan(
        1000
    );

    await withSign(page, (sign, label) => {
        label.placements = ["top"];
        sign.clone("<i>rival</i>");
        label.priority = 0;
    });
    await page.getByText('"<i>rival</i>" is in its way.').waitFor();
    await press(page, "Remove label");
    await page.locator(".billboard-label-guide").waitFor({ state: "detached" });
});

test("a click shows a node's name, whose text, font and colours are then edited", async () => {
    const page = await open(undefined, SMALL);
    await press(page, "Show its name");
    await page.getByText("It has room.").waitFor();
    const read = () => withSign(page, (sign, label) => [label.name, label.text, label.font, label.color, label.background]);
    expect(await read()).toEqual(["TextLabel", "sign", "14px sans-serif", "#fff", null]);
    await type(page, "Text", "<b>Two</b>\\nlines");
    await type(page, "Font", "bold 30px serif");
    await page.getByLabel("Pick background").fill("#0000ff");
    await type(page, "Color", "nocolour", 1);
    await page.getByText("is not a CSS colour").waitFor();
    expect(await read()).toEqual(["TextLabel", "<b>Two</b>\nlines", "bold 30px serif", "#fff", "#0000ff"]);
    expect(await countPixels(page, (red, green, blue) => red < 9 && green < 9 && blue > 250)).toBeGreaterThan(3000);
});

test("a trail is added with a click, takes a colour and a material from their pickers, and is copied as code", async () => {
    const page = await open(undefined, SMALL);
    await press(page, "Add trail");
    const name = await withSign(page, (sign) => sign.material.name);
    await choose(page, "Material", name);
    await row(page, "Tile length").waitFor();
    await expand(page, "End color");
    await type(page, "G", "0");
    await type(page, "Lifetime", "2");
    const read = (sign, trail) => [trail.name, trail.material === sign.material, trail.endColor.asArray(), trail.lifetime];
    expect(await withSign(page, read)).toEqual(["Trail", true, [1, 0, 1, 0], 2]);
    expect(await row(page, "Space is a point").count()).toBe(0);
    await press(page, "Copy code");
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
        `endColor: new Color4(1, 0, 1, 0), material: scene.getMaterialByName("${name}") }));`
    );
});

test("a sprite is added with a click, opens a sheet, plays a clip from its list, is scrubbed, and shows its heading", async () => {
    const page = await open(undefined, SMALL);
    await withSign(page, (sign) => sign.setVerticesData("uv", [0, 0, 1, 0, 1, 1, 0, 1]));
    await press(page, "Add sprite sheet");
    const choosing = async (files) => {
        const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open a sheet")]);
        const sent = files.map(async (file) => ({
            name: file.name,
            mimeType: "text/plain",
            buffer: Buffer.from(await file.arrayBuffer()),
        }));
        await chooser.setFiles(await Promise.all(sent));
    };
    const files = sheetFiles(["a", "b", "c"], { meta: tags(["idle", 0, 0], ["jump", 1, 2]) });
    await choosing(files.slice(0, 1));
    await page.getByText('its image "hero.png" is missing').waitFor();
    await choosing(files);
    await page.getByRole("button", { name: "Pause", exact: true }).waitFor();
    await choose(page, "Clip", "jump");
    await press(page, "Pause");
    await type(page, "Time", "0.15");
    const read = (sign, sprite) => [sprite.frame, sprite.speed, sign.material.hasTexture(sprite.sheet.texture)];
    expect(await withSign(page, read)).toEqual(["c", 0, true]);
    expect(await countPixels(page, (red, green, blue) => red > 240 && green > 66 && green < 86 && blue > 220)).toBeGreaterThan(
        15
    );
});

test("an impostor is added with a click, shows its bake and its atlas, is edited, and downloads", async () => {
    const page = await open(undefined, SMALL);
    await press(page, "Add impostor");
    await page.getByText("Baking", { exact: true }).waitFor();
    await type(page, "Size", "256");
    await choose(page, "Layout", "Ring");
    await page.getByText("Meshes: 1. Impostors: 0.").waitFor();
    await row(page, "Distance").getByRole("checkbox").click();
    await type(page, "Distance", "5");
    await page.getByText("Meshes: 0. Impostors: 1.").waitFor();
    const file = gunzipSync(await downloaded(page, () => press(page, "Download atlas")));
    const header = JSON.parse(file.subarray(0, file.indexOf("\n")));
    expect(header).toMatchObject({ version: 2, layout: "ring", size: 256 });
    // Twelve views lie in three rows.
    await page.waitForFunction(
        (height) => document.querySelector('img[alt="The atlas"]')?.naturalHeight === height,
        3 * header.crop[1]
    );
    await type(page, "Size", "16");
    await page.getByText("leaves under 8 texels").waitFor();
    await press(page, "Remove impostor");
    expect(await withSign(page, (sign) => sign.getScene().meshes.map(({ name }) => name))).toEqual(["sign", "old"]);
});
