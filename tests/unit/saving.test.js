import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { AppendSceneAsync, ImportMeshAsync, LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { BeamBehavior, BillboardBehavior, EnableBillboards, GetBillboard } from "babylonjs-billboard-kit";
import { anyOptions, seeded, settingsOf, transform } from "../support/arbitraries.js";
import { asSource, loadRoutes, named, save, savedNode } from "../support/files.js";
import { addCamera, frontOf, observerCounts, place, pointOf, stage, upOf, v, warnings } from "../support/stage.js";

/** Appends a file to a new scene and draws it. */
async function open(json) {
    const set = stage();
    EnableBillboards(set.scene);
    await AppendSceneAsync(asSource(json), set.scene);
    set.scene.activeCamera = set.camera;
    set.scene.render();
    return set;
}

const saveRoutes = {
    Serialize: (scene) => SceneSerializer.Serialize(scene),
    SerializeAsync: (scene) => SceneSerializer.SerializeAsync(scene),
    SerializeMesh: (scene) => SceneSerializer.SerializeMesh(scene.getNodeByName("root"), false, true),
};

describe.each(Object.keys(loadRoutes))("through %s", (route) => {
    test("any settings come back, with the same world matrices", async () => {
        const parts = fc.tuple(...[0, 1, 2].map(() => fc.tuple(anyOptions, transform(false))));
        const property = fc.asyncProperty(
            parts,
            fc.constantFrom(...Object.keys(saveRoutes)),
            fc.boolean(),
            async (given, saveRoute, enableFirst) => {
                const before = stage();
                const root = before.node(null, { name: "root", turn: [0, 30, 0], scale: [1, 2, 1] });
                const mesh = before.plane(null, { name: "mesh", parent: root });
                mesh.material = before.scene.defaultMaterial;
                place(mesh.createInstance("plain"), { parent: root });
                const originals = [mesh, mesh.createInstance("instance"), before.node(null)];
                // ImportMeshAsync drops transform nodes that have no mesh below them.
                before.plane(null, { parent: originals[2] }).material = mesh.material;
                originals.forEach((node, index) =>
                    place(node, { ...given[index][1], parent: root }).addBehavior(new BillboardBehavior(given[index][0]))
                );
                const source = asSource(await saveRoutes[saveRoute](before.scene));

                const after = stage();
                if (enableFirst) EnableBillboards(after.scene);
                const scene = await loadRoutes[route](source, {}, after);
                if (!enableFirst || scene !== after.scene) EnableBillboards(scene);
                for (const each of [before.scene, scene]) {
                    each.activeCamera = addCamera(each, [3, 4, -25]);
                    each.render();
                }
                for (const original of originals) {
                    const [loaded] = named(scene, original.name);
                    expect(settingsOf(GetBillboard(loaded))).toEqual(settingsOf(GetBillboard(original)));
                    expect(loaded.getWorldMatrix()).toBeNear(original.getWorldMatrix());
                    expect(loaded.metadata).toBeNull();
                }
                expect(GetBillboard(named(scene, "plain")[0])).toBeNull();
                for (const { engine } of [before, after]) engine.dispose();
            }
        );
        await fc.assert(property, seeded(12));
    });

    test.each([true, false])(
        "targets stay within each of two copies, though names repeat (enabled first: %s)",
        async (enableFirst) => {
            const before = stage();
            const [decoy, ball] = [-5, 5].map((x) => before.plane(null, { name: "ball", at: [x, 0, 0] }));
            const instance = place(decoy.createInstance("ball"), { at: [0, 7, 0] });
            before.plane({ target: ball }, { name: "player" });
            before.plane(null, { parent: before.node({ target: instance }, { name: "watcher" }) });
            const source = asSource(save(before.scene));

            const after = stage();
            if (enableFirst) EnableBillboards(after.scene);
            const scenes = new Set([await loadRoutes[route](source, {}, after), await loadRoutes[route](source, {}, after)]);
            const targets = [...scenes].flatMap((scene) => {
                if (!enableFirst || scene !== after.scene) EnableBillboards(scene);
                scene.render();
                return ["player", "watcher"].map((name) => named(scene, name).map((node) => GetBillboard(node).target));
            });
            expect(new Set(targets.flat()).size).toBe(4);
            targets.forEach((copies, index) => {
                for (const target of copies) expect(target.position).toBeNear(index % 2 ? [0, 7, 0] : [5, 0, 0]);
                expect(copies.map((target) => target.uniqueId)).toEqual(
                    copies.map((target) => target.uniqueId).sort((a, b) => a - b)
                );
            });
        }
    );
});

describe("what is saved", () => {
    test("is the version and what differs from the defaults, wherever the camera is", () => {
        const { scene, plane, view } = stage();
        plane(
            { mode: "cylindrical", axis: v(0, 0, 2), maxDistance: Infinity, sizing: "distance", maxScale: 3 },
            { name: "tree" }
        );
        view([0, 0, -10]);
        const first = savedNode(save(scene), "tree");
        expect(first.metadata).toEqual({
            billboardKit: { version: 1, mode: "cylindrical", axis: [0, 0, 2], sizing: "distance", maxScale: 3 },
        });
        view([20, 3, 1]);
        expect(savedNode(save(scene), "tree")).toEqual(first);
    });

    test("includes meshes whose serialize returns nothing, and skips unsaved instances", () => {
        const { scene } = stage();
        const ground = CreateGround("ground", {}, scene).addBehavior(new BillboardBehavior({ roll: 1 }));
        ground.createInstance("hidden").doNotSerialize = true;
        GetBillboard(ground.createInstance("kept")).roll = 2;
        expect(["ground", "kept"].map((name) => savedNode(save(scene), name).metadata.billboardKit.roll)).toEqual([1, 2]);
    });

    test.each([[{ hp: 3, deep: { a: [1] } }], [{}], ["text"], [""], [0], [7], [false], [[1, 2]], [null]])(
        "keeps the user's metadata %j",
        async (metadata) => {
            const { scene, plane, node } = stage();
            const nodes = [plane({}, { name: "mesh" }), node({}), plane().createInstance("instance")];
            const frozen = Object.freeze(metadata);
            for (const each of nodes) each.metadata = frozen;
            const loaded = await open(save(scene));
            for (const each of nodes) {
                expect(each.metadata).toBe(frozen);
                expect(named(loaded.scene, each.name)[0].metadata).toEqual(metadata);
                expect(GetBillboard(named(loaded.scene, each.name)[0])).not.toBeNull();
            }
        }
    );

    test("leaves out a removed behaviour, which does not come back", async () => {
        const first = stage();
        first.plane({ roll: 1 }).metadata = { hp: 3 };
        const { scene } = await open(save(first.scene));
        const [mesh] = named(scene, "plane");
        mesh.removeBehavior(GetBillboard(mesh));
        scene.removeMesh(mesh);
        scene.addMesh(mesh);
        EnableBillboards(scene);
        scene.render();
        expect([GetBillboard(mesh), GetBillboard(mesh.clone("copy"))]).toEqual([null, null]);
        expect(savedNode(save(scene), "plane").metadata).toEqual({ hp: 3 });
    });

    test("survives a load and save in plain Babylon", async () => {
        const first = stage();
        first.plane({ target: first.node(null, { at: [4, 0, 0] }) }).metadata = "note";
        const plain = stage();
        await AppendSceneAsync(asSource(save(first.scene)), plain.scene);
        plain.scene.render();
        expect(GetBillboard(named(plain.scene, "plane")[0])).toBeNull();
        const [mesh] = named((await open(save(plain.scene))).scene, "plane");
        expect(frontOf(mesh)).toBeNear([1, 0, 0]);
        expect(mesh.metadata).toBe("note");
    });

    test("a frozen billboard faces the camera again", async () => {
        const first = stage();
        first.plane({}, { at: [10, 0, -10] });
        const file = save(first.scene);
        // Older versions of Babylon read this flag without writing it.
        file.meshes[0].freezeWorldMatrix = true;
        const [mesh] = named((await open(file)).scene, "plane");
        expect(mesh.isWorldMatrixFrozen).toBe(true);
        expect(frontOf(mesh)).toBeNear([-1, 0, 0]);
    });
});

describe("references", () => {
    test("may be to cameras, lights and bones, and a beam keeps both ends", async () => {
        const { scene, plane } = stage();
        const skin = plane(null);
        skin.skeleton = new Skeleton("rig", "rig", scene);
        const bone = new Bone("head", skin.skeleton, null, Matrix.Translation(0, 3, 0));
        plane({ target: addCamera(scene, [6, 0, 0]) }, { name: "toCamera" });
        plane({ target: bone }, { name: "toBone" });
        plane(null, { name: "beam" }).addBehavior(
            new BeamBehavior({ from: new PointLight("lamp", v(1, 2, 3), scene), to: v(4, 5, 6), width: 0.5 })
        );
        const loaded = (await open(save(scene))).scene;
        expect(frontOf(named(loaded, "toCamera")[0])).toBeNear([1, 0, 0]);
        expect(GetBillboard(named(loaded, "toBone")[0]).target).toBe(loaded.getBoneByName("head"));
        const [beam] = named(loaded, "beam");
        expect(GetBillboard(beam)).toBeInstanceOf(BeamBehavior);
        expect([-0.5, 0.5].flatMap((y) => pointOf(beam, [0, y, 0]).asArray())).toBeNear([1, 2, 3, 4, 5, 6]);
    });

    test("a missing one warns, faces the camera, is saved again, and resolves when its node arrives", async () => {
        const first = stage();
        const ball = first.plane(null, { name: "ball", at: [5, 0, 0] });
        const [player, ballFile] = [first.plane({ target: ball }, { name: "player" }), ball].map((mesh) =>
            SceneSerializer.SerializeMesh(mesh)
        );
        const warned = warnings();
        const second = await open(player);
        expect(frontOf(named(second.scene, "player")[0])).toBeNear([0, 0, -1]);
        expect(warned).toEqual([
            'Billboard on "player": its target "ball" is not in the scene, so it faces the camera; the reference is kept.',
        ]);

        const third = await open(save(second.scene));
        await ImportMeshAsync(asSource(ballFile), third.scene);
        third.scene.render();
        expect(frontOf(named(third.scene, "player")[0])).toBeNear([1, 0, 0]);

        GetBillboard(named(second.scene, "player")[0]).target = null;
        expect(savedNode(save(second.scene), "player").metadata.billboardKit.target).toBeUndefined();
    });

    test("a mesh saved alone finds its target in the scene that it came from", async () => {
        const { scene, plane, node } = stage();
        const ball = node(null);
        EnableBillboards(scene);
        const mesh = Object.assign(plane({ target: ball }), { material: scene.defaultMaterial });
        await ImportMeshAsync(asSource(SceneSerializer.SerializeMesh(mesh)), scene);
        expect(GetBillboard(named(scene, "plane")[1]).target).toBe(ball);
    });

    test("stay apart when a scene that holds a file twice is saved and loaded", async () => {
        const first = stage();
        first.plane({ target: first.node(null) });
        const { scene } = await open(save(first.scene));
        await AppendSceneAsync(asSource(save(first.scene)), scene);
        named(scene, "node").forEach((node, index) => node.position.set(index ? 5 : -5, 0, 0));
        // The file then lists the targets in the other order.
        scene.transformNodes.reverse();
        const loaded = await open(save(scene));
        expect(named(loaded.scene, "plane").map((mesh) => frontOf(mesh).x)).toBeNear([-1, 1]);
    });
});

describe("loading", () => {
    test("costs nothing while nodes wait in a container", async () => {
        const first = stage();
        first.plane();
        const { scene } = stage();
        EnableBillboards(scene);
        const container = await LoadAssetContainerAsync(asSource(save(first.scene)), scene);
        const counts = observerCounts(scene);
        scene.render();
        expect(container.meshes[0].behaviors).toEqual([]);
        container.addAllToScene();
        scene.render();
        expect(GetBillboard(container.meshes[0])).not.toBeNull();
        expect(observerCounts(scene).onBeforeCameraRenderObservable).toBe(counts.onBeforeCameraRenderObservable + 1);
    });

    test("is done when the load's promise is, so that instances made next are billboards", async () => {
        const first = stage();
        first.plane({ mode: "cylindrical" });
        const { scene } = stage();
        EnableBillboards(scene);
        scene.addPendingData("a texture that is still loading");
        const { meshes } = await ImportMeshAsync(asSource(save(first.scene)), scene);
        expect(GetBillboard(meshes[0].createInstance("more")).mode).toBe("cylindrical");
    });

    test("tells a container's instances apart when they share a name and are renamed", async () => {
        const first = stage();
        const source = first.plane(null);
        const deep = first.node(null, { parent: first.node(null) });
        [1, 2, null].forEach((roll, index) => {
            const instance = place(source.createInstance("same"), { at: [index, 0, 0], parent: index === 0 && deep });
            if (roll) instance.addBehavior(new BillboardBehavior({ roll }));
        });
        const { scene } = stage();
        const container = await LoadAssetContainerAsync(asSource(save(first.scene)), scene);
        for (const name of ["a", "b"]) container.instantiateModelsToScene(() => name);
        EnableBillboards(scene);
        const copies = scene.meshes.filter((mesh) => mesh.isAnInstance).sort((a, b) => a.position.x - b.position.x);
        expect(copies.map((copy) => GetBillboard(copy)?.roll)).toEqual([1, 1, 2, 2, undefined, undefined]);
    });

    const withEntry = (entry) => {
        const { scene, plane } = stage();
        plane({}, { name: "good" });
        plane(null, { name: "odd" }).metadata = { hp: 3, billboardKit: entry };
        return save(scene);
    };

    test.each([
        [{ version: 2, mode: "hover" }, "version 2 is newer than this kit reads (1); upgrade"],
        [{ mode: "axial" }, "version undefined is not a format version"],
        [{ version: 1, mode: "hover" }, 'mode "hover" is unknown'],
        [{ version: 1, axis: [0, 0, 0] }, "axis (0, 0, 0) is zero"],
        [{ version: 1, axis: [0, null, 1] }, "axis [0, null, 1] is not a vector"],
        [{ version: 1, target: { id: 3 } }, "target an object is not a vector"],
        [{ version: 1, type: "ribbon" }, 'type "ribbon" is unknown'],
        ["cylindrical", '"cylindrical" is not an object'],
        [null, "null is not an object"],
    ])("leaves the entry %j as it is, warns once, and loads the rest", async (entry, cause) => {
        const file = withEntry(entry);
        const warned = warnings();
        const { scene } = await open(file);
        EnableBillboards(scene);
        expect(["odd", "good"].map((name) => GetBillboard(named(scene, name)[0]) !== null)).toEqual([false, true]);
        expect(warned).toEqual([
            expect.stringContaining(`Billboard on "odd": the saved entry is kept but not used, because ${cause}`),
        ]);
        expect(savedNode(save(scene), "odd").metadata).toEqual({ hp: 3, billboardKit: entry });
    });

    test("keeps unknown keys, through a clone too, and ignores those that reach for prototypes", async () => {
        const text =
            '{ "version": 1, "roll": 1, "maxScale": "Infinity", "glow": { "a": 1 }, "__proto__": { "weight": 0 }, "constructor": { "prototype": { "x": 1 } } }';
        const { scene } = await open(withEntry(JSON.parse(text)));
        const behavior = GetBillboard(named(scene, "odd")[0].clone("copy"));
        expect([behavior.weight, behavior.maxScale, {}.weight, {}.x]).toEqual([1, Infinity, undefined, undefined]);
        expect(JSON.stringify(savedNode(save(scene), "copy").metadata.billboardKit)).toBe(
            '{"version":1,"glow":{"a":1},"roll":1}'
        );
    });
});

test("the version 1 fixture opens whole", async () => {
    const warned = warnings();
    const { scene } = await open(JSON.parse(readFileSync(new URL("../fixtures/version1.babylon", import.meta.url), "utf8")));
    const get = (name) => named(scene, name)[0];
    // prettier-ignore
    expect(settingsOf(GetBillboard(get("everything")))).toEqual({
        enabled: false, mode: "velocity", facing: "viewPlane", front: [1, 0, 0], up: [0, 0, 2], axis: [1, 1, 0],
        rollWithCamera: true, roll: 0.5, target: [1, 2, 3], inheritScale: false, sizing: "distance", referenceDistance: 12,
        pixelsPerUnit: 64, minScale: 0.5, maxScale: 4, screenOffset: [10, -20], depthOffset: 0.25, depthBias: 0, worldOffset: [0, 0, 0], minDistance: 1,
        maxDistance: 90, fadeDistance: 5, overlay: true, shadowFacing: "camera", maxTilt: 1, maxTurn: 2, weight: 0.75,
        halfLife: 0.2, deadZone: 0.1, thinInstances: "whole", uprightDepth: false, normalBend: 0,
        endOn: "thin", endOnAngle: Math.PI / 8, stretch: 0, space: null,
    });
    expect([get("tree").metadata, get("sapling").metadata, get("everything").metadata]).toEqual([
        { species: "pine" },
        "young",
        null,
    ]);
    expect(frontOf(get("tree"))).toBeNear([0, 0, -1]);
    expect(upOf(get("sapling"))).toBeNear([-1, 0, 0]);
    expect(frontOf(get("player"))).toBeNear([0.6, 0, 0.8]);
    expect([-0.5, 0.5].flatMap((y) => pointOf(get("beam"), [0, y, 0]).asArray())).toBeNear([3, 0, 4, 0, 5, 0]);
    expect(warned).toEqual([]);
});
