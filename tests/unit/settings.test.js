import { describe, expect, jest, test } from "@jest/globals";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import { BeamBehavior, BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { settingsOf } from "../support/arbitraries.js";
import { frontOf, stage, upOf, v, warnings } from "../support/stage.js";

test("the defaults are the documented ones", () => {
    // prettier-ignore
    expect(settingsOf(new BillboardBehavior())).toEqual({
        enabled: true, mode: "spherical", facing: "position", front: [0, 0, -1], up: [0, 1, 0], axis: [0, 1, 0],
        rollWithCamera: false, roll: 0, target: null, inheritScale: true, sizing: "world", referenceDistance: null,
        pixelsPerUnit: 100, minScale: 0, maxScale: Infinity, screenOffset: [0, 0], depthOffset: 0, depthBias: 0,
        uprightDepth: false, normalBend: 0, endOn: "thin", endOnAngle: Math.PI / 8, stretch: 0, space: null,
        worldOffset: [0, 0, 0], minDistance: 0,
        maxDistance: Infinity, fadeDistance: 0, overlay: false, shadowFacing: "light", maxTilt: Math.PI / 2,
        maxTurn: Math.PI, weight: 1, halfLife: 0, deadZone: 0, thinInstances: "each",
    });
});

describe.each([
    [{ mood: "happy" }, 'there is no setting "mood"; use one of enabled, mode,'],
    [{ width: 2 }, 'there is no setting "width"'],
    [JSON.parse('{ "__proto__": { "roll": 1 } }'), 'there is no setting "__proto__"'],
    [{ mode: "round" }, 'mode "round" is unknown; use one of "spherical", "cylindrical", "axial", "velocity".'],
    [{ enabled: 1 }, "enabled 1 is not a boolean; use true or false."],
    [{ axis: v(0, 0, 0) }, "axis (0, 0, 0) is zero; use a direction with some length."],
    [{ front: v(NaN, 0, 1) }, "front (NaN, 0, 1) is not a finite vector"],
    [{ up: [0, 1, 0] }, "up [0, 1, 0] is not a finite vector; use a Vector3"],
    [{ up: null }, "up null is not a finite vector"],
    [{ front: v(0, -2, 0) }, "front (0, -2, 0) is parallel to up (0, 1, 0); set front or up to another direction"],
    [{ mode: "axial", axis: Axis.Z }, "front (0, 0, -1) is parallel to axis (0, 0, 1)"],
    [{ roll: Infinity }, "roll Infinity is not allowed; use a finite number of radians."],
    [{ weight: 2 }, "weight 2 is not allowed; use a finite number from 0 to 1."],
    [{ maxTilt: 30 }, "maxTilt 30 is not allowed; use a finite number of radians from 0 to π/2."],
    [{ referenceDistance: 0 }, "referenceDistance 0 is not allowed; use a finite number above 0, or null."],
    [{ halfLife: "1" }, 'halfLife "1" is not allowed'],
    [{ minScale: 3, maxScale: 2 }, "minScale 3 is above maxScale 2; lower minScale or raise maxScale."],
    [{ minDistance: 3, maxDistance: 2 }, "minDistance 3 is above maxDistance 2"],
    [{ screenOffset: new Vector2(0, NaN) }, "screenOffset (0, NaN) is not a finite vector; use a Vector2"],
    [{ space: v(1, 2, 3) }, "space (1, 2, 3) is not a node; use a Node, or null."],
    [{ target: "ball" }, 'target "ball" is not a place; use a Node, a finite Vector3 or null.'],
])("bad input %#", (options, message) => {
    test(`is refused with "${message}", and the old state stays`, () => {
        expect(() => new BillboardBehavior(options)).toThrow(`Billboard: ${message}`);
        const behavior = GetBillboard(stage().plane({ depthOffset: 1 }, { name: "tree_3" }));
        const before = settingsOf(behavior);
        expect(() => behavior.set({ overlay: true, ...options })).toThrow(`Billboard on "tree_3": ${message}`);
        expect(settingsOf(behavior)).toEqual(before);
    });
});

test("options must be an object, and a beam has its own", () => {
    expect(() => new BillboardBehavior("cylindrical")).toThrow('options "cylindrical" are not an object');
    expect(() => new BeamBehavior({ mode: "axial" })).toThrow('Beam: there is no setting "mode"');
    expect(() => new BeamBehavior({ width: -1 })).toThrow("Beam: width -1 is not allowed");
});

test("set changes several settings that are only valid together, and says so once", () => {
    const mesh = stage().plane();
    const behavior = GetBillboard(mesh);
    const changed = jest.fn();
    behavior.onSettingsChangedObservable.add(changed);
    expect(() => (behavior.front = Axis.Y)).toThrow("parallel");
    behavior.set({ front: Axis.Y, up: Axis.Z, roll: undefined });
    behavior.up = Axis.Z;
    expect(frontOf(mesh, Axis.Y)).toBeNear([0, 0, -1]);
    expect(changed).toHaveBeenCalledTimes(1);
});

test.each([1e-200, 1e200])("a direction of length %p works like a unit one", (length) => {
    const mesh = stage().plane({ mode: "cylindrical", axis: v(length, 0, 0), up: v(0, length, 0), front: v(0, 0, -length) });
    expect(upOf(mesh.computeWorldMatrix())).toBeNear([1, 0, 0]);
});

describe("vectors edited in place", () => {
    test("take effect, and touch neither the vector passed in nor another behaviour", () => {
        const { scene, plane } = stage();
        const [mesh, other] = [plane({ mode: "cylindrical", axis: Axis.Y }), plane({ mode: "cylindrical" })];
        scene.render();
        const { axis } = GetBillboard(mesh);
        scene.render();
        axis.y = 0;
        GetBillboard(mesh).axis.x = 1;
        scene.render();
        expect(upOf(mesh)).toBeNear([1, 0, 0]);
        expect([Axis.Y, GetBillboard(other).axis].map((vector) => vector.asArray())).toEqual([
            [0, 1, 0],
            [0, 1, 0],
        ]);
        GetBillboard(mesh).axis = v(1, 1, 0);
        expect(axis).toBeNear([1, 1, 0], 0);
    });

    test("may be valid only together", () => {
        const { scene, plane } = stage();
        const mesh = plane();
        GetBillboard(mesh).front.set(0, 1, 0);
        GetBillboard(mesh).up.set(0, 0, 1);
        scene.render();
        expect(frontOf(mesh, Axis.Y)).toBeNear([0, 0, -1]);
    });

    test.each([[[0, 0, 0]], [[NaN, 1, 0]], [[0, 0, 5]]])("to %j keep the last good value and warn once", (bad) => {
        const { scene, plane } = stage();
        const [mesh, warned] = [plane({ up: Axis.X }, { name: "tree" }), warnings()];
        for (let frame = 0; frame < 3; frame++) {
            GetBillboard(mesh).up.set(...bad);
            scene.render();
        }
        expect(upOf(mesh, Axis.X)).toBeNear([0, 1, 0]);
        expect(GetBillboard(mesh).up).toBeNear([1, 0, 0], 0);
        expect(warned).toEqual([expect.stringMatching(/^Billboard on "tree": .*up \(.*The last good value is kept\.$/)]);
    });
});
