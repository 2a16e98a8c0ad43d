// The Inspector's logic, which needs no page. tests/browser/inspector.test.js clicks through the real thing.
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { BeamBehavior, BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { ConvertBillboardMode } from "../../src/behaviors/billboard/conversion.ts";
import { MeasureShape } from "../../src/core/editing/shape.ts";
import { CodeFor } from "../../src/integrations/inspector/edits/code.ts";
import { InspectedOn } from "../../src/integrations/inspector/edits/inspected.ts";
import { anyOptions, seeded, settingNames, settingsOf, transform } from "../support/arbitraries.js";
import { save } from "../support/files.js";
import { frontOf, stage, v, warnings } from "../support/stage.js";

test.each([
    ["a plane", ({ plane }) => plane(null), [0, 0, -1], [0, 1, 0], [0, 1, 0]],
    ["a wide plane", ({ plane }) => plane(null, { scale: [5, 1, 1] }), [0, 0, -1], [0, 1, 0], [1, 0, 0]],
    [
        "a plane that faces +Z",
        ({ plane }) => plane(null, { turn: [0, 180, 0] }).bakeCurrentTransformIntoVertices(),
        [0, 0, 1],
        [0, 1, 0],
        [0, 1, 0],
    ],
    ["a long ground", ({ scene }) => CreateGround("ground", { height: 6 }, scene), [0, 1, 0], [0, 0, 1], [0, 0, 1]],
    ["a cube", ({ scene }) => CreateBox("box", {}, scene), [0, 0, -1], [0, 1, 0], [0, 1, 0]],
    [
        "a group of a turned plane",
        ({ plane, node }) =>
            plane(null, { parent: node(null, { turn: [20, 30, 0] }), turn: [0, -90, 0], scale: [3, 1, 1] }).parent,
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
    ],
    ["an empty node", ({ node }) => node(null), [0, 0, -1], [0, 1, 0], [0, 1, 0]],
])("presets measure %s", (_, make, front, up, long) => {
    expect(Object.values(MeasureShape(make(stage()))).map((vector) => vector.asArray())).toEqual([front, up, long]);
});

describe.each([false, true])("converting billboardMode (right-handed: %s)", (rightHanded) => {
    const convert = (billboardMode, own, above) => {
        const set = stage({ rightHanded });
        const parent = set.node(null, { ...above, scale: [2, 2, 2] });
        const [mesh, twin] = [1, 2].map(() => Object.assign(set.plane(null, { ...own, parent }), { billboardMode }));
        set.view([7, 5, -30]);
        ConvertBillboardMode(mesh);
        set.scene.render();
        return { ...set, mesh, twin };
    };

    test.each([1, 2, 3, 4, 5, 6, 7, 130, 135])("mode %p keeps its look", (billboardMode) => {
        const property = fc.property(transform(true), transform(false), (own, above) => {
            const { engine, mesh, twin } = convert(billboardMode, billboardMode > 128 ? { at: own.at } : own, above);
            expect(mesh.billboardMode).toBe(0);
            expect(mesh.getWorldMatrix()).toBeNear(twin.getWorldMatrix(), 2e-3);
            engine.dispose();
        });
        fc.assert(property, seeded(15));
    });

    test.each([2, 7])("mode %p keeps it as the camera moves on", (billboardMode) => {
        const { mesh, twin, view } = convert(billboardMode, { turn: [10, 20, 30], at: [1, 2, 3] }, {});
        view([-20, 9, -4]);
        expect(mesh.getWorldMatrix()).toBeNear(twin.getWorldMatrix(), 2e-3);
    });
});

test("the copied code reproduces any settings", () => {
    const run = (code, scene, globals) => new Function("scene", ...Object.keys(globals), code)(scene, ...Object.values(globals));
    const property = fc.property(anyOptions, fc.boolean(), (options, withGlobals) => {
        const { engine, scene, plane } = stage();
        const mesh = plane(options, { name: 'a "quoted" \\ name' });
        const original = GetBillboard(mesh);
        const [kit, babylon] = [{ BillboardBehavior }, { Vector2, Vector3 }];
        run(
            CodeFor(mesh, InspectedOn(mesh)[0], withGlobals),
            scene,
            withGlobals ? { BillboardKit: kit, BABYLON: babylon } : { ...kit, ...babylon }
        );
        expect(GetBillboard(mesh)).not.toBe(original);
        expect(settingsOf(GetBillboard(mesh))).toEqual(settingsOf(original));
        engine.dispose();
    });
    fc.assert(property, seeded(40));

    const { plane, node } = stage();
    const beam = plane(null).addBehavior(new BeamBehavior({ from: node(null), to: v(1, 2, 3) }));
    expect(CodeFor(beam, InspectedOn(beam)[0], false)).toBe(
        'scene.getNodeByName("plane").addBehavior(new BeamBehavior({ from: scene.getNodeByName("node"), to: new Vector3(1, 2, 3) }));'
    );
});

describe("a stock Inspector's rows", () => {
    const own = { label: "Health", propertyName: "health", type: 1 };
    const labelsOf = (node) => node.inspectableCustomProperties.map((row) => row.label);
    const propertyOf = (node, label) => node.inspectableCustomProperties.find((row) => row.label === label).propertyName;

    test("cover every setting, edit the behaviour, and refuse bad values with a warning", () => {
        const { plane, node } = stage();
        const [mesh, ball, warned] = [plane(), node(null, { name: "ball", at: [5, 0, 0] }), warnings()];
        expect(labelsOf(mesh)).toHaveLength(settingNames.length);
        mesh[propertyOf(mesh, "Mode")] = "cylindrical";
        mesh[propertyOf(mesh, "Target")] = "ball";
        mesh[propertyOf(mesh, "Front")] = v(0, 1, 0);
        expect([GetBillboard(mesh).mode, mesh[propertyOf(mesh, "Target")]]).toEqual(["cylindrical", "ball"]);
        expect(GetBillboard(mesh).target).toBe(ball);
        expect(warned).toEqual([expect.stringContaining("is parallel to up")]);
        mesh[propertyOf(mesh, "Target")] = "-4, 0, 0";
        expect(frontOf(mesh)).toBeNear([-1, 0, 0]);
    });

    test.each([
        ["set before", (mesh, attach) => attach((mesh.inspectableCustomProperties = [own]))],
        ["set after", (mesh, attach) => [attach(), (mesh.inspectableCustomProperties = [own])]],
        ["pushed", (mesh, attach) => [attach(), mesh.inspectableCustomProperties.push(own)]],
        ["spread", (mesh, attach) => [attach(), (mesh.inspectableCustomProperties = [...mesh.inspectableCustomProperties, own])]],
    ])("keep the user's own entry, %s, and never show twice", (_, arrange) => {
        const mesh = stage().plane(null);
        const attach = () => mesh.addBehavior(new BillboardBehavior());
        arrange(mesh, attach);
        attach();
        expect(labelsOf(mesh).filter((label) => ["Health", "Mode"].includes(label))).toEqual(["Health", "Mode"]);
        mesh.removeBehavior(GetBillboard(mesh));
        expect(mesh.inspectableCustomProperties).toEqual([own]);
        expect(Reflect.ownKeys(mesh).filter((key) => key.includes("_billboard_"))).toEqual([]);
    });

    test("are neither saved nor cloned", () => {
        const { scene, plane } = stage();
        const mesh = plane();
        const instance = mesh.createInstance("instance");
        const copies = [mesh, instance].map((each) => (labelsOf(each), each.clone("copy")));
        copies.push(new Mesh("constructed", scene, null, mesh));
        expect(JSON.stringify(save(scene))).not.toMatch(/inspectable|_billboard_/);
        for (const copy of copies) {
            expect(labelsOf(copy)).toEqual(labelsOf(mesh));
            copy.removeBehavior(GetBillboard(copy));
            expect(copy.inspectableCustomProperties).toBeUndefined();
        }
    });
});
