// What impostors do without a GPU: settings, files and saving.
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { LoadSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { describe, expect, test } from "@jest/globals";
import {
    BakeImpostorAsync,
    EnableBillboards,
    GetBillboard,
    ImpostorAtlas,
    ImpostorBehavior,
    LoadImpostorAsync,
} from "babylonjs-billboard-kit";
import fc from "fast-check";
import { SphereGrid } from "../../src/behaviors/impostor/switching/sphereGrid.js";
import { Switch } from "../../src/behaviors/impostor/switching/switch.js";
import { asSource, save } from "../support/files.js";
import { stage, warnings } from "../support/stage.js";
import { runs } from "../support/tables.js";

const fixture = readFileSync(new URL("../fixtures/version1.impostor", import.meta.url));
const unpacked = gunzipSync(fixture);
const headerEnd = unpacked.indexOf("\n");
const header = JSON.parse(unpacked.subarray(0, headerEnd).toString());
const withHeader = (changes) =>
    gzipSync(Buffer.concat([Buffer.from(JSON.stringify({ ...header, ...changes })), unpacked.subarray(headerEnd)]));
const attach = (node, options) => node.addBehavior(new ImpostorBehavior(options)).behaviors.at(-1);

test("on NullEngine the meshes are drawn, unturned, and nothing is said", async () => {
    const { scene, plane } = stage({ at: [900, 0, 0] });
    const messages = warnings();
    const mesh = plane(null);
    const behavior = attach(mesh, { distance: 0 });
    await behavior.whenReadyAsync();
    scene.render();
    expect(mesh.getWorldMatrix()).toBeNear(Matrix.Identity());
    expect([scene.getActiveMeshes().length, scene.meshes.length, behavior.counts]).toEqual([1, 1, { meshes: 1, impostors: 0 }]);
    expect([behavior.name, behavior.activeAtlas, GetBillboard(mesh), messages]).toEqual(["Impostor", null, null, []]);
    await expect(BakeImpostorAsync(mesh)).rejects.toThrow('Impostor on "plane": baking needs WebGL2 or WebGPU');
});

test.each([
    [{ distance: -1 }, "Impostor: distance -1 is not allowed; use a finite number from 0, or null."],
    [{ fadeDistance: NaN }, "fadeDistance NaN is not allowed"],
    [{ layout: "cube" }, 'layout "cube" is unknown'],
    [{ views: 2.5 }, "views 2.5 is not allowed; use a whole number from 2 to 64."],
    [{ size: 1e6 }, "size 1000000 is not allowed"],
    [{ atlas: Promise.resolve() }, "is not an ImpostorAtlas; await BakeImpostorAsync"],
    [{ mode: "axial" }, 'there is no setting "mode"'],
])("%j is refused by name", (options, message) => {
    expect(() => new ImpostorBehavior(options)).toThrow(message);
});

test("what cannot be baked is refused by name, with one warning", async () => {
    const { node, plane, scene } = stage();
    const messages = warnings();
    await expect(attach(node(null)).whenReadyAsync()).rejects.toThrow('Impostor on "node": there is nothing to draw');
    scene.render();
    expect(messages).toEqual([expect.stringContaining("nothing to draw")]);
    await expect(BakeImpostorAsync(null)).rejects.toThrow("null cannot be baked");
    await expect(BakeImpostorAsync(plane(null), { distance: 3 })).rejects.toThrow('there is no setting "distance"');
    await expect(new ImpostorBehavior().whenReadyAsync()).rejects.toThrow("it is on no node");

    const parent = node(null);
    scene.getEngine().getCaps().instancedArrays = true;
    for (const x of [1, 2]) plane(null, { parent }).thinInstanceAdd([Matrix.Identity(), Matrix.Translation(x, 0, 0)]);
    await expect(attach(parent).whenReadyAsync()).rejects.toThrow("are not placed alike");
});

test("a mesh whose material Babylon's loader has left undefined is a model like any other", () => {
    const { scene } = stage();
    const box = Object.assign(CreateBox("box", {}, scene), { material: undefined });
    return expect(BakeImpostorAsync(box)).rejects.toThrow("baking needs WebGL2 or WebGPU");
});

describe("the atlas file", () => {
    const { scene } = stage();

    test("of version 1 opens, and is written back as it was", async () => {
        const atlas = await LoadImpostorAsync(fixture, scene);
        expect([atlas instanceof ImpostorAtlas, atlas.layout, atlas.views, atlas.size]).toEqual([true, "ring", 4, 64]);
        expect(Buffer.from(await (await atlas.toBlobAsync()).arrayBuffer())).toEqual(fixture);
        // The line, and then each image that is not constant.
        expect(unpacked.length).toBe(headerEnd + 1 + 3 * 64 * 64 * 4);
    });

    test("of version 2 opens, also when the server has unzipped it", async () => {
        const file = readFileSync(new URL("../fixtures/version2.impostor", import.meta.url));
        for (const given of [file, gunzipSync(file)]) {
            const atlas = await LoadImpostorAsync(given, scene);
            // Four views of 32 × 24 texels, in albedo and emission, and normals at half that.
            expect([atlas.layout, atlas.views, atlas.textureBytes]).toEqual(["ring", 4, (2.25 * 4 * 32 * 24 * 16) / 3]);
            expect(gunzipSync(await (await atlas.toBlobAsync()).arrayBuffer())).toEqual(gunzipSync(file));
        }
    });

    test("that would unpack to over 1,024 MiB is refused, however large the device's textures", async () => {
        const { scene, engine } = stage();
        engine.getCaps().maxTextureSize = 16384;
        await expect(LoadImpostorAsync(withHeader({ size: 16384 }), scene)).rejects.toThrow(
            "would unpack to 3072 MiB, and an atlas may have 1024"
        );
    });

    test.each([
        ["empty", Buffer.alloc(0), "it is not an impostor atlas"],
        ["a web page", Buffer.from("<!doctype html>"), "it is not an impostor atlas"],
        ["another gzip file", gzipSync("hello"), "it is not an impostor atlas"],
        ["cut short", fixture.subarray(0, 2000), "cut short"],
        ["without its checksum", fixture.subarray(0, -6), "cut short"],
        ["short of texels", gzipSync(unpacked.subarray(0, -1)), "it holds less than its header says"],
        ["a bomb", gzipSync(Buffer.concat([unpacked, Buffer.alloc(5e7)])), "it holds more than its header says"],
        ["newer", withHeader({ version: 3 }), "its version 3 is newer than this kit reads (2); upgrade"],
        ["too large", withHeader({ size: 1e9 }), "size 1000000000 is not allowed"],
        ["without views", withHeader({ views: undefined }), "views null is not allowed"],
        ["without room for its views", withHeader({ views: 64, layout: "sphere", size: 16 }), "size 16 leaves under 8 texels"],
        ["without size", withHeader({ radius: 0 }), "radius 0 is not allowed"],
        ["without albedo", withHeader({ constants: { albedo: [0, 0, 0, 0] } }), "constants an object is not allowed"],
    ])("that is %s is refused", async (_, file, cause) => {
        await expect(LoadImpostorAsync(file, scene)).rejects.toThrow(cause);
    });

    test("with any byte of its data changed is refused", async () => {
        const property = fc.asyncProperty(fc.integer({ min: 10, max: fixture.length - 10 }), async (at) => {
            const damaged = fixture.map((byte, index) => (index === at ? byte ^ 0xff : byte));
            await expect(LoadImpostorAsync(damaged, scene)).rejects.toThrow(/did not load, because it/);
        });
        await fc.assert(property, { seed: 3, numRuns: runs(40) });
    });
});

describe("saving", () => {
    const entries = (json) => json.transformNodes.map(({ metadata }) => metadata.billboardKit);
    async function reload(json, engine) {
        const scene = await LoadSceneAsync(asSource(json), engine);
        EnableBillboards(scene);
        const behaviors = scene.getNodes().flatMap((node) => node.behaviors);
        await Promise.allSettled(behaviors.map((behavior) => behavior.whenReadyAsync()));
        return { scene, behaviors };
    }

    test("keeps only the settings of a behaviour that bakes, and copies have them", async () => {
        const { scene, engine, plane } = stage();
        const settings = { distance: 0, fadeDistance: 0, layout: "ring", views: 8 };
        const mesh = attach(plane(null), settings).attachedNode;
        const json = save(scene);
        expect(json.meshes[0].metadata.billboardKit).toEqual({ version: 1, type: "impostor", ...settings });
        const { behaviors } = await reload(json, engine);
        for (const copy of [behaviors[0], mesh.clone("clone").behaviors[0], mesh.createInstance("instance").behaviors[0]]) {
            expect(copy).toBeInstanceOf(ImpostorBehavior);
            expect(copy).toMatchObject(settings);
        }
    });

    test("holds a given atlas once in each file, and in a mesh that is saved alone", async () => {
        const { scene, engine, node, plane } = stage();
        const atlas = await LoadImpostorAsync(fixture, scene);
        const meshes = [node(null), node(null), plane(null)].map((each) => attach(each, { atlas }).attachedNode);
        const copiesIn = (json) => JSON.stringify(json).split(fixture.toString("base64")).length - 1;
        expect([save(scene), save(scene), SceneSerializer.SerializeMesh(meshes[2])].map(copiesIn)).toEqual([1, 1, 1]);
        const loaded = await reload(save(scene), engine);
        expect([
            loaded.behaviors.length,
            new Set(loaded.behaviors.map((each) => each.atlas)).size,
            loaded.behaviors[2].atlas.views,
        ]).toEqual([3, 1, 4]);
        expect(copiesIn(save(loaded.scene))).toBe(1);
    });

    test("keeps a damaged atlas, and says so", async () => {
        const { scene, engine, node } = stage();
        attach(node(null), { atlas: await LoadImpostorAsync(fixture, scene) });
        const json = save(scene);
        entries(json)[0].atlas.data = entries(json)[0].atlas.data.slice(0, 400);
        const messages = warnings();
        const loaded = await reload(json, engine);
        expect(messages).toEqual([expect.stringMatching(/"node": the saved atlas is kept but not used, because it is damaged/)]);
        expect(entries(save(loaded.scene))).toEqual(entries(json));
    });
});

test("the grid finds exactly the copies that are nearer than the distance", () => {
    const coordinate = fc.integer({ min: -200, max: 200 });
    const point = fc.tuple(coordinate, fc.oneof(fc.constant(0), coordinate), coordinate);
    const property = fc.property(
        fc.array(point, { maxLength: 300, size: "max" }),
        point,
        fc.nat(150),
        (points, [x, y, z], reach) => {
            const rule = new Switch().set({ distance: reach + 0.5, fadeDistance: null, maxDistance: Infinity }, 1, {
                position: new Vector3(x, y, z),
                isParallel: false,
                pixelSize: 1,
            });
            const found = [];
            new SphereGrid(new Float64Array([...points.flatMap((each) => [...each, 1]), NaN, 0, 0, 1])).forEachNear(
                rule,
                (index) => found.push(index)
            );
            const near = points.flatMap((each, index) =>
                Math.hypot(each[0] - x, each[1] - y, each[2] - z) < reach + 0.5 ? index : []
            );
            expect(found.filter((index) => index < points.length).sort((a, b) => a - b)).toEqual(near);
        }
    );
    fc.assert(property, { seed: 4, numRuns: runs(100) });
});
