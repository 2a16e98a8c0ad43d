// Memory follows what is alive, and shared things belong to no one scene or container.
import { describe, expect, test } from "@jest/globals";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as kit from "babylonjs-billboard-kit";
import { asSource, save } from "../support/files.js";
import { collect, megabytes, tick } from "../support/memory.js";
import { sheetFiles } from "../support/sheets.js";
import { addCamera, stage, v } from "../support/stage.js";

const { CreateSprite, EnableBillboards, GetBillboard } = kit;
const loadSheet = (scene, name = "hero") => kit.LoadSpriteSheetAsync(sheetFiles([name], { name }), scene);
const isDrawable = (mesh) => Boolean(mesh.material?.diffuseTexture?.getInternalTexture());
const countsOf = (scene) => [scene.textures.length, scene.materials.length];

describe("a sheet that the kit opened", () => {
    /** A container with one sprite, in a scene that revives what it is given. */
    async function level(scene = stage().scene) {
        const source = stage().scene;
        CreateSprite("hero", { sheet: await loadSheet(source) });
        EnableBillboards(scene);
        const container = await LoadAssetContainerAsync(asSource(save(source)), scene);
        const spawn = async () => {
            const [mesh] = container.instantiateModelsToScene().rootNodes.filter(({ material }) => material);
            scene.render();
            await scene.whenReadyAsync();
            return mesh;
        };
        return { scene, container, spawn };
    }

    test("goes with its level, textures and all", async () => {
        const { scene } = stage();
        const before = countsOf(scene);
        const play = async () => {
            const { container } = await level(scene);
            container.addAllToScene();
            scene.render();
            await scene.whenReadyAsync();
            expect(isDrawable(scene.meshes[0])).toBe(true);
            const weak = new WeakRef(GetBillboard(scene.meshes[0]).sheet._content);
            container.dispose();
            scene.render();
            return weak;
        };
        const contents = [await play(), await play()];
        await collect();
        expect([contents.map((weak) => weak.deref() === undefined), countsOf(scene)]).toEqual([[true, true], before]);
    });

    test.each([true, false])("opens again for the next copy from a container (collected meanwhile: %s)", async (collects) => {
        const { scene, spawn } = await level();
        (await spawn()).dispose();
        await (collects ? collect() : tick());
        expect(scene.textures).toEqual([]);
        const next = await spawn();
        expect([isDrawable(next), GetBillboard(next).frame]).toEqual([true, "hero"]);
    });

    test("opens again for an app that kept it, also in a later scene", async () => {
        const { scene, spawn } = await level();
        const mesh = await spawn();
        const { sheet } = GetBillboard(mesh);
        mesh.dispose();
        await tick();
        expect(isDrawable(CreateSprite("again", { sheet }))).toBe(true);
        const next = new Scene(scene.getEngine());
        scene.dispose();
        expect(isDrawable(CreateSprite("later", { sheet }, next))).toBe(true);
    });

    test("stays while a mesh that is no sprite shows its texture", async () => {
        const { scene, spawn } = await level();
        const mesh = await spawn();
        mesh.removeBehavior(GetBillboard(mesh));
        await tick();
        expect(isDrawable(mesh)).toBe(true);
        mesh.dispose();
        await tick();
        expect(scene.textures).toEqual([]);
    });
});

describe("a sheet that the app loaded", () => {
    test("keeps its material and the edits to that when its last sprite goes", async () => {
        const { scene } = stage();
        const sheet = await loadSheet(scene);
        const first = CreateSprite("first", { sheet });
        first.material.alpha = 0.5;
        first.dispose();
        await tick();
        const second = CreateSprite("second", { sheet });
        expect([isDrawable(second), second.material.alpha]).toEqual([true, 0.5]);
    });

    test("has one material in another scene, and lasts until the last scene that used it ends", async () => {
        const { scene: menu, engine } = stage();
        const sheet = await loadSheet(menu);
        const game = new Scene(engine);
        const sprites = [1, 2, 3].map(() => CreateSprite("enemy", { sheet }, game));
        expect(new Set(sprites.map(({ material }) => material)).size).toBe(1);
        sprites[0].material = sprites[0].material.clone("hurt");
        menu.dispose();
        sprites.push(CreateSprite("later", { sheet }));
        expect(sprites.map((mesh) => isDrawable(mesh) && mesh.getScene() === game)).toEqual([true, true, true, true]);
        game.dispose();
        expect(sheet.texture.getInternalTexture()).toBe(null);
        expect(() => CreateSprite("late", { sheet }, new Scene(engine))).toThrow("its sheet is disposed");
    });

    test.each([true, false])("does not end with a container that took the whole scene (made first: %s)", async (isFirst) => {
        const { scene } = stage();
        const sheet = await loadSheet(scene);
        CreateSprite("old", { sheet }).material.alpha = 0.5;
        const container = new AssetContainer(scene);
        container.moveAllFromScene();
        if (!isFirst) container.dispose();
        const sprite = CreateSprite("new", { sheet });
        container.dispose();
        expect([isDrawable(sprite), sprite.material.alpha, scene.materials.length]).toEqual([true, 0.5, 1]);
    });

    test.each([true, false])("takes the copies of a shared material with it (disposed of first: %s)", async (isFirst) => {
        const { scene, plane } = stage();
        let sheet = await loadSheet(scene);
        const material = Object.assign(new StandardMaterial("mine", scene), { diffuseTexture: sheet.texture, alpha: 0.5 });
        const meshes = [1, 2].map(() => Object.assign(plane(null), { material }).addBehavior(new kit.SpriteBehavior({ sheet })));
        const old = [];
        for (let swap = 0; swap < 6; swap++) {
            const before = sheet;
            sheet = await loadSheet(scene, `hero ${swap}`);
            if (isFirst) before.dispose();
            for (const mesh of meshes) GetBillboard(mesh).sheet = sheet;
            before.dispose();
            old.push(new WeakRef(before._content));
        }
        await collect();
        expect(meshes.map((mesh) => [isDrawable(mesh), mesh.material.alpha])).toEqual(Array(2).fill([true, 0.5]));
        expect([countsOf(scene), old.slice(0, -1).filter((weak) => weak.deref()).length]).toEqual([[1, 2], 0]);
    });
});

test("easing billboards keep nothing for cameras that have gone, though the app keeps those", async () => {
    async function growthWith(options) {
        const { scene, plane } = stage();
        for (let index = 0; index < 500; index++) plane(options);
        const cameras = [];
        const visit = () => {
            cameras.push(addCamera(scene, [cameras.length / 10, 0, -10]));
            scene.activeCamera = cameras.at(-1);
            scene.render();
            cameras.at(-1).dispose();
        };
        visit();
        const before = await megabytes();
        while (cameras.length < 50) visit();
        return (await megabytes()) - before;
    }
    // The memories for 50 cameras would take 9 MB.
    expect((await growthWith({ halfLife: 0.2 })) - (await growthWith(null))).toBeLessThan(2);
});

test("emptying a large set gives its memory back, and labels that were made after it stay shown", async () => {
    const { scene, node, plane } = stage();
    const set = new kit.LabelSetBehavior();
    node(null).addBehavior(set);
    scene.render();
    const before = await megabytes();
    set.items = Array.from({ length: 100_000 }, (_, index) => ({ text: `${index}`, position: v(index % 7, 0, 0) }));
    const later = [new kit.TextLabelBehavior({ text: "a", priority: 1 }), new kit.LabelBehavior({ priority: 1 })];
    later.forEach((label, index) => plane(null, { at: [0, 3 - 6 * index, 0] }).addBehavior(label));
    const read = () => {
        scene.render();
        return later.map(({ isShown, opacity, screenRect }) => [isShown, opacity, { ...screenRect }]);
    };
    const shown = read();
    set.items = [];
    expect([read(), shown.map(([isShown]) => isShown)]).toEqual([shown, [true, true]]);
    read();
    expect((await megabytes()) - before).toBeLessThan(2);
    set.items = [{ text: "again", position: v(3, 0, 0) }];
    expect([read(), set.shownItems.length]).toEqual([shown, 1]);
});

test("every unused copy of a shared material goes with that material", async () => {
    const { scene, plane } = stage();
    const [hero, ...others] = await Promise.all(["hero", "slime", "bat", "rat"].map((name) => loadSheet(scene, name)));
    const material = Object.assign(new StandardMaterial("shared", scene), { diffuseTexture: hero.texture });
    const meshes = [0, 1, 2, 3].map(() =>
        Object.assign(plane(null, {}), { material }).addBehavior(new kit.SpriteBehavior({ sheet: hero }))
    );
    await scene.whenReadyAsync();
    others.forEach((sheet, index) => (GetBillboard(meshes[index]).sheet = sheet));
    scene.render();
    const count = () => scene.materials.filter(({ name }) => name === "shared").length;
    expect(count()).toBe(4);
    for (const mesh of meshes) mesh.dispose();
    material.dispose();
    expect(count()).toBe(0);
});
