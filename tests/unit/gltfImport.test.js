import { describe, expect, test } from "@jest/globals";
import "@babylonjs/core/Animations/animatable.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/EXT_mesh_gpu_instancing.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { settingsOf } from "../support/arbitraries.js";
import { asSource, loadRoutes, named } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { addCamera, along, frontOf, sizeOf, stage, upOf, v, warnings } from "../support/stage.js";

RegisterBillboardLoader();
const options = { pluginExtension: ".gltf" };

/** Loads a file and looks at it from `eye`. Everything going in and out is in glTF's space. */
async function look(file, eye, rightHanded = false) {
    const set = stage({ rightHanded });
    const flip = (vector) => v(rightHanded ? vector.x : -vector.x, vector.y, vector.z);
    await AppendSceneAsync(asSource(file), set.scene, options);
    const view = (from) => set.view(flip(v(...from)).asArray());
    view(eye);
    const get = (name) => named(set.scene, name)[0];
    return {
        ...set,
        view,
        get,
        axis: (name, direction) => flip(along(get(name), direction)),
        at: (name) => flip(get(name).getAbsolutePosition()),
    };
}

test("registering twice is harmless", () => {
    const warned = warnings();
    RegisterBillboardLoader();
    expect(warned).toEqual([]);
});

test.each(Object.keys(loadRoutes))("through %s, each kind of node gets its own ordinary behaviour", async (route) => {
    const file = gltfWith(
        [
            { name: "source", mesh: 0, billboard: { rotationAxis: ["Y"] } },
            { name: "none", mesh: 0 },
            { name: "overlay", mesh: 0, billboard: { overlay: true } },
            { name: "several", mesh: 1, billboard: { scaleWithDistance: true } },
            { name: "group", children: [5], billboard: { viewDirection: [1, 0, 0] } },
            { name: "child", mesh: 0 },
        ],
        { extensionsRequired: ["KHR_billboard"] }
    );
    const scene = await loadRoutes[route](asSource(file), options, stage());
    scene.activeCamera = addCamera(scene, [0, 0, -10]);
    scene.render();
    const [source, none, overlay, several, group, child] = file.nodes.map(({ name }) => GetBillboard(named(scene, name)[0]));
    expect([none, child]).toEqual([null, null]);
    expect(source).toBeInstanceOf(BillboardBehavior);
    expect(settingsOf(source)).toMatchObject({ mode: "cylindrical", front: [0, 0, 1], inheritScale: false, overlay: false });
    expect(settingsOf(overlay)).toMatchObject({ mode: "spherical", rollWithCamera: true, overlay: true, facing: "position" });
    expect(several.sizing).toBe("distance");
    expect(frontOf(named(scene, "several_primitive1")[0], Axis.Z)).toBeNear([0, 0, -1]);
    expect(frontOf(group.attachedNode.getChildren()[0], Axis.X)).toBeNear([0, 0, -1]);
});

describe.each([false, true])("in a scene that is right-handed: %s", (rightHanded) => {
    test("parents place a node, and give it neither their turn nor their scale", async () => {
        const quarterTurn = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
        const file = gltfWith([
            { children: [1], rotation: quarterTurn, scale: [2, 3, 4] },
            {
                name: "outer",
                mesh: 0,
                children: [2],
                translation: [0, 0, 1],
                rotation: [1, 0, 0, 0],
                scale: [2, 1, 1],
                billboard: { rotationAxis: ["X", "Y"] },
            },
            { name: "inner", mesh: 0, translation: [3, 0, 0], billboard: { rotationAxis: ["X", "Y"] } },
        ]);
        const { get, axis, at } = await look(file, [12, 0, 0], rightHanded);
        expect(
            [at("outer"), ...[Axis.X, Axis.Y, Axis.Z].map((direction) => axis("outer", direction))].flatMap((vector) =>
                vector.asArray()
            )
        ).toBeNear([4, 0, 0, 0, 0, -2, 0, 1, 0, 1, 0, 0]);
        expect(at("inner")).toBeNear([4, 0, -6]);
        expect(axis("inner", Axis.Z)).toBeNear([0.8, 0, 0.6]);
        expect(sizeOf(get("inner"))).toBeNear([1, 1, 1]);
    });

    // From (3, 4, 12), whose length is 13. The columns are where the model's +Z and +Y end up.
    test.each([
        [{ rotationAxis: ["X", "Y"] }, [3, 4, 12], [-12, 153, -48]],
        [{ rotationAxis: ["Y"] }, [3, 0, 12], [0, 1, 0]],
        [{ rotationAxis: ["X"] }, [0, 4, 12], [0, 12, -4]],
        [{ rotationAxis: ["Z"] }, [3, 4, 0], [0, 0, 1]],
        [{ rotationAxis: ["Z"], viewDirection: [0, 1, 0], up: [0, 0, -1] }, [0, 0, 1], [3, 4, 0]],
        [{ rotationAxis: ["X", "Y"], viewDirection: [0, 5, 0], up: [0, 1, -1] }, [12, -153, 48], [3, 4, 12]],
    ])("%j turns as read", async (billboard, z, y) => {
        const { axis } = await look(gltfWith([{ name: "node", mesh: 0, billboard }]), [3, 4, 12], rightHanded);
        expect(axis("node", Axis.Z)).toBeNear(v(...z).normalize());
        expect(axis("node", Axis.Y)).toBeNear(v(...y).normalize());
    });

    test.each([[["X", "Y", "Z"]], [["Y", "Z"]], [["Z", "X"]]])(
        "%j follows a rolling camera, upright on screen",
        async (rotationAxis) => {
            const { scene, camera, get } = await look(
                gltfWith([{ name: "node", mesh: 0, billboard: { rotationAxis } }]),
                [0, 0, 10],
                rightHanded
            );
            camera.rotationQuaternion.multiplyInPlace(v(0, 0, 0.7).toQuaternion());
            scene.render();
            expect(upOf(get("node"))).toBeNear(upOf(camera));
            expect(frontOf(get("node"), Axis.Z)).toBeNear([0, 0, 1]);
        }
    );

    test("an animated node faces the camera as it moves, and scaleWithDistance keeps its size on screen", async () => {
        const animations = [
            { samplers: [{ input: 3, output: 4 }], channels: [{ sampler: 0, target: { node: 0, path: "translation" } }] },
        ];
        const file = gltfWith(
            [
                { name: "moving", mesh: 0, billboard: {} },
                { name: "sized", mesh: 0, billboard: { scaleWithDistance: true } },
            ],
            { animations }
        );
        const { scene, get, axis, view } = await look(file, [0, 0, 2], rightHanded);
        const [group] = scene.animationGroups;
        group.pause().goToFrame(group.to * 0.75);
        view([0, 0, 4]);
        expect(axis("moving", Axis.Z)).toBeNear([-0.6, 0, 0.8]);
        expect(sizeOf(get("sized"))).toBeNear([2, 2, 2]);
    });
});

test.each([0, 1])("with EXT_mesh_gpu_instancing, each instance of mesh %p turns on its own", async (mesh) => {
    const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 4 } } };
    const { scene, view } = await look(gltfWith([{ mesh, extensions, billboard: {} }]), [0, 0, 10]);
    const meshes = scene.meshes.filter((each) => each.hasThinInstances);
    expect(meshes.map((each) => GetBillboard(each).thinInstancePath.path)).toEqual(Array(mesh + 1).fill("shader"));
    for (const each of meshes) each.thinInstanceEnablePicking = true;
    view([14, 0, 0]);
    expect(scene.pick(545, 545)).toMatchObject({ thinInstanceIndex: 1, distance: expect.closeTo(9, 1) });
});

async function read(billboard) {
    const warned = warnings();
    const { get } = await look(gltfWith([{}, { name: "node", mesh: 0, billboard }]), [0, 0, 10], true);
    return { settings: settingsOf(GetBillboard(get("node"))), warned };
}

test.each([
    [{ rotationAxis: "y" }, { mode: "cylindrical", axis: [0, 1, 0] }],
    [{ rotationAxis: "X" }, { mode: "cylindrical", axis: [1, 0, 0], up: [1, 0, 0] }],
    [{ rotationAxis: "All" }, { mode: "spherical", rollWithCamera: true }],
    [{ rotationAxis: "none" }, { mode: "spherical", rollWithCamera: true }],
    [{ rotationAxis: ["y", "Y", "x"] }, { mode: "spherical", rollWithCamera: false }],
    [{ viewDirection: [0, 0, -7], glow: true, extras: {} }, { front: [0, 0, -1] }],
])("%j is read without a warning", async (billboard, settings) => {
    expect(await read(billboard)).toMatchObject({ settings, warned: [] });
});

test.each([
    [{ viewDirection: [0, 0, 0] }, "/viewDirection", { front: [0, 0, 1] }],
    [{ viewDirection: "front" }, "/viewDirection", { front: [0, 0, 1] }],
    [{ up: [0, 1] }, "/up", { up: [0, 1, 0] }],
    [{ up: [0, 0, 3] }, "/up", { up: [0, 1, 0] }],
    [{ viewDirection: [0, 1, 0] }, "/up", { front: [0, 1, 0], up: [0, 0, -1] }],
    [{ rotationAxis: ["W"] }, "/rotationAxis", { mode: "spherical" }],
    [{ rotationAxis: ["Y", 7] }, "/rotationAxis", { mode: "cylindrical" }],
    [{ rotationAxis: [] }, "/rotationAxis", { mode: "spherical" }],
    [{ overlay: "yes" }, "/overlay", { overlay: false }],
    [{ scaleWithDistance: null }, "/scaleWithDistance", { sizing: "world" }],
    [null, "", { mode: "spherical" }],
    [[], "", { mode: "spherical" }],
])("%j warns once with its pointer, and falls back", async (billboard, pointer, settings) => {
    expect(await read(billboard)).toMatchObject({
        settings,
        warned: [expect.stringContaining(`Billboard on "node": /nodes/1/extensions/KHR_billboard${pointer}: `)],
    });
});

test.each([[{ version: 2 }], [{ roll: 1 }], [{ version: 1, weight: 7 }], [3]])(
    "the extras %j warn once, and leave the extension to it",
    async (billboardKit) => {
        const warned = warnings();
        const { get } = await look(
            gltfWith([{ name: "node", mesh: 0, billboard: { overlay: true }, extras: { billboardKit } }]),
            [0, 0, 10]
        );
        expect(settingsOf(GetBillboard(get("node")))).toMatchObject({ overlay: true, roll: 0, weight: 1 });
        expect(warned).toEqual([expect.stringContaining("/nodes/0/extras/billboardKit: it is kept but not used")]);
    }
);
