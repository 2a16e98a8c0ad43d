// `extras.billboard`, as Blender writes a custom property that someone has typed.
import { describe, expect, test } from "@jest/globals";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/ExtrasAsMetadata.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { GetBillboard } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { asSource, loadRoutes, named } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { exported } from "../support/gltfExport.js";
import { frontOf, pointOf, stage, upOf, v, warnings } from "../support/stage.js";

RegisterBillboardLoader();
RegisterBillboardExporter();
const options = { pluginExtension: ".gltf" };

const fileWith = (extras, more) =>
    gltfWith([
        { name: "Tree", mesh: 0, extras, ...more },
        { name: "Gun", translation: [0, 0, 1] },
        { name: "Drone.001", translation: [0, 6, 1] },
    ]);

async function load(extras, { rightHanded, ...more } = {}) {
    const set = stage({ rightHanded });
    const warned = warnings();
    await AppendSceneAsync(asSource(fileWith(extras, more)), set.scene, options);
    const [tree] = named(set.scene, "Tree");
    return { ...set, warned, tree, behavior: tree.behaviors[0] };
}

describe.each([false, true])("right-handed: %s", (rightHanded) => {
    test("a model that faces glTF's +Z turns that side to the camera", async () => {
        const { tree, view } = await load({ billboard: "cylindrical" }, { rightHanded });
        view([6, 5, -8]);
        expect([frontOf(tree, v(0, 0, 1)), upOf(tree)].flatMap((direction) => direction.asArray())).toBeNear([
            0.6, 0, -0.8, 0, 1, 0,
        ]);
    });

    test("points are in glTF's space", async () => {
        const { tree, view } = await load({ billboard: '{"target": [3, 0, 4]}' }, { rightHanded });
        view([0, 0, -9]);
        expect(frontOf(tree, v(0, 0, 1))).toBeNear([rightHanded ? 0.6 : -0.6, 0, 0.8]);
    });

    test("a beam finds its ends by name", async () => {
        const { tree, view } = await load({ billboard: '{"type": "Beam", "from": "Gun", "to": "drone.001"}' }, { rightHanded });
        view([0, 0, -9]);
        expect([-1, 1].flatMap((y) => pointOf(tree, [0, y, 0]).asArray())).toBeNear([0, 0, 1, 0, 6, 1]);
    });
});

test.each(Object.keys(loadRoutes))("it is read through %s", async (route) => {
    const scene = await loadRoutes[route](asSource(fileWith({ billboard: '{"target": "Gun"}' })), options, stage());
    expect(GetBillboard(named(scene, "Tree")[0]).target).toBe(named(scene, "Gun")[0]);
});

test.each([
    ["spherical", "Billboard", { mode: "spherical" }],
    [" Cylindrical\u00a0", "Billboard", { mode: "cylindrical" }],
    ['"AXIAL"', "Billboard", { mode: "axial" }],
    ["Billboard", "Billboard", { mode: "spherical" }],
    ["LABEL", "Label", { overlay: true }],
    ["beam", "Beam", { width: 1 }],
    ['{"Type": "Impostor", "LAYOUT": "Ring", "enabled": False}', "Impostor", { layout: "ring", enabled: false }],
    [
        '{"MODE": "Velocity", "facing": "view plane", "Overlay": TRUE}',
        "Billboard",
        { mode: "velocity", facing: "viewPlane", overlay: true },
    ],
    ['{"max_distance": 5e1, "maxScale": "infinity", "target": NULL}', "Billboard", { maxDistance: 50, maxScale: Infinity }],
    [
        '{"type": "label", "placements": ["TOP", "topleft"], "priority": Infinity}',
        "Label",
        { placements: ["top", "topLeft"], priority: Infinity },
    ],
    [
        '{"type": "label", "placements": "Top, left", "group": "True Shops"}',
        "Label",
        { placements: ["top", "left"], group: "True Shops" },
    ],
    [{ mode: "Cylindrical", roll: 1 }, "Billboard", { mode: "cylindrical", roll: 1 }],
])("%j gives a %s", async (billboard, name, settings) => {
    const { behavior, warned } = await load({ billboard });
    const read = Object.fromEntries(Object.keys(settings).map((setting) => [setting, behavior[setting]]));
    expect([behavior.name, read, warned]).toEqual([name, settings, []]);
});

test("the property's own name may be in any case, and the other extras stay", async () => {
    const { tree, behavior } = await load({ BillBoard: "axial", health: 3 });
    expect([behavior.mode, tree.metadata.gltf.extras]).toEqual(["axial", { health: 3 }]);
});

test.each([
    ["cilindrical", '"cilindrical" is neither a mode nor a type; use one of spherical, cylindrical'],
    ["", "it is empty"],
    [1, "1 is no word; make the property a string"],
    [true, "true is no word"],
    [null, "null is no word"],
    ["label, beam", "it names two behaviours"],
    ["{“mode”: “axial”}", "with straight double quotes"],
    ['{"mode": "axial"', "is not JSON"],
    ['{"mode": "round"}', 'mode "round" is unknown'],
    ['{"type": "tree"}', 'type "tree" is unknown'],
    ['{"rol": 1}', 'there is no setting "rol"'],
    ['{"__proto__": {"roll": 1}}', 'there is no setting "__proto__"'],
    ['{"roll": 1, "Roll": 2}', "roll is given twice"],
    ['{"weight": 2}', "weight 2 is not allowed"],
    ['{"front": [0, 1, 0]}', "is parallel to up"],
    ['{"target": "Ball"}', 'target "Ball" is no node of this file'],
])("%j warns once, names the node, and is kept", async (billboard, cause) => {
    const { tree, warned } = await load({ billboard });
    expect([tree.behaviors.length, tree.metadata.gltf.extras, warned]).toEqual([
        0,
        { billboard },
        [expect.stringContaining(cause)],
    ]);
    expect(warned[0]).toMatch(/^Billboard on "Tree": \/nodes\/0\/extras\/billboard: /);
});

test("it comes after the kit's own extras and before the extension, which a wrong one falls back on", async () => {
    const extension = { billboard: { overlay: true } };
    const { behavior: saved } = await load({ billboard: "axial", billboardKit: { version: 1, mode: "velocity" } });
    const { behavior: typed } = await load({ billboard: "axial" }, extension);
    const { behavior: wrong } = await load({ billboard: "round" }, extension);
    expect([saved.mode, typed.mode, typed.overlay, wrong.overlay]).toEqual(["velocity", "axial", false, true]);
});

test("a behaviour that was removed does not come back through an export", async () => {
    const { scene, tree, behavior } = await load({ billboard: "cylindrical" });
    tree.removeBehavior(behavior);
    expect((await exported(scene)).nodes.find(({ name }) => name === "Tree").extras).toBeUndefined();
});
