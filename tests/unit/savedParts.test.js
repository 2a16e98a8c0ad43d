// Any part of a saved file loads whole, and what cannot be read costs only itself.
import { readFileSync } from "node:fs";
import { describe, expect, jest, test } from "@jest/globals";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { AppendSceneAsync, ImportMeshAsync, LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import "@babylonjs/loaders/glTF/index.js";
import "@babylonjs/serializers/glTF/2.0/Extensions/KHR_lights_punctual.js";
import * as kit from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { asSource, loadRoutes, named, save, savedNode } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { exported } from "../support/gltfExport.js";
import { tick } from "../support/memory.js";
import { noise, pngOf, sheetFiles } from "../support/sheets.js";
import { pointOf, stage, v, warnings } from "../support/stage.js";

const { EnableBillboards, GetBehavior, GetBillboard } = kit;
RegisterBillboardLoader();
RegisterBillboardExporter();

const atlasFile = readFileSync(new URL("../fixtures/version2.impostor", import.meta.url));
const iconBytes = pngOf(noise(16, 16, 1));
const ICON = `data:image/png;base64,${iconBytes.toString("base64")}`;
const asGltf = { pluginExtension: ".gltf" };
const countOf = (json, text) => JSON.stringify(json).split(text).length - 1;

function enabled() {
    const set = stage();
    EnableBillboards(set.scene);
    return set;
}

async function loaded(json, options, { scene } = enabled()) {
    await AppendSceneAsync(asSource(json), scene, options);
    await scene.whenReadyAsync();
    return scene;
}

/** For each kind of embedded file: a way to make behaviours that share one, a text that only its data has, and whether one has it. */
const EMBEDDED = {
    sheet: {
        async share(scene) {
            const sheet = await kit.LoadSpriteSheetAsync(sheetFiles(["idle"]), scene);
            return () => new kit.SpriteBehavior({ sheet });
        },
        mark: '"hero.json"',
        isWhole: (behavior) => behavior.frame === "idle",
    },
    atlas: {
        async share(scene) {
            const atlas = await kit.LoadImpostorAsync(atlasFile, scene);
            return () => new kit.ImpostorBehavior({ atlas });
        },
        mark: atlasFile.toString("base64").slice(0, 60),
        isWhole: (behavior) => behavior.atlas instanceof kit.ImpostorAtlas,
    },
    "blob icon": {
        share() {
            const icon = URL.createObjectURL(new Blob([iconBytes], { type: "image/png" }));
            return () => new kit.TextLabelBehavior({ icon });
        },
        mark: ICON,
        isWhole: (behavior) => behavior.icon === ICON,
    },
    "item's icon": {
        share: () => () => new kit.LabelSetBehavior({ items: [{ text: "a", position: v(0, 0, 0), icon: ICON }] }),
        mark: ICON,
        isWhole: (behavior) => behavior.items[0].icon === ICON,
    },
};

describe.each(Object.keys(EMBEDDED))("an embedded %s", (kind) => {
    const { share, mark, isWhole } = EMBEDDED[kind];
    async function pair() {
        const { scene, plane } = stage();
        const create = await share(scene);
        const meshes = ["first", "second"].map((name) => plane(null, { name }).addBehavior(create()));
        await scene.whenReadyAsync();
        return { scene, meshes, json: save(scene) };
    }
    async function expectSecondWhole(scene) {
        scene.render();
        const [behavior] = named(scene, "second")[0].behaviors;
        await behavior.whenReadyAsync();
        expect([named(scene, "first"), isWhole(behavior), countOf(save(scene), mark)]).toEqual([[], true, 1]);
    }
    const isSecond = ({ name }) => name !== "first";

    test("is written once in a scene, once for a mesh with its instances, and is kept by a save without the kit", async () => {
        const { json, meshes } = await pair();
        for (let index = 0; index < 5; index++) meshes[1].createInstance("copy");
        const plain = save(await loaded(json, {}, stage()));
        const alone = SceneSerializer.SerializeMesh(meshes[1]);
        expect([json, plain, alone].map((each) => countOf(each, mark))).toEqual([1, 1, 1]);
        const behaviors = (await loaded(alone)).meshes.map((mesh) => mesh.behaviors[0]);
        expect(behaviors.map(isWhole)).toEqual(Array(6).fill(true));
    });

    test("comes with the second node, taken by name", async () => {
        const { scene } = enabled();
        await ImportMeshAsync(asSource((await pair()).json), scene, { meshNames: ["second"] });
        await expectSecondWhole(scene);
    });

    test.each([true, false])("comes with the second node, taken from a container (enabled first: %s)", async (isFirst) => {
        const { json } = await pair();
        for (const add of [
            (container) => container.addToScene(isSecond),
            (container) => container.instantiateModelsToScene((name) => name, false, { predicate: isSecond }),
        ]) {
            const { scene } = isFirst ? enabled() : stage();
            add(await LoadAssetContainerAsync(asSource(json), scene));
            EnableBillboards(scene);
            await expectSecondWhole(scene);
        }
    });

    test("outlasts the first node, which is disposed of in its container", async () => {
        const { scene } = enabled();
        const container = await LoadAssetContainerAsync(asSource((await pair()).json), scene);
        container.meshes.find(({ name }) => name === "first").dispose();
        container.addAllToScene();
        await expectSecondWhole(scene);
    });

    test("is written once in glTF, and comes with the second node though the first goes while the file loads", async () => {
        warnings();
        const json = await exported((await pair()).scene);
        expect(countOf(json, mark)).toBe(1);
        const { scene } = stage();
        const onMeshLoaded = (mesh) => mesh.name === "first" && queueMicrotask(() => mesh.dispose());
        await AppendSceneAsync(asSource(json), scene, { ...asGltf, pluginOptions: { gltf: { onMeshLoaded } } });
        await expectSecondWhole(scene);
    });
});

test("glTF levels with a sprite leave no texture behind", async () => {
    const source = stage().scene;
    kit.CreateSprite("hero", { sheet: await kit.LoadSpriteSheetAsync(sheetFiles(["idle"]), source) });
    const file = asSource(await exported(source));
    const { scene } = enabled();
    const counts = [];
    for (let level = 0; level < 3; level++) {
        const container = await LoadAssetContainerAsync(file, scene, asGltf);
        container.addAllToScene();
        await scene.meshes.at(-1).behaviors[0].whenReadyAsync();
        container.dispose();
        await tick();
        counts.push(scene.textures.length);
    }
    expect(counts).toEqual(Array(3).fill(counts[0]));
});

test("where the kit has not seen the whole file, the warning says what to do, and the reference is saved again", async () => {
    const { scene, plane } = stage();
    const warned = warnings();
    plane(null).metadata = { billboardKit: { version: 1, type: "sprite", sheet: { id: "lost" } } };
    EnableBillboards(scene);
    await scene.whenReadyAsync();
    expect(warned).toEqual([expect.stringContaining("Call EnableBillboards before loading")]);
    expect(savedNode(save(scene), "plane").metadata.billboardKit.sheet).toEqual({ id: "lost" });
});

test("a saved sheet or atlas that is unset before it has arrived stays unset", async () => {
    const { scene, plane } = stage();
    for (const kind of ["sheet", "atlas"]) plane(null, { name: kind }).addBehavior((await EMBEDDED[kind].share(scene))());
    const other = stage().scene;
    await AppendSceneAsync(asSource(save(scene)), other);
    EnableBillboards(other);
    await null;
    for (const mesh of other.meshes) mesh.behaviors[0][mesh.name] = null;
    await other.whenReadyAsync();
    expect(other.meshes.map((mesh) => mesh.behaviors[0][mesh.name])).toEqual([null, null]);
});

test("a sprite that is given another sheet before its saved one has arrived ends as if it had waited", async () => {
    const { scene } = stage();
    const saved = await kit.LoadSpriteSheetAsync(sheetFiles(["idle"]), scene);
    for (const name of ["swapped", "kept"]) kit.CreateSprite(name, { sheet: saved, height: 6 });
    const other = stage().scene;
    const sheet = await kit.LoadSpriteSheetAsync(sheetFiles([{ name: "big", image: noise(8, 12, 1) }], { name: "ogre" }), other);
    await AppendSceneAsync(asSource(save(scene)), other);
    EnableBillboards(other);
    GetBillboard(other.meshes[0]).sheet = sheet;
    await other.whenReadyAsync();
    const looks = other.meshes.map(({ material, geometry }) => [material.diffuseTexture.name, geometry.extend.maximum.y]);
    expect(looks).toEqual([
        ["ogre.json texture", 12],
        ["hero.json texture", 6],
    ]);
});

test("sprites whose sheet failed get it when a later sprite has fetched it, after one warning", async () => {
    const [data] = sheetFiles(["idle"]);
    const { scene, plane } = enabled();
    const warned = warnings();
    const spawn = async () => {
        const metadata = { billboardKit: { version: 1, type: "sprite", sheet: { source: "http://127.0.0.1/hero.json" } } };
        Object.assign(plane(null), { metadata });
        scene.render();
        await scene.whenReadyAsync();
    };
    const fetched = jest.spyOn(globalThis, "fetch").mockImplementation(async () => new Response("", { status: 503 }));
    await Promise.all([spawn(), spawn()]);
    fetched.mockImplementation(async () => new Response(data));
    await spawn();
    await scene.whenReadyAsync();
    expect([scene.meshes.map((mesh) => mesh.behaviors[0].frame), warned.length]).toEqual([["idle", "idle", "idle"], 1]);
});

describe("a trail", () => {
    function withNamesakes() {
        const { scene, plane } = stage();
        for (const alpha of [0.2, 0.4, 0.6]) {
            const material = Object.assign(new StandardMaterial("glow", scene), { alpha });
            plane(null, { name: `bolt ${alpha}` }).addBehavior(new kit.TrailBehavior({ material }));
        }
        return scene;
    }
    const alphasIn = (scene) => scene.meshes.flatMap((mesh) => GetBehavior(mesh, kit.TrailBehavior)?.material?.alpha ?? []);

    test.each(Object.keys(loadRoutes))("has its own material among namesakes, by %s and in the next save", async (route) => {
        const scene = await loadRoutes[route](asSource(save(withNamesakes())), {}, enabled());
        EnableBillboards(scene);
        expect(alphasIn(scene)).toEqual([0.2, 0.4, 0.6]);
        if (!route.includes("instances")) expect(alphasIn(await loaded(save(scene)))).toEqual([0.2, 0.4, 0.6]);
    });

    test("keeps what the app did to its mesh, and its place in a shadow list, and a later copy undoes no edit", async () => {
        const { scene, plane } = stage();
        const edits = { renderingGroupId: 2, alphaIndex: 5, layerMask: 3, applyFog: false, receiveShadows: true };
        const trail = new kit.TrailBehavior();
        plane(null).addBehavior(trail);
        const lights = ["sun", "moon"].map((name) => new DirectionalLight(name, v(0, -1, 0), scene));
        lights.map((light) => new ShadowGenerator(16, light))[1].addShadowCaster(Object.assign(trail.mesh, edits));

        const other = await loaded(save(scene));
        const { mesh } = GetBehavior(other.meshes[0], kit.TrailBehavior);
        expect(Object.keys(edits).map((name) => mesh[name])).toEqual(Object.values(edits));
        const casts = other.lights.map((light) => light.getShadowGenerator().getShadowMap().renderList.includes(mesh));
        mesh.alphaIndex = 6;
        other.meshes[0].clone("copy");
        expect([casts, mesh.alphaIndex]).toEqual([[false, true], 6]);
    });
});

test("one NaN in an item of a set costs that item alone, which is saved again", async () => {
    const { scene, node } = stage();
    const items = [-3, 0, 3].map((x) => ({ text: `at ${x}`, position: v(x, 0, 0) }));
    node(null).addBehavior(new kit.LabelSetBehavior({ items }));
    items[1].position.y = NaN;
    const json = save(scene);
    const warned = warnings();
    const other = await loaded(json);
    other.render();
    const set = other.transformNodes[0].behaviors[0];
    expect(set.shownItems.map(({ item }) => item.text).sort()).toEqual(["at -3", "at 3"]);
    expect(warned).toEqual([expect.stringMatching(/"node": a saved item is kept but not shown, because items\[1\]\.position/)]);
    expect(savedNode(save(other), "node").metadata).toEqual(savedNode(json, "node").metadata);
});

describe("references", () => {
    /** A hero at X with a skeleton named as all others are, and a beam from the hand. */
    function addHero({ scene, plane, node }, x, isLinked = false) {
        const root = node(null, { name: "root", at: [x, 0, 0] });
        const skin = plane(null, { name: "hero", parent: root });
        skin.skeleton = new Skeleton("Armature", `rig ${x}`, scene);
        skin.setVerticesData("matricesIndices", Array(16).fill(0));
        skin.setVerticesData("matricesWeights", Array(4).fill([1, 0, 0, 0]).flat());
        const hand = new Bone("hand", skin.skeleton, null, Matrix.Translation(0, 1, 0));
        if (isLinked) hand.linkTransformNode(node(null, { name: "hand", parent: root, at: [0, 1, 0] }));
        plane(null, { name: "beam" }).addBehavior(new kit.BeamBehavior({ from: hand, to: v(0, 5, 0) }));
    }
    function startsIn(scene) {
        scene.render();
        return named(scene, "beam").flatMap((beam) => pointOf(beam.computeWorldMatrix(true), [0, -0.5, 0]).asArray());
    }
    function threeHeroes(isLinked) {
        const set = stage();
        for (const x of [-2, 0, 2]) addHero(set, x, isLinked);
        return set.scene;
    }
    const HANDS = [-2, 1, 0, 0, 1, 0, 2, 1, 0];

    test.each(Object.keys(loadRoutes))(
        "beams from three skeletons of one name start at their own hands, by %s",
        async (route) => {
            const scene = await loadRoutes[route](asSource(save(threeHeroes())), {}, stage());
            EnableBillboards(scene);
            expect(startsIn(scene)).toBeNear(HANDS);
            expect(scene.skeletons.map(({ metadata }) => metadata)).toEqual([null, null, null]);
            if (!route.startsWith("instantiate")) expect(startsIn(await loaded(save(scene)))).toBeNear(HANDS);
        }
    );

    test("and through glTF, where a bone is the node that it is linked to", async () => {
        warnings();
        expect(startsIn(await loaded(await exported(threeHeroes(true)), asGltf))).toBeNear(HANDS, 1e-5);
    });

    test("a file from before skeletons had keys says that it must guess", async () => {
        const json = JSON.parse(JSON.stringify(save(threeHeroes()), (key, value) => (key === "skeleton" ? undefined : value)));
        const warned = warnings();
        await loaded(json);
        expect(warned.filter((text) => text.startsWith("Beam"))).toEqual(
            Array(3).fill(expect.stringContaining('3 nodes answer to its from "hand"'))
        );
    });

    test("each copy of a rig from a container has the beam at its own hand", () => {
        const set = stage();
        addHero(set, 0);
        const container = new AssetContainer(set.scene);
        container.moveAllFromScene({ cameras: [set.camera] });
        for (const x of [-2, 0, 2])
            container.instantiateModelsToScene((name) => name).rootNodes.find(({ name }) => name === "root").position.x = x;
        expect(startsIn(set.scene)).toBeNear(HANDS);
    });

    test.each([
        ["light", (scene) => new PointLight("lamp", v(1, 0, 0), scene)],
        ["camera", (scene) => new FreeCamera("lamp", v(1, 0, 0), scene)],
    ])("a %s that the glTF exporter folds into its parent is still the target", async (_, create) => {
        const { scene, plane, node } = stage({ rightHanded: true });
        warnings();
        // The exporter folds no light into the first node.
        node(null, { at: [0, 1, 0] });
        const parent = node(null, { name: "post", at: [2, 3, 0] });
        plane({ target: Object.assign(create(scene), { parent }) }, { name: "toLamp" });
        const json = await exported(scene);
        expect(json.nodes.map(({ name }) => name)).not.toContain("lamp");
        const other = await loaded(json, asGltf, stage({ rightHanded: true }));
        const lamp = [...other.lights, ...other.cameras].find(({ parent }) => parent);
        expect(GetBillboard(named(other, "toLamp")[0]).target === lamp.parent).toBe(true);
    });

    test.each([
        ["ball.001", []],
        ["ball", [expect.stringContaining('2 nodes answer to its target "ball"')]],
    ])("a target that was duplicated in the file as %s, with its key, is the first or a warning", async (name, expected) => {
        const { scene, plane, node } = stage();
        plane({ target: node(null, { name: "ball" }) });
        const json = save(scene);
        json.transformNodes.push({ ...json.transformNodes[0], name, id: name, uniqueId: 1e6 });
        const warned = warnings();
        expect([GetBillboard((await loaded(json)).meshes[0]).target.name, warned]).toEqual(["ball", expected]);
    });
});

describe("what cannot be read", () => {
    const withEntry = (set, billboardKit) => Object.assign(set.plane(null), { metadata: { billboardKit } });
    const extrasIn = (json) => json.nodes.find(({ name }) => name === "plane").extras.billboardKit;

    test.each([
        [{ version: 2, axis: [1, 2, 3] }],
        [{ version: 1, type: "bilboard" }],
        [{ version: 1, halfLife: "0.2" }],
        ["text"],
    ])("the entry %j is kept through two exports as glTF", async (entry) => {
        const set = stage();
        warnings();
        withEntry(set, entry);
        EnableBillboards(set.scene);
        const json = await exported(set.scene);
        expect([extrasIn(json), extrasIn(await exported(await loaded(json, asGltf)))]).toEqual([entry, entry]);
    });

    test.each([{ type: "reference", key: "a" }, { type: "plain" }, { type: "plain", beside: [{ type: "trail" }] }])(
        "an unknown key on %j is saved again, also for a copy",
        (more) => {
            const set = stage();
            const warned = warnings();
            const mesh = withEntry(set, { version: 1, later: [1], ...more });
            EnableBillboards(set.scene);
            mesh.clone("copy");
            const entries = save(set.scene).meshes.map(({ metadata }) => metadata.billboardKit);
            expect([entries[0], entries[1].later, warned]).toEqual([{ version: 1, later: [1], ...more }, [1], []]);
        }
    );

    test.each([{}, { billboard: {} }])(
        "a damaged setting on a glTF node %j costs neither its trail nor its key",
        async (more) => {
            const billboardKit = { version: 1, halfLife: "0.2", key: "a", beside: [{ type: "trail", width: 3 }] };
            const watcher = { name: "watcher", extras: { billboardKit: { version: 1, target: { node: "a" } } } };
            const warned = warnings();
            const scene = await loaded(
                gltfWith([{ name: "plane", mesh: 0, extras: { billboardKit }, ...more }, watcher]),
                asGltf
            );
            const [mesh] = named(scene, "plane");
            expect([GetBehavior(mesh, kit.TrailBehavior).width, GetBillboard(named(scene, "watcher")[0]).target]).toEqual([
                3,
                mesh,
            ]);
            expect(warned).toEqual([expect.stringMatching(/kept but not used.*halfLife "0.2"/)]);
            expect(extrasIn(await exported(scene))).toEqual(billboardKit);
        }
    );

    test("a list of 100,000 numbers gets a short warning", () => {
        const set = stage();
        const warned = warnings();
        withEntry(set, { version: 1, axis: Array(100_000).fill(0.123) });
        EnableBillboards(set.scene);
        expect(warned.map(({ length }) => length < 250)).toEqual([true]);
    });
});
