// The Billboard section's rows and buttons, by mouse and keyboard in the real Inspector.
import { gunzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import {
    choose,
    chooseFiles,
    countPixels,
    dropFiles,
    expand,
    frames,
    openTab,
    press,
    row,
    seen,
    select,
    type,
    withSign,
} from "../support/inspectorPage.js";
import { useInspector } from "../support/pages.js";
import { downloaded } from "../support/playgroundPage.js";
import { picture, pngOf, sheetFiles, tags } from "../support/sheets.js";

const inspect = useInspector();

/** A red plane that is edge-on to the camera, and a ball to aim at. */
const open = (options) =>
    inspect(
        (options) => {
            const sign = plane("sign", { rotation: v(0, Math.PI / 2, 0) });
            if (options) sign.addBehavior(new kit.BillboardBehavior(options));
            new BABYLON.TransformNode("ball", scene).position.set(5, 0, -5);
        },
        { argument: options }
    );

const red = (page) => countPixels(page, (red, green, blue) => red > 200 && green < 40 && blue < 40);
const has = async (page, label) => (await row(page, label).count()) > 0;
const clipboardOf = (page) => page.evaluate(() => navigator.clipboard.readText());
/** The pixels of the plane when it faces the camera. */
const AREA = (800 / (10 * Math.tan(0.4))) ** 2;

test("add, edit, undo by button and by key, export, and remove", async () => {
    const page = await open();
    expect(await red(page)).toBe(0);
    await press(page, "Add billboard");
    expect((await red(page)) / AREA).toBeNear(1, 0.1);
    expect([
        await has(page, "Axis"),
        await has(page, "Max tilt"),
        await page.getByText("Custom", { exact: true }).count(),
    ]).toEqual([true, false, 0]);

    // Leaning the axis 45° toward the camera's line of sight foreshortens the plane.
    await choose(page, "Mode", "Cylindrical");
    await expand(page, "Axis");
    await type(page, "Axis", "1", 2);
    expect((await red(page)) / AREA).toBeNear(Math.SQRT1_2, 0.1);
    await page.keyboard.press("Control+z");
    await row(page, "Axis").getByText("[0, 1, 0]").waitFor();
    await press(page, "Undo");
    await press(page, "Undo");
    expect(await red(page)).toBe(0);
    await press(page, "Redo");
    await page.keyboard.press("Control+Shift+z");
    await page.keyboard.press("Control+y");
    expect((await red(page)) / AREA).toBeNear(Math.SQRT1_2, 0.1);

    await openTab(page, "Export to Babylon");
    const file = (await downloaded(page, () => press(page, "Export to Babylon"))).toString();
    expect(file).not.toMatch(/billboard (axis|front)|handle|inspectable/);
    expect(JSON.parse(file).meshes.map(({ metadata }) => metadata)).toEqual([
        { billboardKit: { version: 1, mode: "cylindrical", axis: [0, 1, 1] } },
    ]);
    await page.getByRole("radio").first().click();
    await press(page, "Reset Axis");
    await page.waitForFunction(() => document.activeElement.closest('[aria-label="Axis row"]'));
    expect((await red(page)) / AREA).toBeNear(1, 0.1);
    await press(page, "Remove billboard");
    expect([await red(page), await withSign(page, (sign) => sign.behaviors.length)]).toEqual([0, 0]);
});

test("a refused value stays in its row with the reason, until it can be taken", async () => {
    const page = await open({ roll: 0.123456789 });
    await expand(page, "Up");
    await type(page, "Up", "0", 1);
    await seen(page, "Up points nowhere");
    const up = () => withSign(page, (sign, behavior) => behavior.up.asArray());
    expect([await up(), await row(page, "Up").getByRole("textbox").nth(1).inputValue()]).toEqual([[0, 1, 0], "0"]);
    await type(page, "Up", "1", 0);
    expect([await up(), await page.getByRole("alert").count()]).toEqual([[1, 0, 0], 0]);

    await type(page, "Up", "0", 0);
    await type(page, "Up", "1", 2);
    await seen(page, "Front and Up lie along one line");
    await expand(page, "Front");
    await type(page, "Front", "2", 1);
    expect(await withSign(page, (sign, { front, up }) => [front.asArray(), up.asArray()])).toEqual([
        [0, 2, -1],
        [0, 0, 1],
    ]);

    await press(page, "Motion");
    const weight = row(page, "Weight").getByRole("textbox");
    for (const text of ["7", "abc"]) {
        await type(page, "Weight", text);
        await seen(page, `Weight must be a number from 0 to 1, and "${text}" is not.`);
    }
    await weight.press("Tab");
    expect(await weight.inputValue()).toBe("abc");
    await weight.press("Escape");
    await page.getByRole("alert").waitFor({ state: "detached" });
    expect(await weight.inputValue()).toBe("1");
    await type(page, "Weight", "0,5");
    await type(page, "Half-life", "1/4");
    // The focus passes through a box that shows its value rounded.
    await row(page, "Roll").getByRole("textbox").click();
    await type(page, "Max tilt", "30");
    const read = (sign, { weight, halfLife, roll, maxTilt }) => [weight, halfLife, roll, maxTilt];
    expect(await withSign(page, read)).toBeNear([0.5, 0.25, 0.123456789, Math.PI / 6], 1e-12);
    expect([await weight.inputValue(), await page.getByRole("alert").count()]).toEqual(["0.5", 0]);
});

test("a slider's drag is one step, a ticked range still shows the mesh, and code's changes show", async () => {
    const page = await open({});
    await press(page, "Motion");
    await row(page, "Weight").scrollIntoViewIfNeeded();
    const { x, y, width, height } = await row(page, "Weight").getByRole("slider").boundingBox();
    await page.mouse.move(x + 0.8 * width, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.2 * width, y + height / 2, { steps: 4 });
    await page.mouse.up();
    const weight = () => withSign(page, (sign, behavior) => behavior.weight);
    expect(await weight()).toBeLessThan(0.3);
    await page.keyboard.press("Control+z");
    expect(await weight()).toBe(1);

    await press(page, "Range");
    await row(page, "Max distance").getByRole("checkbox").click();
    expect((await red(page)) / AREA).toBeNear(1, 0.1);
    await press(page, "Reset Max distance");

    await withSign(page, (sign, behavior) => void (behavior.axis.x = 3));
    await row(page, "Axis").getByText("[3, 1, 0]").waitFor();
    await choose(page, "Target", "ball");
    await press(page, "Copy code");
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await clipboardOf(page)).toBe(
        'scene.getNodeByName("sign").addBehavior(new BillboardBehavior({ axis: new Vector3(3, 1, 0), target: scene.getNodeByName("ball") }));'
    );
    await row(page, "Axis").getByText("Axis", { exact: true }).click({ button: "right" });
    expect(await clipboardOf(page)).toBe(
        'GetBehavior(scene.getNodeByName("sign"), BillboardBehavior).axis = new Vector3(3, 1, 0);'
    );
});

test("the keyboard alone adds, edits and undoes, and the section follows the dark theme", async () => {
    const page = await inspect(() => void plane("sign", { billboardMode: 2 }), { theme: "dark" });
    const tabTo = async (locator) => {
        await locator.waitFor();
        for (let presses = 0; !(await locator.evaluate((element) => element === document.activeElement)); presses++) {
            expect(presses).toBeLessThan(200);
            // The Inspector moves the focus itself in places, a moment after the key.
            await page.keyboard.press("Tab", { delay: 30 });
        }
    };
    await frames(page);
    await page.getByRole("button", { name: "Undo", exact: true }).focus();
    await tabTo(page.getByRole("button", { name: "Convert billboardMode" }));
    await page.keyboard.press("Enter");
    const heading = page.getByRole("heading", { name: "Billboard", level: 4 });
    const isDark = (element) =>
        getComputedStyle(element)
            .backgroundColor.match(/\d+/g)
            .slice(0, 3)
            .every((channel) => channel < 60);
    expect([await heading.evaluate((element) => element === document.activeElement), await heading.evaluate(isDark)]).toEqual([
        true,
        true,
    ]);
    const roll = row(page, "Roll").getByRole("textbox");
    await tabTo(roll);
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Control+z");
    await page.waitForFunction(() => document.activeElement.value === "1");
    expect(await withSign(page, (sign, { mode, roll }) => [mode, Math.round((roll * 180) / Math.PI)])).toEqual([
        "cylindrical",
        1,
    ]);
    await tabTo(page.getByRole("button", { name: "Remove billboard" }));
    await page.keyboard.press("Space");
    expect(await withSign(page, (sign) => [sign.billboardMode, sign.behaviors.length])).toEqual([2, 0]);
    await page.waitForFunction(() => document.activeElement.textContent === "Undo");
});

test("opening and closing leaks nothing", async () => {
    const page = await open({ maxDistance: 30 });
    const close = async () => {
        await row(page, "Mode").waitFor();
        await page.evaluate(() => closeInspector());
        await page.waitForTimeout(300);
        return withSign(page, (sign) => {
            const isLive = (observer) => !observer._willBeUnregistered;
            // Each utility layer of Babylon 9.0, of which the Inspector has two, leaves an observer there.
            const leaky = BABYLON.Engine.Version === "9.0.0" ? scene.onAfterRenderCameraObservable : null;
            const count = (object) =>
                Object.values(object)
                    .filter((value) => value !== leaky)
                    .reduce((sum, value) => sum + (value?.observers?.filter(isLive).length ?? 0), 0);
            return [
                count(scene),
                count(sign),
                scene.getEngine()._virtualScenes.length,
                sign.inspectableCustomProperties.length,
                window.timers.size,
            ];
        });
    };
    await page.evaluate(() => {
        const [start, stop] = [setInterval, clearInterval];
        window.timers = new Set();
        window.setInterval = (...args) => ((id) => (window.timers.add(id), id))(start(...args));
        window.clearInterval = (id) => [window.timers.delete(id), stop(id)];
    });
    const first = await close();
    await page.evaluate(() => openInspector());
    await select(page, "sign");
    expect(await close()).toEqual(first);
    // No utility layer or timer is left, and the stock rows are back.
    expect(first.slice(2)).toEqual([0, 36, 0]);
});

test("a label replaces a billboard, is edited, outlined, and says why it is hidden", async () => {
    const page = await open({});
    await press(page, "Add as label (replaces billboard)");
    await seen(page, "It has room.");
    await type(page, "Placements", "Top, left");
    await type(page, "Group", "<b>shops</b>");
    await row(page, "Priority").getByRole("checkbox").click();
    const read = () => withSign(page, (sign, label) => [label.name, label.placements, label.group, String(label.priority)]);
    expect(await read()).toEqual(["Label", ["top", "left"], "<b>shops</b>", "Infinity"]);
    await type(page, "Placements", "above");
    await seen(page, 'holds "above"');
    expect(await countPixels(page, (red, green, blue) => red > 240 && Math.abs(green - 192) < 8 && blue < 50)).toBeGreaterThan(
        1000
    );

    await withSign(page, (sign, label) => {
        label.placements = ["top"];
        sign.clone("<i>rival</i>");
        label.priority = 0;
    });
    await seen(page, '"<i>rival</i>" is in its way.');
    await press(page, "Remove label");
    await page.locator(".billboard-label-guide").waitFor({ state: "detached" });
});

test("a text label takes a text, a font, a picked colour that keeps its alpha, and a dropped icon", async () => {
    const page = await open();
    await press(page, "Show its name");
    await seen(page, "It has room.");
    await type(page, "Text", "<b>Two</b>\\nlines");
    await type(page, "Font", "bold 30px serif");
    await type(page, "Background", "#ff000080");
    await page.getByLabel("Pick Background").click();
    await page.getByRole("slider", { name: "Hue" }).fill("240");
    await page.keyboard.press("Escape");
    await type(page, "Color", "nocolour");
    await seen(page, 'Color "nocolour" is not a CSS colour.');
    const read = (sign, label) => [label.text, label.font, label.color, label.background];
    expect(await withSign(page, read)).toEqual(["<b>Two</b>\nlines", "bold 30px serif", "#fff", "#0000ff80"]);
    expect(await countPixels(page, (red, green, blue) => red < 9 && green < 9 && Math.abs(blue - 128) < 4)).toBeGreaterThan(3000);

    await press(page, "Icon and leader");
    await dropFiles(row(page, "Icon"), [new File(["words"], "notes.png")]);
    await seen(page, '"notes.png" is not an image');
    await dropFiles(row(page, "Icon"), [
        new File([pngOf(picture(8, 8, () => [0, 255, 0, 255]))], "green.png", { type: "image/png" }),
    ]);
    await row(page, "Icon size").waitFor();
    await withSign(page, (sign, label) => label.whenReadyAsync());
    expect(await countPixels(page, (red, green, blue) => red < 9 && green > 250 && blue < 9)).toBeGreaterThan(150);

    // Each drop is a step of its own.
    const green = await withSign(page, (sign, label) => label.icon);
    await dropFiles(row(page, "Icon"), [
        new File([pngOf(picture(8, 8, () => [255, 0, 0, 255]))], "red.png", { type: "image/png" }),
    ]);
    await page.waitForFunction((green) => scene.getNodeByName("sign").behaviors[0].icon !== green, green);
    await press(page, "Undo");
    expect(await withSign(page, (sign, label) => label.icon)).toBe(green);
});

test("a trail takes a colour and a material, and is copied as code", async () => {
    const page = await open();
    await press(page, "Add trail");
    await choose(page, "Material", "red");
    await row(page, "Tile length").waitFor();
    await type(page, "End color", "1, 0, 1, 0");
    await type(page, "Width", "-2");
    await seen(page, 'Width must be a number of 0 or more, and "-2" is not.');
    await page.keyboard.press("Escape");
    expect(await row(page, "Width").getByRole("textbox").inputValue()).toBe("2");
    await press(page, "Copy code");
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await clipboardOf(page)).toContain(
        '({ width: 2, endColor: new Color4(1, 0, 1, 0), material: scene.getMaterialByName("red") }));'
    );
});

test("a sprite opens a sheet as crisp pixel art, plays, is scrubbed, and gives the material back", async () => {
    const page = await open();
    await withSign(page, (sign) => void sign.createInstance("copy").position.set(0, 50, 0));
    await press(page, "Add sprite sheet");
    await seen(page, "1 other mesh will show the file too");
    const checks = picture(4, 4, (x, y) => ((x + y) % 2 ? [0, 0, 255, 255] : [0, 255, 0, 255]));
    const files = sheetFiles(
        ["a", "b", "c"].map((name) => ({ name, image: checks })),
        { meta: tags(["idle", 0, 0], ["jump", 1, 2]) }
    );
    await chooseFiles(page, "Open a sheet (also changes 1 other mesh)", files.slice(0, 1));
    await seen(page, 'its image "hero.png" is missing');
    await dropFiles(row(page, "Sheet"), files);
    await choose(page, "Clip", "jump");
    await choose(page, "Loop", "Always");
    await type(page, "Speed", "0.4");
    await type(page, "Time", "0.15");
    expect(await withSign(page, (sign, sprite) => [sprite.frame, sprite.speed, sprite.loop])).toEqual(["c", 0, true]);
    await press(page, "Play");
    expect(await withSign(page, (sign, sprite) => sprite.speed)).toBe(0.4);

    const blurred = async () => {
        await withSign(page, (sign, sprite) => (sign.material.emissiveColor.setAll(1), sprite.whenReadyAsync()));
        return (await countPixels(page, (red, green, blue) => red < 5 && green > 40 && blue > 40)) / AREA;
    };
    expect(await blurred()).toBeLessThan(0.05);
    await row(page, "Pixel art").getByRole("switch").click();
    await page.getByRole("button", { name: "Reset Pixel art" }).waitFor({ state: "detached" });
    expect(await blurred()).toBeGreaterThan(0.4);
    await press(page, "Remove sprite");
    expect(await withSign(page, (sign) => sign.material.name)).toBe("red");
});

test("an impostor shows its bake and its atlas, is edited, downloads, and opens that file", async () => {
    const page = await open();
    await press(page, "Add impostor");
    await page.getByText("Baking", { exact: true }).first().waitFor();
    await type(page, "Size", "256");
    await choose(page, "Layout", "Ring");
    await seen(page, "Meshes: 1. Impostors: 0.");
    await row(page, "Distance").getByRole("checkbox").click();
    await type(page, "Distance", "5");
    await seen(page, "Meshes: 0. Impostors: 1.");
    const zipped = await downloaded(page, () => press(page, "Download atlas"));
    const file = gunzipSync(zipped);
    const header = JSON.parse(file.subarray(0, file.indexOf("\n")));
    expect(header).toMatchObject({ version: 2, layout: "ring", size: 256 });
    // Twelve views lie in three rows.
    await page.waitForFunction(
        (height) => document.querySelector('img[alt="The atlas"]')?.naturalHeight === height,
        3 * header.crop[1]
    );
    await type(page, "Size", "16");
    await seen(page, "leaves under 8 texels");
    await chooseFiles(page, "Open an atlas", [new File([zipped], "sign.impostor")]);
    await row(page, "Atlas").getByText("Atlas of sign").waitFor();
    await seen(page, "Meshes: 0. Impostors: 1.");
    await press(page, "Remove impostor");
    expect(await page.evaluate(() => scene.meshes.map(({ name }) => name))).toEqual(["sign"]);
});
