// Handles, the clipboard, the scene explorer and projects, by mouse in the real Inspector.
import { describe, expect, test } from "@jest/globals";
import { strFromU8, unzipSync } from "fflate";
import { INSPECTOR_VERSION } from "../support/inspectorApp.js";
import {
    chooseFiles,
    countPixels,
    dragInWorld,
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
import { picture, sheetFiles } from "../support/sheets.js";

const inspect = useInspector();

/** The length of the axis's arrow, 10 from the camera: a fifth of the view. */
const ARROW = 0.2 * 10 * 0.8;
/** A point on an arrow of a handle, from the handle's middle. */
const GRIP = 0.5;

describe.each([false, true])("handles under a turned, stretched and mirrored parent (right-handed: %s)", (rightHanded) => {
    /** The sign is at the origin. Its own X points up the screen, and its own Y to the left, twice as long. */
    const open = (add) =>
        inspect(
            (add) => {
                const parent = new BABYLON.TransformNode("parent", scene);
                Object.assign(parent, { position: v(0, -1, 0), rotation: v(0, 0, Math.PI / 2), scaling: v(1, 2, -1) });
                (0, eval)(add)(plane("sign", { parent, position: v(1, 0, 0) }));
            },
            { argument: add.toString(), rightHanded }
        );

    test("a laser's axis and its offset follow the pointer, and each drag is one step", async () => {
        const page = await open((sign) => sign.addBehavior(new kit.BillboardBehavior({ mode: "axial" })));
        await dragInWorld(page, [-ARROW, 0, 0], [1, 1, 0]);
        // The world's (1, 1, 0) is the sign's own (1, -0.5, 0).
        const read = (sign, { axis, worldOffset }) => [...axis.asArray(), ...worldOffset.asArray()];
        expect(await withSign(page, read)).toBeNear([0.894, -0.447, 0, 0, 0, 0], 0.02);
        await press(page, "Offsets");
        await press(page, "Drag World offset in the viewport");
        await dragInWorld(page, [0, GRIP, 0], [0, GRIP + 1, 0]);
        // The handle has gone along with the sign.
        await dragInWorld(page, [GRIP, 1, 0], [GRIP - 1, 1, 0]);
        expect(await withSign(page, (sign) => sign.getWorldMatrix().getTranslation().asArray())).toBeNear([-1, 1, 0], 0.03);
        await page.keyboard.press("Control+z");
        await page.keyboard.press("Control+z");
        expect((await withSign(page, read)).slice(3)).toEqual([0, 0, 0]);
        await page.keyboard.press("Control+z");
        expect(await withSign(page, read)).toEqual([0, 1, 0, 0, 0, 0]);

        const picked = await page.evaluate(
            ([x]) => {
                const [left, top] = onPage(v(x, 0, 0));
                const canvas = document.querySelector("canvas").getBoundingClientRect();
                return [
                    scene.pick(left - canvas.left, top - canvas.top).pickedMesh.name,
                    scene
                        .getNodes()
                        .map(({ name }) => name)
                        .sort(),
                ];
            },
            [-ARROW]
        );
        expect(picked).toEqual(["sign", ["camera", "parent", "sign"]]);
    });

    test("a beam's end, a trail's offset and a ring follow the pointer", async () => {
        const page = await open(() => {});
        await press(page, "Add beam");
        await dragInWorld(page, [-2, GRIP, 0], [-2, GRIP + 2, 0]);
        expect(await withSign(page, (sign, { from, to }) => [...from.asArray(), ...to.asArray()])).toBeNear(
            [2, 0, 0, -2, 2, 0],
            0.03
        );
        await press(page, "Remove beam");

        // The trail is laid by the authored transform, and of two handles in one place only the last stays on.
        await press(page, "Add billboard");
        await press(page, "Offsets");
        await press(page, "Drag World offset in the viewport");
        await press(page, "Add trail");
        await page.getByRole("button", { name: "Motion", exact: true }).last().click();
        await press(page, "Drag Offset in the viewport");
        await dragInWorld(page, [GRIP, 0, 0], [GRIP + 1, 0, 0]);
        expect(await withSign(page, (sign, billboard, { offset }) => offset.asArray())).toBeNear([0, -0.5, 0], 0.02);
        await press(page, "Remove trail");
        await press(page, "Remove billboard");

        // From straight above, the ring lies across the view, and its handle is on the right.
        await withSign(page, (sign) => {
            scene.activeCamera.position.set(0, 10, scene.useRightHandedSystem ? 0.01 : -0.01);
            scene.activeCamera.setTarget(v(0, 0, 0));
            sign.addBehavior(new kit.BillboardBehavior({ minDistance: 0.3, maxDistance: 1.5, mode: "velocity" }));
        });
        await row(page, "Mode").waitFor();
        const isViolet = (red, green, blue) => Math.abs(red - 153) + Math.abs(green - 115) < 8 && blue > 250;
        expect(await countPixels(page, isViolet)).toBeGreaterThan(800);
        await dragInWorld(page, [1.8, 0, 0], [2.3, 0, 0]);
        expect(await withSign(page, (sign, { minDistance, maxDistance }) => [minDistance, maxDistance])).toBeNear([0.3, 2], 0.05);
    });
});

test("the Inspector's own gizmos edit the authored transform alone", async () => {
    const page = await inspect(() => {
        const options = { mode: "axial", sizing: "distance", referenceDistance: 20, depthOffset: 1 };
        plane("sign", { rotation: v(0, Math.PI / 2, 0) }).addBehavior(new kit.BillboardBehavior(options));
    });
    const authored = () =>
        withSign(page, (sign) =>
            [sign.position, sign.rotationQuaternion?.toEulerAngles() ?? sign.rotation, sign.scaling].flatMap((vector) =>
                vector.asArray()
            )
        );
    const drag = async (tool, from, to) => {
        // The Inspector of Babylon 9.0 names its tools only in their tooltips.
        const byTooltip = page.locator(`xpath=//button[@aria-describedby = //*[@role="tooltip"][.="${tool}"]/@id]`);
        await page.getByRole("button", { name: tool, exact: true }).or(byTooltip).click();
        await page.waitForTimeout(300);
        await dragInWorld(page, [...from, 0], [...to, 0]);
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
    expect((await authored()).toSpliced(3, 3)).toBeNear([0, 0, 0, 1, 1, 1], 1e-3);

    await drag("Translate", [0.7, 0], [1.7, 0]);
    expect((await authored()).toSpliced(3, 3)).toBeNear([1, 0, 0, 1, 1, 1], 0.05);
    // The authored front, which the node's rotation gives, still points across the view and not at the camera.
    expect(await withSign(page, (sign, behavior) => ((behavior.enabled = false), sign.forward.asArray()))).toBeNear(
        [0, -1, 0],
        0.05
    );
});

test("settings are copied, pasted and applied from the section and from the explorer, which lists their nodes", async () => {
    const page = await inspect(() => {
        const sign = plane("sign");
        for (const number of [1, 2, 3]) sign.createInstance(`copy ${number}`);
        new BABYLON.TransformNode("post", scene);
    });
    const modes = () =>
        page.evaluate(() =>
            ["post", "copy 1", "copy 3"].map((name) => kit.GetBillboard(scene.getNodeByName(name))?.mode ?? "none")
        );
    const fromMenu = async (name, command) => {
        await page.getByPlaceholder("Filter").first().fill(name);
        await page.getByRole("treeitem").getByText(name, { exact: true }).first().click({ button: "right" });
        await page.getByRole("menuitem", { name: command }).click();
    };
    await press(page, "Add as tree");
    await page.evaluate(() => navigator.clipboard.writeText("<b>a shopping list</b>"));
    await press(page, "Paste settings");
    await seen(page, "The clipboard holds no settings.");
    await press(page, "Copy settings");
    await seen(page, "The settings of its billboard.");
    expect(JSON.parse(await page.evaluate(() => navigator.clipboard.readText()))).toEqual({
        billboardKit: { version: 1, mode: "cylindrical" },
    });
    await page.evaluate(() => void scene.getNodeByName("copy 3").addBehavior(new kit.TrailBehavior()));
    await press(page, "Apply to 3 instances and clones");
    await seen(page, "To 3 instances and clones. That removed the trail of 1 node.");
    await fromMenu("post", "Paste settings");
    await seen(page, "It now has the copied billboard.");
    expect(await modes()).toEqual(["cylindrical", "cylindrical", "cylindrical"]);

    await select(page, "copy 2 (billboard)");
    await press(page, "Add as laser (replaces billboard)");
    await fromMenu("copy 2", "Apply to 3 instances and clones");
    await seen(page, "To 3 instances and clones.");
    expect(await modes()).toEqual(["cylindrical", "axial", "axial"]);
    await fromMenu("post", "Undo: Apply to 3 instances and clones");
    await press(page, "Undo");
    await seen(page, 'Add as laser, on "copy 2".');
    for (let step = 0; step < 2; step++) await press(page, "Undo");
    expect(await modes()).toEqual(["none", "none", "none"]);
    await page.getByPlaceholder("Filter").first().fill("(billboard)");
    await seen(page, "sign (billboard)");
    expect(await page.getByRole("treeitem").getByText("(billboard)").count()).toBe(1);
});

// The Inspector of Babylon 9.0 has no projects, and the report lists this as skipped there.
(INSPECTOR_VERSION === "9.0.0" ? describe.skip : describe)("a project", () => {
    test("keeps the edits of an asset's nodes and of its own, holds each file once, and can be saved again", async () => {
        const page = await inspect(async () => {
            const sign = plane("sign", { billboardMode: 7 });
            const links = [-1, 0, 1].map((x) => plane("link", { position: v(x, 30, 0) }));
            links[0].addBehavior(new kit.BillboardBehavior());
            const asset = BABYLON.SceneSerializer.SerializeMesh([sign, ...links]);
            for (const mesh of [...scene.meshes]) mesh.dispose(false, true);
            const url = URL.createObjectURL(new Blob([JSON.stringify(asset)]));
            await BABYLON.LoadSmartAssetAsync(scene, "level", url, { extension: ".babylon" });
            kit.EnableBillboards(scene);
            new BABYLON.HemisphericLight("light", v(0, 0, -1), scene);
            for (const y of [-2.5, 2.5]) plane("own", { position: v(0, y, 0) }).material = scene.getMeshByName("sign").material;
        });
        const pick = async (name, index) => {
            await page.getByPlaceholder("Filter").first().fill(name);
            await page.getByRole("treeitem").getByText(name, { exact: true }).nth(index).click();
        };
        await press(page, "Add sprite sheet");
        await chooseFiles(page, "Open a sheet", sheetFiles([{ name: "a", image: picture(4, 4, () => [0, 255, 0, 255]) }]));
        await row(page, "Clip").waitFor();
        await press(page, "Copy settings");
        await seen(page, "The settings of its sprite.");
        for (const index of [0, 1]) {
            await pick("own", index);
            await press(page, "Paste settings");
            await seen(page, "It now has the copied sprite.");
        }
        await pick("link", 0);
        await press(page, "Remove billboard");
        await pick("link", 2);
        await press(page, "Add trail");
        await type(page, "Lifetime", "3");

        const look = async () => {
            await page.evaluate(async () => {
                await Promise.all(
                    scene.meshes.flatMap(({ behaviors }) => behaviors.map((behavior) => behavior.whenReadyAsync()))
                );
            });
            const green = await countPixels(page, (red, green, blue) => red < 30 && green > 100 && blue < 30);
            const nodes = await page.evaluate(() =>
                scene.meshes
                    .map(({ name, position, billboardMode, behaviors }) =>
                        [name, position.x, billboardMode, ...behaviors.map((each) => each.lifetime ?? each.frame)].join()
                    )
                    .sort()
            );
            return {
                green: Math.round(green / 2000),
                nodes,
                materials: await page.evaluate(() => scene.materials.filter(({ name }) => name === "hero.json").length),
            };
        };
        const before = await look();
        expect(before.green).toBeGreaterThan(40);
        expect(before.nodes).toEqual(["link,-1,0", "link,0,0", "link,1,0,3", "own,0,0,a", "own,0,0,a", "sign,0,0,a"]);

        const SAVE = "Save Project (.babylonproj)";
        await openTab(page, SAVE);
        const warnings = [];
        page.on("console", (message) => /Sprite|Billboard/.test(message.text()) && warnings.push(message.text()));
        for (let round = 0; round < 2; round++) {
            // While the pointer rests on Load, that button's tooltip covers Save.
            await page.mouse.move(600, 790);
            const project = await downloaded(page, () => press(page, SAVE));
            const text = Object.values(unzipSync(project))
                .map((bytes) => strFromU8(bytes))
                .join();
            expect(text.match(/hero\.png\\?",\\?"base64/g)).toHaveLength(1);
            const old = await page.evaluateHandle(() => scene.getMeshByName("sign"));
            await chooseFiles(page, "Load Project (.babylonproj)", [new File([project], `round${round}.babylonproj`)]);
            await seen(page, `Loaded round${round}`);
            expect([await old.evaluate((sign) => sign.isDisposed()), await look(), warnings]).toEqual([true, before, []]);
        }
        await page.getByRole("radio").first().click();
        await select(page, "sign");
        await press(page, "Remove sprite");
        expect(await withSign(page, (sign) => [sign.billboardMode, sign.material.name])).toEqual([7, "red"]);
    });
});
