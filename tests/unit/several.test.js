// Several behaviours on one node: one that decides how it is shown, and those that stand beside.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/EXT_mesh_gpu_instancing.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { BeamBehavior, BillboardBehavior, EnableBillboards, GetBillboard, ImpostorBehavior } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { FieldsOf } from "../../src/core/editing/fields.ts";
import { Script } from "../../src/core/editing/script.ts";
import { NameTagBehavior, NameTagDefinition, TetherBehavior } from "../support/besideBehaviors.js";
import { asSource, loadRoutes, named, save, savedNode } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { exported } from "../support/gltfExport.js";
import { frontOf, observerCounts, pointOf, stage, v, warnings } from "../support/stage.js";

RegisterBillboardLoader();
RegisterBillboardExporter();

const namesOn = (node) => node.behaviors.map(({ name }) => name);
const tagOf = (node) => node.getBehaviorByName("NameTag");
const tetherOf = (node) => node.getBehaviorByName("Tether");
const entryOf = (scene, name) => savedNode(save(scene), name).metadata?.billboardKit;
const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8"));

/** A ship with three behaviours, tied to a post in its fleet, and a buoy that has only a tag. */
function harbour(options) {
    const set = stage(options);
    const fleet = set.node(null, { name: "fleet" });
    const post = set.plane(null, { name: "post", parent: fleet, at: [4, 0, 0] });
    const ship = set.plane({ mode: "cylindrical" }, { name: "ship", parent: fleet });
    ship.addBehavior(new NameTagBehavior({ text: "Nautilus", lift: v(1, 2, 3) }));
    ship.addBehavior(new TetherBehavior({ post, hook: v(1, 0, 2), knots: [v(3, 1, 0)] }));
    const buoy = set.plane(null, { name: "buoy", parent: fleet }).addBehavior(new NameTagBehavior({ text: "No. 7" }));
    return { ...set, fleet, post, ship, buoy };
}

function expectHarbour(scene, rank = 0) {
    const [ship, buoy, post] = ["ship", "buoy", "post"].map((name) => named(scene, name)[rank]);
    expect([namesOn(ship), namesOn(buoy), namesOn(post)]).toEqual([["Billboard", "NameTag", "Tether"], ["NameTag"], []]);
    expect([GetBillboard(ship).mode, tagOf(ship).text, tagOf(buoy).text]).toEqual(["cylindrical", "Nautilus", "No. 7"]);
    expect(tagOf(ship).lift).toBeNear([1, 2, 3]);
    expect(tetherOf(ship).post).toBe(post);
    return ship;
}

describe("on a node", () => {
    test("a behaviour replaces only its rival", () => {
        const { ship } = harbour();
        const [tag, tether] = [tagOf(ship), tetherOf(ship)];
        ship.addBehavior(new BeamBehavior());
        expect(namesOn(ship)).toEqual(["NameTag", "Tether", "Beam"]);
        ship.addBehavior(new NameTagBehavior());
        ship.addBehavior(new ImpostorBehavior({ enabled: false }));
        expect([namesOn(ship), tag.attachedNode, tether.attachedNode === ship]).toEqual([
            ["Tether", "NameTag", "Impostor"],
            null,
            true,
        ]);
    });

    test("one that was attached without addBehavior is saved and replaced too", () => {
        const { scene, plane } = stage();
        const [mesh, tag] = [plane(null), new NameTagBehavior({ text: "a" })];
        tag.attach(mesh);
        expect(entryOf(scene, "plane").beside).toEqual([{ type: "nameTag", text: "a" }]);
        mesh.addBehavior(new NameTagBehavior());
        expect(tag.attachedNode).toBeNull();
    });

    test("each takes part in frames, whichever of the others come and go", () => {
        const { scene, ship, buoy, view } = harbour();
        view([10, 0, 0]);
        expect([frontOf(ship), frontOf(buoy)].flatMap((front) => front.asArray())).toBeNear([1, 0, 0, 0, 0, -1]);
        expect(GetBillboard(buoy)).toBeNull();
        ship.removeBehavior(GetBillboard(ship));
        ship.removeBehavior(tetherOf(ship));
        scene.render();
        expect([tagOf(ship).frames, tagOf(buoy).frames]).toEqual([2, 2]);
        expect(entryOf(scene, "ship")).toEqual({
            version: 1,
            type: "plain",
            beside: [{ type: "nameTag", text: "Nautilus", lift: [1, 2, 3] }],
        });
    });

    test.each([[[0, 1, 2]], [[2, 1, 0]], [[1, 0, 2]]])("removing them in the order %j leaves no trace", (order) => {
        const { scene, plane } = stage();
        const mesh = plane(null);
        const instance = mesh.createInstance("instance");
        const traces = () => [
            Reflect.ownKeys(mesh),
            Reflect.ownKeys(instance),
            observerCounts(scene),
            mesh.inspectableCustomProperties,
        ];
        const before = traces();
        const behaviors = [new BillboardBehavior(), new NameTagBehavior(), new TetherBehavior({ post: instance })];
        for (const behavior of behaviors) mesh.addBehavior(behavior);
        expect(mesh.inspectableCustomProperties.length).toBeGreaterThan(0);
        for (const index of order) mesh.removeBehavior(behaviors[index]);
        expect(traces()).toEqual(before);
    });

    test("disposing of the post, the node or the scene lets go", () => {
        const { scene, ship, buoy, post } = harbour();
        const [tether, tag] = [tetherOf(ship), tagOf(buoy)];
        post.dispose();
        expect(tether.post).toBeNull();
        ship.dispose();
        expect([tether.attachedNode, tag.attachedNode === buoy]).toEqual([null, true]);
        scene.dispose();
        expect(tag.attachedNode).toBeNull();
    });

    test("a stock Inspector has rows for each, which edit that one alone", () => {
        const { ship } = harbour();
        const rowOf = (label) => ship.inspectableCustomProperties.find((row) => row.label === label);
        ship[rowOf("NameTag: Enabled").propertyName] = false;
        ship[rowOf("Tether: Slack").propertyName] = 2;
        expect([GetBillboard(ship).enabled, tagOf(ship).enabled, tetherOf(ship).slack]).toEqual([true, false, 2]);
        expect(ship[rowOf("Tether: Post").propertyName]).toBe("post");
        ship.removeBehavior(GetBillboard(ship));
        expect([rowOf("Mode"), ship[rowOf("NameTag: Text").propertyName]]).toEqual([undefined, "Nautilus"]);
    });

    test("an Editor script adds one beside another", () => {
        const mesh = stage().plane();
        const script = Object.assign(new Script(mesh, NameTagBehavior, NameTagDefinition.hints), { text: "typed" });
        script.onStart();
        expect([namesOn(mesh), script.behavior.text]).toEqual([["Billboard", "NameTag"], "typed"]);
        const fields = FieldsOf(NameTagBehavior._schema, NameTagDefinition.hints);
        expect(fields.map(({ configuration }) => configuration.type)).toEqual(["boolean", "string", "vector3"]);
    });
});

describe("copies", () => {
    test.each([
        ["clone", ({ ship }) => ship.clone("copy")],
        ["createInstance", ({ ship }) => ship.createInstance("copy")],
        ["an instance's clone", ({ ship }) => ship.createInstance("instance").clone("copy")],
        ["the constructor", ({ ship, scene }) => new Mesh("copy", scene, null, ship)],
    ])("by %s have their own of each", (_, copyOf) => {
        const set = harbour();
        const copy = copyOf(set);
        expect([namesOn(copy), tagOf(copy).text]).toEqual([["Billboard", "NameTag", "Tether"], "Nautilus"]);
        expect(tetherOf(copy).post).toBe(set.post);
        tagOf(copy).text = "other";
        expect(tagOf(set.ship).text).toBe("Nautilus");
    });

    test("of a hierarchy point at their own post", () => {
        const { scene, fleet } = harbour();
        fleet.instantiateHierarchy(null, {}, (original, copy) => (copy.name = original.name));
        expectHarbour(scene, 0);
        expectHarbour(scene, 1);
    });

    test("of a plain instance stay plain while its source has any behaviour", () => {
        const mesh = stage().plane(null);
        const instance = mesh.createInstance("instance");
        mesh.addBehavior(new BillboardBehavior()).addBehavior(new NameTagBehavior());
        mesh.removeBehavior(GetBillboard(mesh));
        expect(namesOn(instance.clone("copy"))).toEqual([]);
    });
});

describe("a .babylon file", () => {
    test.each(Object.keys(loadRoutes))("brings each back through %s", async (route) => {
        const warned = warnings();
        const scene = await loadRoutes[route](asSource(save(harbour().scene)), { pluginExtension: ".babylon" }, stage());
        EnableBillboards(scene);
        const ship = expectHarbour(scene);
        expect([tetherOf(ship).knots[0].asArray(), ship.metadata, warned]).toEqual([[3, 1, 0], null, []]);
    });

    test("holds the data of a setting's file once", () => {
        const { scene, ship, buoy } = harbour();
        for (const node of [ship, buoy]) tagOf(node).icon = { id: "flag", data: "AAAA" };
        const json = save(scene);
        const icons = ["ship", "buoy"].map((name) => savedNode(json, name).metadata.billboardKit.beside[0].icon);
        expect(icons).toEqual([{ id: "flag", data: "AAAA" }, { id: "flag" }]);
    });

    // The second and third were opened and saved again by release 0.1.0, which knows nothing of "beside".
    test.each(["several.babylon", "several.resaved.babylon", "several.resaved.gltf"])("%s opens whole", async (name) => {
        const warned = warnings();
        const { scene } = stage();
        await AppendSceneAsync(asSource(fixture(name)), scene, { pluginExtension: name.match(/\.\w+$/)[0] });
        EnableBillboards(scene);
        const ship = expectHarbour(scene);
        const { hook, knots } = tetherOf(ship);
        expect([hook, knots[0]].flatMap((point) => pointOf(ship.parent, point.asArray()).asArray())).toBeNear([1, 0, 2, 3, 1, 0]);
        const raft = named(scene, "raft")[0];
        expect([namesOn(raft), raft.behaviors[0].distance, warned]).toEqual([["Impostor", "Tether"], 30, []]);
        expect(tetherOf(raft).post).toBe(named(scene, "buoy")[0]);
    });
});

describe("what cannot be read", () => {
    const tag = { type: "nameTag", text: "a" };
    const withEntry = (billboardKit) => {
        const set = stage();
        const mesh = Object.assign(set.plane(null), { metadata: { mine: 1, billboardKit } });
        return { ...set, mesh, warned: warnings(), saved: () => entryOf(set.scene, "plane") };
    };

    test.each([
        ["of an unknown type", { type: "wake", foam: 2 }, 'type "wake" is not one that this kit can put beside'],
        ["of a deciding type", { type: "beam" }, 'type "beam" is not one'],
        ["damaged", { type: "tether", slack: -1 }, "slack -1 is not allowed"],
        ["no object", 7, "7 is not an object"],
    ])("a part that is %s costs only itself, with one warning, and is saved again", (_, part, cause) => {
        const entry = { version: 1, roll: 1, beside: [tag, part] };
        const { scene, mesh, warned, saved } = withEntry(entry);
        EnableBillboards(scene);
        EnableBillboards(scene);
        expect([namesOn(mesh), saved(), mesh.metadata.mine]).toEqual([["Billboard", "NameTag"], entry, 1]);
        expect(warned).toEqual([expect.stringContaining(`"plane": the saved beside[1] is kept but not used, because ${cause}`)]);
        for (const behavior of [...mesh.behaviors]) mesh.removeBehavior(behavior);
        expect(saved()).toEqual({ version: 1, type: "plain", beside: [part] });
    });

    test("a second part of one type is saved again", () => {
        const entry = { version: 1, type: "plain", beside: [tag, { ...tag, text: "b" }] };
        const { scene, mesh, warned, saved } = withEntry(entry);
        EnableBillboards(scene);
        expect([tagOf(mesh).text, saved(), warned]).toEqual(["a", entry, [expect.stringContaining("is there twice")]]);
    });

    test("an unknown deciding part leaves those beside it working", () => {
        const entry = { version: 1, type: "hologram", glow: 2, beside: [tag] };
        const { scene, mesh, warned, saved } = withEntry(entry);
        EnableBillboards(scene);
        expect([namesOn(mesh), saved(), warned]).toEqual([
            ["NameTag"],
            entry,
            [expect.stringContaining('"hologram" is unknown')],
        ]);
    });

    test("an entry from a newer version outlives a behaviour that is added beside", () => {
        const newer = { version: 2, glow: 2 };
        const { mesh, saved } = withEntry(newer);
        mesh.addBehavior(new NameTagBehavior({ text: "a" }));
        expect(saved()).toEqual({ version: 1, type: "plain", beside: [tag, newer] });
    });

    test.each([
        ["a tether", () => new TetherBehavior(), [1, "a"]],
        ["a tag", () => new NameTagBehavior({ text: "new" }), [1, "new"]],
        ["a billboard", () => new BillboardBehavior({ roll: 2 }), [2, "a"]],
    ])("%s that is added before EnableBillboards replaces only its saved rival", (_, create, [roll, text]) => {
        const { scene, mesh, saved } = withEntry({ version: 1, roll: 1, beside: [tag] });
        mesh.addBehavior(create());
        expect(saved()).toMatchObject({ roll, beside: expect.arrayContaining([{ ...tag, text }]) });
        EnableBillboards(scene);
        expect([GetBillboard(mesh).roll, tagOf(mesh).text, mesh.metadata]).toEqual([roll, text, { mine: 1 }]);
    });

    test("metadata that had no room for the entry survives a part that stays unread", () => {
        const { scene, mesh } = withEntry();
        const billboardKit = { version: 1, beside: [{ type: "wake" }], userMetadata: "mine" };
        mesh.metadata = { billboardKit };
        EnableBillboards(scene);
        expect(savedNode(save(scene), "plane").metadata).toEqual({ billboardKit });
    });
});

describe("a glTF file", () => {
    const load = async (json, options) => {
        const { scene } = stage(options);
        await AppendSceneAsync(asSource(json), scene, { pluginExtension: ".gltf" });
        return scene;
    };

    test.each([false, true])("brings each back, and other viewers get the billboard (right-handed: %s)", async (rightHanded) => {
        const warned = warnings();
        const json = await exported(harbour({ rightHanded }).scene);
        const { extensions, extras } = json.nodes.find(({ name }) => name === "ship");
        const x = rightHanded ? 1 : -1;
        expect([extensions.KHR_billboard.rotationAxis, extras.billboardKit.beside[0].lift]).toEqual([["Y"], [x, 2, 3]]);

        const ship = expectHarbour(await load(json, { rightHanded }));
        const { hook, knots } = tetherOf(ship);
        // Points of the model are where they were in the world, under whatever root the loader adds.
        expect([hook, knots[0]].flatMap((point) => pointOf(ship.parent, point.asArray()).asArray())).toBeNear([1, 0, 2, 3, 1, 0]);
        expect(warned).toEqual([]);
    });

    test.each([
        ["beside a billboard", { version: 1, roll: 1 }],
        ["alone", { version: 1, type: "plain" }],
    ])("keeps an unknown part, %s", async (_, deciding) => {
        const warned = warnings();
        const beside = [{ type: "wake", foam: [1, 2, 3] }];
        const scene = await load(gltfWith([{ name: "ship", mesh: 0, extras: { billboardKit: { ...deciding, beside } } }]));
        const { extras } = (await exported(scene)).nodes.find(({ name }) => name === "ship");
        expect([extras.billboardKit.beside, warned]).toEqual([beside, [expect.stringContaining('"wake"')]]);
    });

    test("gives an instanced node's tag to the node, and its billboard to each primitive", async () => {
        const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 4 } } };
        const scene = await load(
            gltfWith([{ name: "grove", mesh: 1, extensions, extras: { billboard: "cylindrical, name tag" } }])
        );
        const [grove] = named(scene, "grove");
        expect([grove, ...grove.getChildren()].map(namesOn)).toEqual([["NameTag"], ["Billboard"], ["Billboard"]]);
    });
});
