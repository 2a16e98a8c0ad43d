import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/ExtrasAsMetadata.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/glTFSerializer.js";
import { BeamBehavior, EnableBillboards, GetBillboard, ImpostorBehavior, LabelBehavior } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { anyOptions, areApart, direction, seeded, settingsOf, transform } from "../support/arbitraries.js";
import { asSource, named, save } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { expectValid, exported } from "../support/gltfExport.js";
import { frontOf, pointOf, stage, v, warnings } from "../support/stage.js";

RegisterBillboardLoader();
RegisterBillboardExporter();

async function imported(json, rightHanded, eye = [3, 4, -25], pluginExtension = ".gltf") {
    const set = stage({ rightHanded });
    EnableBillboards(set.scene);
    await AppendSceneAsync(asSource(json), set.scene, { pluginExtension });
    set.scene.activeCamera = set.camera;
    set.view(eye);
    return { ...set, get: (name) => named(set.scene, name)[0] };
}

const nodeOf = (json, name) => json.nodes.find((node) => node.name === name);
const withoutExtras = (json) => ({ ...json, nodes: json.nodes.map((node) => ({ ...node, extras: undefined })) });

/** Where a mesh's vertices are drawn, which does not depend on how its geometry was converted. */
function corners(mesh) {
    const positions = mesh.getVerticesData("position");
    return [0, 3, 6, 9].flatMap((at) => pointOf(mesh, Vector3.FromArray(positions, at).asArray()).asArray());
}

describe.each([false, true])("from a scene that is right-handed: %s", (rightHanded) => {
    test("any settings come back, and the plane is drawn in the same place", async () => {
        warnings();
        const property = fc.asyncProperty(anyOptions, transform(true), transform(false), async (options, own, above) => {
            const before = stage({ rightHanded, at: [3, 4, -25] });
            const mesh = before.plane(options, { ...own, pivot: [0.5, 0, 0], parent: before.node(null, above) });
            before.scene.render();
            const after = await imported(await exported(before.scene), rightHanded);

            // The geometry of a left-handed scene is mirrored on the way, and model directions with it.
            const expected = settingsOf(GetBillboard(mesh));
            for (const name of rightHanded ? [] : ["front", "up", ...(options.mode === "axial" ? ["axis"] : [])])
                expected[name][0] = 0 - expected[name][0];
            const { front, up, axis, ...rest } = settingsOf(GetBillboard(after.get("plane")));
            expect(expected).toMatchObject(rest);
            expect([...front, ...up, ...axis]).toBeNear([...expected.front, ...expected.up, ...expected.axis], 1e-9);
            expect(corners(after.get("plane"))).toBeNear(corners(mesh), 5e-3);
            for (const { engine } of [before, after]) engine.dispose();
        });
        await fc.assert(property, seeded(40));
    });

    test.each([
        {},
        { mode: "cylindrical" },
        { mode: "cylindrical", axis: Axis.Z },
        { mode: "cylindrical", axis: Axis.X, up: Axis.X },
        { rollWithCamera: true },
    ])("%j under a scaled parent looks the same to a reader that knows only the extension", async (options) => {
        const before = stage({ rightHanded, at: [13, 14, -25] });
        const mesh = before.plane(options, {
            at: [1, 0, 0],
            turn: [0, 0, 30],
            parent: before.node({}, { scale: [2, 3, 2], parent: before.node(null, { scale: [2, 2, 2] }) }),
        });
        before.scene.render();
        const json = await exported(before.scene);
        expect(json.extensionsUsed).toContain("KHR_billboard");
        expect(json.extensionsRequired).toBeUndefined();
        expect(corners((await imported(withoutExtras(json), rightHanded, [13, 14, -25])).get("plane"))).toBeNear(
            corners(mesh),
            5e-3
        );
    });

    test("the file does not depend on the camera, and a root that the exporter would fold away stays", async () => {
        const { scene, plane, node, view } = stage({ rightHanded });
        // Seen from -Z, this root's world matrix does nothing but change handedness.
        const root = node({ sizing: "distance" }, { name: "root", scale: [rightHanded ? 1 : -1, 1, 1] });
        plane(null, { parent: root });
        view([0, 0, -10]);
        const first = await exported(scene);
        expect(nodeOf(first, "root").extensions.KHR_billboard).toEqual({
            viewDirection: [0, 0, -1],
            rotationAxis: ["X", "Y"],
            scaleWithDistance: true,
        });
        view([20, 9, 3]);
        expect(await exported(scene)).toEqual(first);
    });

    test("import, export and import again keeps settings and matrices; so does a .babylon file in between", async () => {
        const axes = fc.subarray(["X", "Y", "Z"], { minLength: 1 });
        const billboard = fc
            .record({
                viewDirection: direction,
                up: direction,
                rotationAxis: axes,
                scaleWithDistance: fc.boolean(),
                overlay: fc.boolean(),
            })
            .filter(({ viewDirection, up }) => areApart(viewDirection, up))
            .map((given) => ({ ...given, viewDirection: given.viewDirection.asArray(), up: given.up.asArray() }));
        const property = fc.asyncProperty(billboard, billboard, async (outer, inner) => {
            const nodes = [
                { children: [1], scale: [1, 2, 3] },
                { name: "outer", mesh: 1, children: [2], translation: [1, 1, 0], billboard: outer },
                { name: "inner", mesh: 0, translation: [2, 0, 0], billboard: inner },
            ];
            const first = await imported(gltfWith(nodes), rightHanded);
            const copies = [
                await imported(await exported(first.scene), rightHanded),
                await imported(save(first.scene), rightHanded, undefined, ".babylon"),
            ];
            for (const name of ["outer", "inner"]) {
                const rounded = ({ get }) =>
                    JSON.stringify(
                        settingsOf(GetBillboard(get(name))),
                        (_, value) => value?.toFixed?.(9).replace(/^-(?=[0.]*$)/, "") ?? value
                    );
                for (const copy of copies) {
                    expect(rounded(copy)).toBe(rounded(first));
                    expect(copy.get(name).getWorldMatrix()).toBeNear(first.get(name).getWorldMatrix());
                }
            }
            for (const { engine } of [first, ...copies]) engine.dispose();
        });
        await fc.assert(property, seeded(20));
    });
});

test("what the extension cannot approximate goes into extras alone, with a warning, and comes back", async () => {
    const { scene, plane, node } = stage();
    const ball = node(null, { name: "ball", at: [3, 0, 4] });
    plane({ mode: "axial" }, { name: "laser" }).metadata = { gltf: { extras: { damage: 3 } } };
    plane({ target: ball }, { name: "player" });
    plane(null, { name: "beam" }).addBehavior(new BeamBehavior({ from: ball, to: v(1, 2, 3) }));
    const warned = warnings();
    const json = await exported(scene);
    expect(warned.map((message) => message.match(/on "(\w+)": KHR_billboard cannot express (.*?),/).slice(1))).toEqual([
        ["laser", 'mode "axial"'],
        ["player", "a target"],
        ["beam", "a beam"],
    ]);
    expect([json.extensionsUsed, nodeOf(json, "laser").extensions]).toEqual([undefined, undefined]);
    expect(nodeOf(json, "laser").extras).toEqual({ damage: 3, billboardKit: { version: 1, mode: "axial" } });

    const { get, scene: loaded } = await imported(json, false);
    expect(frontOf(get("player"))).toBeNear([0.6, 0, 0.8]);
    expect([-0.5, 0.5].flatMap((y) => pointOf(get("beam"), [0, y, 0]).asArray())).toBeNear([3, 0, 4, 1, 2, 3]);

    get("laser").removeBehavior(GetBillboard(get("laser")));
    expect(nodeOf(await exported(loaded), "laser").extras).toEqual({ damage: 3 });
});

test.each([
    [{}],
    [{ rotationAxis: ["Y"], overlay: true }],
    [{ rotationAxis: ["X"] }],
    [{ rotationAxis: ["X", "Z"] }],
    [{ rotationAxis: ["Z"], viewDirection: [0, 1, 0], up: [0, 0, -1] }],
])("an imported %j is exported as it was, with no extras", async (billboard) => {
    const { scene } = await imported(gltfWith([{ name: "node", mesh: 0, billboard }]), false);
    expect(nodeOf(await exported(scene), "node")).toEqual({ name: "node", mesh: 0, extensions: { KHR_billboard: billboard } });
});

test("the playground's own file is valid", () =>
    expectValid(new Uint8Array(readFileSync(new URL("../../playground/assets/camp.gltf", import.meta.url)))));

test.each([
    [LabelBehavior, { priority: Infinity, placements: ["top", "left"], group: null, overlay: false }],
    [ImpostorBehavior, { distance: 30, layout: "ring" }],
])("a %p goes in extras, in a valid file, and comes back", async (Behavior, settings) => {
    const { scene, plane } = stage();
    const messages = warnings();
    plane(null, { name: "subject" }).addBehavior(new Behavior(settings));
    const bytes = new Uint8Array(await (await GLTF2Export.GLBAsync(scene, "scene")).files["scene.glb"].arrayBuffer());
    await expectValid(bytes);
    const loaded = stage().scene;
    await AppendSceneAsync(bytes, loaded, { pluginExtension: ".glb" });
    const [behavior] = named(loaded, "subject")[0].behaviors;
    expect(behavior).toBeInstanceOf(Behavior);
    expect(behavior).toMatchObject(settings);
    expect(messages).toEqual([expect.stringContaining("it is saved in extras")]);
});
