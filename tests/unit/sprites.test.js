// Playing, turning, copying and saving sprites. Their pixels are in tests/browser/sprites.test.js.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import {
    CreateSprite,
    EnableBillboards,
    GetBillboard,
    LoadSpriteSheetAsync,
    NeedsFrame,
    SpriteBehavior,
} from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { asSource, loadRoutes, named, save, savedNode } from "../support/files.js";
import { exported } from "../support/gltfExport.js";
import { noise, numbered, sheetFiles, tags } from "../support/sheets.js";
import { frontOf, observerCounts, radians, stage, v, warnings } from "../support/stage.js";

RegisterBillboardLoader();
RegisterBillboardExporter();

const SIDES = ["down", "left", "up", "right"];
const FRAMES = [...SIDES.flatMap((side) => numbered(4, (step) => `${side} ${step}`)), ...numbered(3, (step) => `hurt ${step}`)];
const TAGS = tags(...SIDES.map((side, index) => [`walk ${side}`, 4 * index, 4 * index + 3]), ["die", 16, 18, { repeat: "1" }]);

/** A character that walks in four directions at ten steps a second, and faces the camera. */
async function character(options = {}, setUp = {}) {
    const set = stage(setUp);
    const sheet = await LoadSpriteSheetAsync(sheetFiles(FRAMES, { meta: TAGS }), set.scene);
    const mesh = CreateSprite("hero", { sheet, ...options }, set.scene);
    mesh.rotation.y = Math.PI;
    return { ...set, sheet, mesh, sprite: GetBillboard(mesh) };
}

function listen(sprite) {
    const heard = [];
    sprite.onFrameChangedObservable.add((frame) => heard.push(frame));
    sprite.onClipEndObservable.add((clip) => heard.push(`end of ${clip}`));
    return heard;
}

describe("CreateSprite", () => {
    test("gives a plane of the box's shape, a shared cut-out material, and a billboard with a sprite's defaults", async () => {
        const { mesh, sprite, sheet, scene } = await character({ height: 1.8 });
        expect(mesh.getBehaviorByName("Sprite")).toBe(sprite);
        expect(sprite).toBeInstanceOf(SpriteBehavior);
        expect(sprite).toMatchObject({
            mode: "cylindrical",
            facing: "viewPlane",
            uprightDepth: true,
            normalBend: 0.5,
            clip: null,
        });
        const { minimum, maximum } = mesh.getBoundingInfo();
        expect([...minimum.asArray(), ...maximum.asArray()]).toBeNear([-0.6, 0, 0, 0.6, 1.8, 0]);
        expect([mesh.material.diffuseTexture === sheet.texture, mesh.material.needAlphaTestingForMesh(mesh)]).toEqual([
            true,
            true,
        ]);
        expect(CreateSprite("other", { sheet }, scene).material).toBe(mesh.material);
    });

    test.each([
        [{ height: 0 }, "height 0 is not allowed"],
        [{ sheet: undefined }, "it has no sheet"],
        [{ sheet: "hero.json" }, 'sheet "hero.json" is not a SpriteSheet; await LoadSpriteSheetAsync'],
        [{ clip: "fly" }, 'clip "fly" is not in the sheet; its clips are "walk", "walk down", "walk left"'],
        [{ loop: "yes" }, 'loop "yes" is not allowed'],
    ])("refuses %j, and makes nothing", async (options, cause) => {
        const { sheet, scene } = await character();
        expect(() => CreateSprite("bad", { sheet, ...options }, scene)).toThrow(cause);
        expect(scene.meshes.length).toBe(1);
    });

    test("works again after a sprite has taken the material and texture with it", async () => {
        const { mesh, sheet, scene } = await character();
        mesh.dispose(false, true);
        const { material } = CreateSprite("next", { sheet }, scene);
        expect([scene.materials.includes(material), scene.textures.includes(material.diffuseTexture)]).toEqual([true, true]);
    });

    test("leaves nothing behind, once the sprite and the sheet are disposed of", async () => {
        const { scene, run } = stage();
        const countsOf = () => [
            observerCounts(scene),
            scene.textures.length,
            scene.materials.length,
            scene.getEngine().getLoadedTexturesCache().length,
        ];
        void scene.defaultMaterial;
        const before = countsOf();
        const sheet = await LoadSpriteSheetAsync(sheetFiles(FRAMES), scene);
        const mesh = CreateSprite("hero", { sheet }, scene);
        await scene.whenReadyAsync();
        run(2, 0.1);
        mesh.dispose();
        sheet.dispose();
        await new Promise((resolve) => setTimeout(resolve));
        expect(countsOf()).toEqual(before);
    });
});

describe("another sheet", () => {
    const wider = (scene) => LoadSpriteSheetAsync(sheetFiles([{ name: "swing", image: noise(12, 9, 0) }]), scene);
    const sizeOf = (mesh) => mesh.geometry.extend.maximum.subtract(mesh.geometry.extend.minimum);

    test("brings its material and its box, with pixels of the same size, and leaves a clone as it was", async () => {
        const { mesh, sprite, sheet, scene } = await character({ height: 1.2 });
        const clone = mesh.clone("clone");
        const other = await wider(scene);
        sprite.sheet = other;
        expect([mesh.material.getActiveTextures(), clone.material.getActiveTextures()]).toEqual([
            [other.texture],
            [sheet.texture],
        ]);
        expect([...sizeOf(mesh).asArray(), ...sizeOf(clone).asArray()]).toBeNear([2.4, 1.8, 0, 0.8, 1.2, 0]);
        sprite.sheet = sheet;
        expect([mesh.material === clone.material, sizeOf(mesh).y]).toEqual([true, expect.closeTo(1.2)]);
    });

    test("goes in the slots of the user's material, or of one copy of that if other meshes have it", async () => {
        const { mesh, sprite, sheet, scene } = await character();
        const own = Object.assign(new StandardMaterial("own", scene), { opacityTexture: sheet.texture, alpha: 0.5 });
        const other = await wider(scene);
        mesh.material = own;
        sprite.sheet = other;
        expect([mesh.material === own, own.opacityTexture === other.texture]).toEqual([true, true]);
        mesh.clone("clone");
        const counts = numbered(5, (turn) => [(sprite.sheet = turn % 2 ? other : sheet), scene.materials.length][1]);
        expect([own.opacityTexture === other.texture, mesh.material.opacityTexture === sheet.texture]).toEqual([true, true]);
        expect([mesh.material.alpha, new Set(counts).size]).toEqual([0.5, 1]);
    });
});

describe("time", () => {
    test.each([20, 60, 240])("follows the scene's clock at %i frames a second", async (rate) => {
        const { sprite, run } = await character({ speed: 2 });
        run(rate / 4, 1 / rate);
        expect([sprite.time, sprite.frame]).toEqual([expect.closeTo(0.5, 9), "down 1"]);
    });

    test("slows down and stops with the scene's animations", async () => {
        const { scene, sprite, run } = await character();
        for (const scale of [0.25, 0]) {
            scene.animationTimeScale = scale;
            run(2, 0.2);
        }
        expect(sprite.time).toBeNear(0.1);
    });

    test("pauses, runs backward, and is set, also to the value that it was last given", async () => {
        const { sprite, run } = await character();
        run(1, 0.15);
        sprite.speed = 0;
        run(5, 0.1);
        expect(sprite.frame).toBe("down 1");
        sprite.speed = -1;
        run(2, 0.1);
        expect([sprite.time, sprite.frame]).toEqual([expect.closeTo(-0.05, 9), "down 3"]);
        for (const assign of [() => (sprite.time = 0.25), () => (sprite.time = 0.25), () => sprite.set({ time: 0.25 })]) {
            assign();
            expect(sprite.time).toBeNear(0.25);
            run(1, 0.1);
        }
    });

    test("starts again with another clip, but not with the same one, or a turn", async () => {
        const { sprite, mesh, run } = await character({ clip: "walk" });
        run(1, 0.25);
        sprite.clip = "walk";
        mesh.rotation.y = Math.PI / 2;
        expect(sprite.frame).toBe("right 2");
        sprite.clip = "die";
        expect([sprite.time, sprite.frame]).toEqual([0, "hurt 0"]);
        expect(sprite.set({ clip: "walk", time: 0.3 }).frame).toBe("right 3");
    });

    test.each([
        ["die", null, "hurt 2"],
        ["die", true, "hurt 1"],
        ["walk", null, "down 2"],
        ["walk", false, "down 3"],
    ])("after a second of %s with loop %s shows %s", async (clip, loop, frame) => {
        const { sprite, run } = await character({ clip, loop });
        run(1, 1.05);
        expect(sprite.frame).toBe(frame);
    });

    test("finishes its cycle when it stops looping, and turns back from its end", async () => {
        const { sprite, run } = await character();
        run(1, 0.95);
        sprite.loop = false;
        expect(sprite.frame).toBe("down 1");
        run(1, 5);
        sprite.speed = -1;
        run(1, 0.15);
        expect(sprite.frame).toBe("down 2");
    });

    test("plays a clip that has an end backward from that end", async () => {
        const { sprite, run } = await character({ clip: "die", speed: -1 });
        const heard = listen(sprite);
        run(10, 0.05);
        expect(heard).toEqual(["hurt 1", "hurt 0", "end of die"]);
    });

    test("asks for frames only while it plays", async () => {
        const { scene, sprite, run } = await character({ clip: "die" });
        await scene.whenReadyAsync();
        run(3, 0.05);
        expect(NeedsFrame(scene)).toBe(true);
        run(3, 0.2);
        expect(NeedsFrame(scene)).toBe(false);
        sprite.time = 0;
        expect(NeedsFrame(scene)).toBe(true);
    });
});

describe("observers", () => {
    test("hear every frame, however long the scene's are and wherever the camera looks, and one end", async () => {
        const { sprite, run, view } = await character();
        view([0, 0, -10], [0, 0, -20]);
        const heard = listen(sprite);
        run(2, 0.26);
        sprite.clip = "die";
        run(9, 0.06);
        expect(heard).toEqual(["down 1", "down 2", "down 3", "down 0", "down 1", "hurt 0", "hurt 1", "hurt 2", "end of die"]);
    });

    test("may start the clip again at its end", async () => {
        const { sprite, run } = await character({ clip: "die" });
        let ends = 0;
        sprite.onClipEndObservable.add(() => [ends++, (sprite.time = 0)]);
        run(3, 0.5);
        expect(ends).toBe(3);
    });

    test("get a warning for an unknown clip, and the frame goes on", async () => {
        const { sprite, run } = await character({ clip: "die" });
        const warned = warnings();
        expect(() => (sprite.clip = "fly")).toThrow('Sprite on "hero": clip "fly" is not in the sheet');
        sprite.onClipEndObservable.add(() => [(sprite.clip = "fly"), sprite.setThinInstanceClip(3, "walk")]);
        run(2, 0.5);
        expect([sprite.clip, warned]).toEqual([
            "die",
            [expect.stringContaining('"fly"'), expect.stringContaining("no thin instance 3")],
        ]);
    });
});

describe.each([false, true])("directions, right-handed: %s", (rightHanded) => {
    /** Which way a world direction runs on screen, by the camera's own matrices. */
    function sideSeen({ camera, mesh }, heading) {
        const right = camera.getDirection(v(1, 0, 0));
        const toViewer = camera.position.subtract(mesh.getAbsolutePosition()).multiplyByFloats(1, 0, 1).normalize();
        const across = v(toViewer.z, 0, -toViewer.x).scale(Math.sign(v(toViewer.z, 0, -toViewer.x).dot(right)));
        const [ahead, rightward] = [heading.dot(toViewer), heading.dot(across)];
        if (Math.abs(ahead) > Math.abs(rightward)) return ahead > 0 ? "down 0" : "up 0";
        return rightward > 0 ? "right 0" : "left 0";
    }

    test("follow lookAt and the viewer's position, while the card faces the view", async () => {
        const set = await character({ speed: 0 }, { rightHanded });
        const { mesh, sprite, view, camera } = set;
        mesh.position.set(3, 0, 1);
        for (let turn = 0; turn < 40; turn++) {
            const heading = v(Math.sin(2.4 * turn + 0.1), 0, Math.cos(2.4 * turn + 0.1));
            mesh.lookAt(mesh.position.add(heading));
            view([9 * Math.sin(turn), 4, 9 * Math.cos(turn)]);
            expect(sprite.frame).toBe(sideSeen(set, heading));
            expect(frontOf(mesh)).toBeNear(camera.position.multiplyByFloats(1, 0, 1).normalize());
        }
    });

    test("take the heading from the parents and from forward", async () => {
        const set = await character({ speed: 0, forward: v(1, 0, 0) }, { rightHanded });
        set.mesh.parent = set.node(null, { turn: [0, 90, 0], scale: [-1, 1, 1] });
        set.view([0, 2, -10]);
        const authored = Matrix.RotationY(Math.PI).multiply(set.mesh.parent.getWorldMatrix());
        expect(set.sprite.frame).toBe(sideSeen(set, v(...authored.getRow(0).asArray())));
    });

    test("count the bottom of the screen as near, from straight above", async () => {
        const { mesh, sprite, view, camera } = await character({ speed: 0, mode: "spherical" }, { rightHanded });
        view([0, 10, 0]);
        const seen = [v(0, -1, 0), v(-1, 0, 0)].map((onScreen) => (mesh.lookAt(camera.getDirection(onScreen)), sprite.frame));
        expect(seen).toEqual(["down 0", "left 0"]);
    });

    test("hold while the camera trembles on a boundary", async () => {
        const { sprite, view } = await character({ speed: 0 }, { rightHanded });
        const seenAt = (degrees) => (view([10 * Math.sin(radians(degrees)), 1, -10 * Math.cos(radians(degrees))]), sprite.frame);
        expect(new Set(numbered(20, (frame) => seenAt(45 + Math.sin(frame + 1) * 1.5))).size).toBe(1);
        expect(seenAt(39)).not.toBe(seenAt(51));
    });
});

test("clones and instances start as their source is, and then each goes its own way", async () => {
    const { mesh, sprite, run } = await character();
    run(1, 0.15);
    const copies = [mesh.clone("clone"), mesh.createInstance("instance")];
    const [clone, instance] = copies.map(GetBillboard);
    clone.clip = "die";
    copies[1].rotation.y = 0;
    run(1, 0.1);
    expect([sprite.frame, clone.frame, instance.frame]).toEqual(["down 2", "hurt 1", "up 2"]);
});

test("a card with uprightDepth is picked where it is drawn, before the wall that its head leans into", () => {
    const { scene, plane, view } = stage();
    const card = plane({ facing: "viewPlane" }, { size: 2 });
    const wall = plane(null, { size: 10, at: [0, 0, 0.3], name: "wall" });
    view([0, 10, -10]);
    const head = v(0, 0.6, 0.6);
    const pickHead = () =>
        scene.pickWithRay(Ray.CreateNewFromTo(v(0, 10, -10), head.scale(2).subtract(v(0, 10, -10)))).pickedMesh;
    expect(pickHead()).toBe(wall);
    GetBillboard(card).uprightDepth = true;
    expect(pickHead()).toBe(card);
    wall.position.z = -0.3;
    wall.computeWorldMatrix(true);
    expect(pickHead()).toBe(wall);
});

describe("saving", () => {
    async function saved() {
        const set = await character({ clip: "walk left", speed: 2, forward: v(1, 0, 0) });
        set.run(1, 0.125);
        GetBillboard(set.mesh.createInstance("twin")).clip = "die";
        const crowd = CreateSprite("crowd", { sheet: set.sheet }, set.scene);
        crowd.thinInstanceSetBuffer("matrix", new Float32Array([0, 2, 4].flatMap((x) => [...Matrix.Translation(x, 0, 0).m])));
        GetBillboard(crowd).setThinInstanceClip(1, "die", 0.1);
        return set;
    }

    async function expectRevived(scene) {
        await scene.whenReadyAsync();
        const [hero, twin, crowd] = ["hero", "twin", "crowd"].map((name) => named(scene, name).at(-1));
        const { sheet } = GetBillboard(hero);
        expect(GetBillboard(hero)).toMatchObject({ clip: "walk left", speed: 2, time: expect.closeTo(0.25, 9), frame: "left 2" });
        expect([GetBillboard(twin).frame, GetBillboard(twin).sheet === sheet, sheet.frameNames]).toEqual([
            "hurt 0",
            true,
            FRAMES,
        ]);
        for (const { material } of [hero, twin, crowd]) expect(material.getActiveTextures()).toEqual([sheet.texture]);
        expect(crowd.serialize().metadata.billboardKit.thinClips).toEqual({ names: ["die"], clips: [-1, 0], times: [0, 0.1] });
    }

    test("embeds a sheet of files once, and no texels", async () => {
        const json = save((await saved()).scene);
        const sheets = ["hero", "twin", "crowd"].map((name) => savedNode(json, name).metadata.billboardKit.sheet);
        expect(sheets.map((sheet) => sheet.data?.source.map(({ name }) => name))).toEqual([
            ["hero.json", "hero.png"],
            undefined,
            undefined,
        ]);
        expect(new Set(sheets.map(({ id }) => id)).size).toBe(1);
    });

    test.each(Object.keys(loadRoutes))("comes back by %s", async (route) => {
        const source = asSource(save((await saved()).scene));
        const set = stage();
        EnableBillboards(set.scene);
        const scene = await loadRoutes[route](source, { pluginExtension: ".babylon" }, set);
        EnableBillboards(scene);
        await expectRevived(scene);
    });

    test("opens the fixture", async () => {
        const { scene } = stage();
        await AppendSceneAsync(`data:${readFileSync(new URL("../fixtures/sprites.babylon", import.meta.url), "utf8")}`, scene);
        EnableBillboards(scene);
        await expectRevived(scene);
    });

    test("keeps a sheet that does not open, with one warning", async () => {
        const json = save((await character()).scene);
        const { sheet } = savedNode(json, "hero").metadata.billboardKit;
        sheet.data.source[0].base64 = btoa("{");
        const { scene, run } = stage();
        const warned = warnings();
        await AppendSceneAsync(asSource(json), scene);
        EnableBillboards(scene);
        await scene.whenReadyAsync();
        run(2, 0.1);
        expect(warned).toEqual([expect.stringMatching(/^Sprite on "hero": the saved sheet is kept but not used.*"hero.json"/)]);
        expect(savedNode(save(scene), "hero").metadata.billboardKit.sheet).toEqual(sheet);
    });

    test.each([false, true])(
        "goes through glTF as a billboard with a still of its frame, right-handed: %s",
        async (rightHanded) => {
            const set = await character({ speed: 0, forward: v(1, 0, 0), sizing: "pixels" }, { rightHanded });
            GetBillboard(set.mesh.createInstance("twin")).set({ clip: "die", mode: "spherical" });
            set.view([10, 0, 0]);
            const json = await exported(set.scene);
            const stillOf = ({ mesh }) => {
                const { index } = json.materials[json.meshes[mesh].primitives[0].material].pbrMetallicRoughness.baseColorTexture;
                return json.images[json.textures[index].source].name;
            };
            expect(json.nodes.map((node) => [stillOf(node), node.extensions.KHR_billboard.rotationAxis])).toEqual([
                ["up 0", ["Y"]],
                ["hurt 0", ["X", "Y"]],
            ]);
            // The picture is as bright as the artist's, and matt. glTF's default for both factors is 1.
            for (const { pbrMetallicRoughness: look } of json.materials)
                expect([look.baseColorFactor ?? [1, 1, 1, 1], look.roughnessFactor ?? 1]).toEqual([[1, 1, 1, 1], 1]);

            const { scene, view, camera } = stage({ rightHanded });
            await AppendSceneAsync(asSource(json), scene, { pluginExtension: ".gltf" });
            await scene.whenReadyAsync();
            scene.activeCamera = camera;
            view([10, 0, 0]);
            const [hero, twin] = ["hero", "twin"].map((name) => named(scene, name)[0]);
            expect(GetBillboard(hero)).toMatchObject({
                frame: "up 0",
                mode: "cylindrical",
                facing: "viewPlane",
                sizing: "pixels",
                inheritScale: true,
            });
            expect(GetBillboard(twin)).toMatchObject({ frame: "hurt 0", mode: "spherical" });
            expect(twin.material.albedoTexture).toBe(GetBillboard(hero).sheet.texture);
        }
    );
});
