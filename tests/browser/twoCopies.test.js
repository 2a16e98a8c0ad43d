// Two copies of the UMD file on one page. The control is the same scene made with one copy.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";
import { LAB, useBrowser } from "../support/pages.js";

const open = useBrowser();

/** Runs in the page. Makes each behaviour twice, once with each of the kits, and gives the sprites one sheet. */
async function furnish({ scene, plane, flat }, kits) {
    const sheet = await spriteLab.character(scene);
    const glow = flat("yellow");
    for (const [side, kit] of kits.entries()) {
        const x = side === 0 ? -4 : 1;
        const card = (colour, column, y) => plane(colour, null, [x + column, y, 0], 1);
        card("quadrants", 0, 4).addBehavior(new kit.BillboardBehavior({ roll: 1, maxDistance: 11.5, fadeDistance: 2 }));
        card("red", 1.5, 4).addBehavior(new kit.BillboardBehavior({ overlay: true }));
        card("green", 3, 4).addBehavior(new kit.LabelBehavior({ pixelsPerUnit: 16, fadeTime: 0 }));
        card("blue", 0, 0).addBehavior(new kit.BeamBehavior({ from: v(x, 2.5, 0), to: v(x + 3, 2.5, 1), width: 0.3 }));
        const thin = card("white", 0, 1.3).addBehavior(new kit.BillboardBehavior({ roll: 0.5 }));
        for (const offset of [0, 2]) thin.thinInstanceAdd(BABYLON.Matrix.Translation(offset, 0, 0));
        const text = { color: "#00ff00", fadeTime: 0, font: "14px sans-serif" };
        card("black", 0.5, 0).addBehavior(new kit.TextLabelBehavior({ text: `text ${side}`, ...text }));
        card("black", 2.5, 0).addBehavior(new kit.LabelSetBehavior({ items: [{ text: "set", position: v(0, 0, 0) }], ...text }));
        // glTF has only the materials that are on a mesh.
        Object.assign(card("black", 3, -4), { material: glow }).addBehavior(new kit.TrailBehavior({ material: glow }));
        const sprite = kit.CreateSprite("sprite", { sheet, height: 1.5, speed: 0, time: 0.15 * side });
        Object.assign(sprite.material, { disableLighting: true, emissiveColor: BABYLON.Color3.White() });
        sprite.position.set(x + 0.5, -2.5, 0);
        const impostor = new kit.ImpostorBehavior({ distance: 0, views: 2, size: 64, layout: "sphere" });
        const box = Object.assign(BABYLON.MeshBuilder.CreateBox("box"), { material: flat("red"), position: v(x + 2.5, -2, 0) });
        box.addBehavior(impostor);
        await impostor.whenReadyAsync();
    }
    // Of the materials that share an id, Babylon's ImportMeshAsync loads one.
    for (const material of scene.materials) material.id += material.uniqueId;
}

async function openWithTwoCopies() {
    const page = await open(LAB);
    page.on("console", (message) => message.text().startsWith("BJS") && page.errors.push(message.text()));
    await page.evaluate(`window.furnish = ${furnish}`);
    await page.evaluate(async () => {
        await load("babylonjs-loaders/babylonjs.loaders.min.js", "babylonjs-serializers/babylonjs.serializers.min.js");
        window.first = BillboardKit;
        await BABYLON.Tools.LoadScriptAsync("/dist/umd/billboardKit.js?again");
        window.second = BillboardKit;
    });
    return page;
}

test("all eight behaviours of two copies draw, save, export and load as those of one copy do", async () => {
    const page = await openWithTwoCopies();
    const results = await page.evaluate(async () => {
        const settled = async ({ scene, loop }) => {
            const behaviors = scene.getNodes().flatMap((node) => node.behaviors);
            await Promise.all(behaviors.map((behavior) => behavior.whenReadyAsync?.()));
            return { picture: await loop(), names: behaviors.map(({ name }) => name).sort() };
        };
        /** @returns the scene as made, as loaded from .babylon and as loaded from .glb */
        async function routes(one, other) {
            const made = await lab();
            await window.furnish(made, [one, other]);
            const scenes = [await settled(made)];
            BABYLON.Logger.LogLevels = BABYLON.Logger.ErrorLogLevel;
            for (const kit of [other, one]) kit.RegisterBillboardExporter();
            const shouldExportNode = (node) => node !== made.camera;
            const { files } = await BABYLON.GLTF2Export.GLBAsync(made.scene, "scene", { shouldExportNode });
            BABYLON.Logger.LogLevels |= BABYLON.Logger.WarningLogLevel;
            const saved = JSON.stringify(await BABYLON.SceneSerializer.SerializeAsync(made.scene));
            for (const file of [new File([saved], "scene.babylon"), new File([files["scene.glb"]], "scene.glb")]) {
                const loaded = await lab();
                for (const kit of [one, other]) kit.RegisterBillboardLoader();
                for (const kit of [one, other]) kit.EnableBillboards(loaded.scene);
                await BABYLON.ImportMeshAsync(file, loaded.scene);
                await loaded.loop();
                scenes.push(await settled(loaded));
            }
            return scenes;
        }
        const control = await routes(window.first, window.first);
        const results = [];
        for (const kits of [
            [window.first, window.second],
            [window.second, window.first],
        ]) {
            for (const [index, { picture, names }] of (await routes(...kits)).entries()) {
                const { lit, different } = picture.compare(control[index].picture);
                results.push({ isDrawn: lit > 4000, different, behaviors: names.length });
            }
        }
        return results;
    });
    expect(results).toEqual(Array(6).fill({ isDrawn: true, different: 0, behaviors: 20 }));
});

test("one copy's sprite takes another copy's sheet, and its material follows", async () => {
    const page = await openWithTwoCopies();
    const colours = await page.evaluate(async () => {
        const { scene, loop } = await lab();
        const sheetOf = async (kit, colour) =>
            kit.LoadSpriteSheetAsync(await spriteLab.painted("a.png", 8, 8, [colour, 0, 0, 8, 8]), scene);
        // The lab makes the sprite with the copy that was loaded last.
        const mesh = spriteLab.unlit(await sheetOf(window.first, "#f00"));
        mesh.material = mesh.material.clone("own");
        const before = (await loop()).colour(0, 20);
        mesh.behaviors[0].sheet = await sheetOf(window.first, "#00f");
        return [before, (await loop()).colour(0, 20)];
    });
    expect(colours).toEqual(["red", "blue"]);
});

test("the UMD file is ASCII, so a page with no charset reads it rightly", () => {
    expect(readFileSync(join(root, "dist/umd/billboardKit.js")).findIndex((byte) => byte > 127)).toBe(-1);
});
