// Costs that once grew faster than the scene. Calls are counted, because time would depend on the machine.
import { afterEach, expect, jest, test } from "@jest/globals";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CreateTorus } from "@babylonjs/core/Meshes/Builders/torusBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { BeamBehavior, BillboardBehavior } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { Grid } from "../../src/behaviors/label/layout/grid.ts";
import { Layers } from "../../src/behaviors/sprite/playing/layers.ts";
import { Texts } from "../../src/behaviors/textLabel/runtime/texts.ts";
import { BeamDrawing } from "../../src/behaviors/beam/drawing/beamDrawing.ts";
import { OverlayExtent } from "../../src/rendering/overlay/extent.ts";
import { createCrowd, CROWDS, emptyScene, fileOfProperties } from "../support/crowds.js";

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

const MORE_NESTED = process.env.TABLE === "long" ? ["piled labels", "observed sprites", "impostors"] : [];
test.each(["billboards under one parent", "piled text labels", "trails", ...MORE_NESTED])(
    "%s, nested as deep as Babylon can dispose of, are drawn, disabled and disposed of",
    async (name) => {
        crowd = await createCrowd({ ...CROWDS[name], isPiled: true, depth: 700 }, 700);
        const { attach, draw, parent, meshes } = crowd;
        attach();
        draw();
        draw();
        for (const isEnabled of [false, true]) parent.setEnabled(isEnabled);
        parent.dispose();
        expect(meshes.every((mesh) => mesh.isDisposed())).toBe(true);
    },
    120_000
);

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

test("the app may ask for each of a moved queue in turn, and gets what a frame draws", async () => {
    const { scene, meshes, parent } = await start("a queue that faces the next", 1000);
    parent.position.x += 50;
    let asked;
    const askAll = () => (asked = meshes.map((mesh) => mesh.computeWorldMatrix(true).clone()));
    expect(callsEach(TransformNode.prototype, "isUsingPivotMatrix", askAll)).toBeLessThan(100);
    scene.render();
    for (const [index, mesh] of meshes.entries()) expect([...asked[index].m]).toBeNear([...mesh.getWorldMatrix().m], 1e-4);
});

test("a ladder of beams, each between the next two, is not solved once for each way along it", async () => {
    const behavior = ({ index }) =>
        new BeamBehavior({ from: crowd.meshes[index + 1] ?? null, to: crowd.meshes[index + 2] ?? null });
    crowd = await createCrowd({ behavior }, 20);
    crowd.attach();
    expect(callsEach(TransformNode.prototype, "isUsingPivotMatrix", () => crowd.meshes[0].computeWorldMatrix(true))).toBeLessThan(
        12
    );
});

test.each(["draw", "dispose"])("a queue with trails costs each a bounded number of solves to %s", async (action) => {
    const { draw, parent } = await start("a queue with trails", 1000);
    const calls = callsEach(TransformNode.prototype, "getPivotMatrix", action === "draw" ? draw : () => parent.dispose());
    expect([calls > 0, calls < 500]).toEqual([true, true]);
});

test.each([
    ["piled cards that lean back", true],
    ["piled clear sprites", false],
])("a click on %s tests each a few times", async (name, isHit) => {
    const { scene } = await start(name, 400);
    expect(callsEach(AbstractMesh.prototype, "intersects", () => scene.pick(256, 128))).toBeLessThan(10);
    expect(scene.pick(256, 128).hit).toBe(isHit);
});

test("one pick serves 3,000 meshes with thin instances, and asks a few times of each", async () => {
    const { scene, meshes } = await start("meshes with thin instances", 3000);
    const mesh = meshes[1234];
    const second = mesh.absolutePosition.add(new Vector3(0.5, 0, 0));
    let asked = 0;
    const hit = scene.pickWithRay(
        Ray.CreateNewFromTo(scene.activeCamera.position, second.scale(2).subtract(scene.activeCamera.position)),
        (each) => ++asked && each.isVisible
    );
    expect([hit.pickedMesh.name, hit.thinInstanceIndex, asked < 3 * meshes.length]).toEqual([mesh.name, 1, true]);
});

test("overlays that split instances into many draws do not walk all the instances for each", async () => {
    const { draw, scene } = await start("overlay beams of two kinds in turn", 400);
    await scene.whenReadyAsync();
    const distances = callsEach(BeamDrawing.prototype, "distanceOfVisiblePart", draw);
    let edgeReads = 0;
    for (const mesh of crowd.meshes) Object.defineProperty(mesh, "edgesRenderer", { get: () => void edgeReads++ });
    draw();
    expect([distances > 0, distances < 3, edgeReads > 0, edgeReads < 10 * 400]).toEqual([true, true, true, true]);
});

test("a label meets few labels of other groups", async () => {
    const { draw, meshes } = await start("piled labels, each in its own group", 1000);
    let met = 0;
    const { findIn } = Grid.prototype;
    const spy = jest.spyOn(Grid.prototype, "findIn").mockImplementation(function (...args) {
        const { groups } = this;
        this.groups = new Proxy(groups, { get: (_, claim) => ++met && groups[claim] });
        const obstacle = findIn.apply(this, args);
        this.groups = groups;
        return obstacle;
    });
    draw();
    spy.mockRestore();
    expect([met < 30 * 1000, meshes.every(({ behaviors }) => behaviors[0].isShown)]).toEqual([true, true]);
});

test("a set looks at its own labels alone", async () => {
    const { draw, meshes } = await start("label sets among text labels", 400);
    const readAll = () => (draw(), meshes.flatMap(({ behaviors }) => behaviors[0].shownItems ?? []));
    expect(callsEach(Texts.prototype, "isShownIn", readAll)).toBeLessThan(2);
    expect(readAll()).toHaveLength(200);
});

test("custom properties that name each other read each name of the file a few times", async () => {
    crowd = { scene: emptyScene() };
    RegisterBillboardLoader();
    let reads = 0;
    const onParsed = ({ json }) => {
        // Some tools write null for a name that is missing.
        json.scenes[0].nodes.push(json.nodes.push({ name: null }) - 1);
        for (const node of json.nodes) {
            const { name } = node;
            Object.defineProperty(node, "name", { get: () => ++reads && name });
        }
    };
    await AppendSceneAsync(fileOfProperties(300), crowd.scene, {
        pluginExtension: ".gltf",
        pluginOptions: { gltf: { onParsed } },
    });
    expect(crowd.scene.getNodeByName("member 7").behaviors[0].target.name).toBe("member 8");
    expect(reads / 300).toBeLessThan(10);
});

test("3,000 sparks, each in the space of the next, are drawn and picked", async () => {
    const { scene, meshes, draw } = await start("sparks in the space of the next", 3000);
    expect(callsEach(TransformNode.prototype, "isUsingPivotMatrix", draw)).toBeLessThan(12);
    scene.pick(256, 128);
    expect(meshes.every((mesh) => mesh.getWorldMatrix().m.every(Number.isFinite))).toBe(true);
});

test.each(["the last", "the first"])(
    "sprites that are read as each joins %s do not have the stack arranged for each",
    async (whom) => {
        const { meshes } = await start("observed sprites", 1000);
        const joinAll = () => {
            for (const [index, mesh] of meshes.slice(1).entries()) {
                mesh.behaviors[0].follows = meshes[whom === "the last" ? index : 0];
                expect(mesh.behaviors[0].frame).toBe(meshes[0].behaviors[0].frame);
            }
        };
        expect(callsEach(Layers.prototype, "followersOf", joinAll)).toBeLessThan(5);
    }
);

test("waypoints stop looking for room along an edge that is full, and all show", async () => {
    const { draw, meshes } = await start("waypoints beyond one edge", 2000);
    expect(callsEach(Grid.prototype, "findObstacle", draw)).toBeLessThan(10);
    expect(meshes.every(({ behaviors }) => behaviors[0].isShown)).toBe(true);
});

test("a pick by boxes finds the top overlay of a pile, though the ray misses its triangles", async () => {
    const { scene, meshes } = await start("piled overlays", 3);
    const ring = CreateTorus("ring", { diameter: 40, thickness: 1 }, scene);
    ring.position.z = 50;
    ring.alphaIndex = 1;
    for (const mesh of meshes) mesh.alphaIndex = 0;
    ring.addBehavior(new BillboardBehavior({ overlay: true, front: Vector3.Up(), up: Vector3.Forward() }));
    const names = [scene.pickWithBoundingInfo(256, 128), scene.pick(256, 128)].map(({ pickedMesh }) => pickedMesh.name);
    expect(names).toEqual(["ring", "member 2"]);
});

test("a pick by boxes halves a pile of overlays, and does not climb it", async () => {
    const { scene, meshes } = await start("piled overlays", 400);
    const pick = () => scene.pickWithBoundingInfo(256, 128);
    expect(callsEach(AbstractMesh.prototype, "intersects", pick)).toBeLessThan(12);
    expect(pick().pickedMesh.name).toBe(meshes.at(-1).name);
});
