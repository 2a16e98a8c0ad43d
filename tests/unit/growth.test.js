// Costs that once grew faster than the scene. Calls are counted, because time would depend on the machine.
import { afterEach, expect, jest, test } from "@jest/globals";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { Layers } from "../../src/behaviors/sprite/playing/layers.ts";
import { OverlayExtent } from "../../src/rendering/overlay/extent.ts";
import { createCrowd, CROWDS } from "../support/crowds.js";

let crowd;
afterEach(() => crowd.scene.getEngine().dispose());

async function start(name, count) {
    crowd = await createCrowd(CROWDS[name], count);
    crowd.attach();
    crowd.draw();
    return crowd;
}

/** The calls of a method during an action, for each member of the crowd. */
function callsEach(owner, method, action, accessor) {
    const spy = jest.spyOn(owner, method, accessor);
    action();
    const { length } = spy.mock.calls;
    spy.mockRestore();
    return length / crowd.meshes.length;
}

const pivotOf = (mesh) => Vector3.TransformCoordinates(mesh.getPivotPoint(), mesh.getWorldMatrix());
const frontOf = (mesh) => Vector3.TransformNormal(new Vector3(0, 0, -1), mesh.getWorldMatrix()).normalize();

test.each([
    ["a queue that faces the next", 1],
    ["that queue, made in reverse", -1],
])("in %s, each of 2,000 faces where the next is drawn, at a few calls each", async (name, step) => {
    const { meshes, draw } = await start(name, 2000);
    expect(callsEach(TransformNode.prototype, "isUsingPivotMatrix", draw)).toBeLessThan(12);
    meshes.at(step > 0 ? 0 : -1).computeWorldMatrix(true);
    for (const index of [1, 23, 24, 25, 700, 1998]) {
        const way = meshes[index + step].getWorldMatrix().getTranslation().subtract(pivotOf(meshes[index])).normalize();
        expect(frontOf(meshes[index]).asArray()).toBeNear(way.asArray(), 1e-3);
    }
});

test("a ring of 2,000 costs as little", async () => {
    const { draw } = await start("a ring that faces the next", 2000);
    expect(callsEach(TransformNode.prototype, "isUsingPivotMatrix", draw)).toBeLessThan(12);
});

test("billboards nest as deep as plain nodes do", async () => {
    const { scene } = await start("trails", 1);
    let node = null;
    for (let depth = 0; depth < 1500; depth++) node = Object.assign(new TransformNode("link", scene), { parent: node });
    node.computeWorldMatrix(true);
    for (let link = node; link; link = link.parent) link.addBehavior(new BillboardBehavior());
    node.computeWorldMatrix(true);
    expect(frontOf(node).asArray()).toBeNear([0, 0, -1], 1e-4);
});

test("those that face a bone share one search for its mesh", async () => {
    const { draw } = await start("facing a bone made last", 400);
    expect(callsEach(AbstractMesh.prototype, "skeleton", draw, "get")).toBeLessThan(10);
});

test("a click on a pile of overlays at one depth finds the top one, and tests each a few times", async () => {
    const { scene, meshes } = await start("piled overlays", 400);
    expect(callsEach(AbstractMesh.prototype, "intersects", () => scene.pick(256, 128))).toBeLessThan(5);
    expect(scene.pick(256, 128).pickedMesh.name).toBe(meshes.at(-1).name);
});

test("solid overlays at one depth are compared with their neighbours alone", async () => {
    const { draw } = await start("solid overlays at one depth", 900);
    const calls = callsEach(OverlayExtent.prototype, "mayCutInto", draw);
    expect([calls > 0, calls < 20]).toEqual([true, true]);
});

test("an overlay of many meshes walks them once", async () => {
    const { draw } = await start("one overlay of many meshes", 400);
    expect(callsEach(TransformNode.prototype, "getChildMeshes", draw)).toBeLessThan(0.01);
});

test("a stack of sprites is worked out once for all that join it", async () => {
    crowd = await createCrowd(CROWDS["sprites that follow the next"], 400);
    expect(callsEach(Layers.prototype, "followersOf", () => (crowd.attach(), crowd.draw()))).toBeLessThan(5);
});
