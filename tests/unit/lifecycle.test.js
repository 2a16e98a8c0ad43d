import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "@jest/globals";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { BeamBehavior, BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { addCamera, frontOf, observerCounts, stage, v } from "../support/stage.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

async function isCollected(reference) {
    for (let attempt = 0; attempt < 3; attempt++) {
        await new Promise((resolve) => setTimeout(resolve, 5));
        collectGarbage();
    }
    return reference.deref() === undefined;
}

const traces = (object) => [Object.getPrototypeOf(object), Reflect.ownKeys(object), observerCounts(object)];

test("one driver serves a scene: a hundred billboards add no more observers than one", () => {
    const { scene, plane, node } = stage();
    const target = node(null);
    const first = plane({ target });
    const counts = [scene, target].map(observerCounts);
    for (let index = 0; index < 100; index++) plane({ target });
    expect([scene, target].map(observerCounts)).toEqual(counts);
    expect(observerCounts(first)).toEqual(observerCounts(plane(null)));
});

test("detaching leaves no override, property or observer on anything", async () => {
    const { scene, plane, node } = stage();
    const [source, target] = [plane(null), node(null)];
    const instance = source.createInstance("instance");
    const child = plane(null, { parent: instance });
    await scene.whenReadyAsync();
    scene.render();
    const involved = [scene, source, target, instance, child];
    const before = involved.map(traces);
    const prototypes = [Mesh, TransformNode].map((type) => Object.getOwnPropertyDescriptors(type.prototype));

    const behaviors = [instance, source].map((each) =>
        GetBillboard(each.addBehavior(new BillboardBehavior({ target, overlay: true, maxDistance: 50 })))
    );
    scene.render();
    expect([Mesh, TransformNode].map((type) => Object.getOwnPropertyDescriptors(type.prototype))).toEqual(prototypes);
    for (const behavior of behaviors) behavior.attachedNode.removeBehavior(behavior);
    involved.map(traces).forEach(([prototype, keys, counts], index) => {
        expect(prototype).toBe(before[index][0]);
        expect(counts).toEqual(before[index][2]);
        // Babylon adds a few properties of its own as it draws.
        expect(
            keys.filter(
                (key) =>
                    !before[index][1].includes(key) &&
                    (key in prototype || /billboard|inspectable/i.test(key) || typeof involved[index][key] === "function")
            )
        ).toEqual([]);
    });
    expect(behaviors.map((behavior) => behavior.attachedNode)).toEqual([null, null]);
});

test("a user's own overrides keep working, whether made before or after attaching", () => {
    const { plane, view } = stage();
    const mesh = plane(null);
    const calls = [];
    const wrap = (method) => {
        const inner = mesh[method];
        return (mesh[method] = function (...args) {
            calls.push(method);
            return inner.apply(this, args);
        });
    };
    const earlier = wrap("clone");
    mesh.addBehavior(new BillboardBehavior());
    const later = wrap("computeWorldMatrix");
    view([10, 0, 0]);
    expect(frontOf(mesh.clone("copy"))).toBeNear([1, 0, 0]);
    expect(calls).toContain("clone");
    mesh.removeBehavior(GetBillboard(mesh));
    expect([mesh.clone, mesh.computeWorldMatrix]).toEqual([earlier, later]);
    expect(frontOf(mesh.computeWorldMatrix(true))).toBeNear([0, 0, -1]);
});

describe("disposing", () => {
    test("the target unsets it", () => {
        const { scene, plane, node } = stage();
        const target = node(null, { at: [5, 0, 0] });
        const meshes = [plane({ target }), plane({ target })];
        const unattached = new BillboardBehavior({ target });
        scene.render();
        target.dispose();
        meshes.push(plane(null).addBehavior(unattached));
        for (const mesh of meshes) {
            expect(GetBillboard(mesh).target).toBeNull();
            expect(frontOf(mesh)).toBeNear([0, 0, -1]);
        }
    });

    test("the scene detaches everything", () => {
        const { scene, plane } = stage();
        const outside = plane();
        scene.removeMesh(outside);
        const behaviors = [plane(), outside].map(GetBillboard);
        scene.dispose();
        expect(behaviors.map((behavior) => behavior.attachedNode)).toEqual([null, null]);
    });

    test.each(["node", "target", "camera"])("the %s lets it be collected while other billboards live on", async (kind) => {
        const { scene, camera, node } = stage();
        const survivor = node({ halfLife: 1 });
        const reference = (() => {
            const doomed =
                kind === "camera"
                    ? (scene.activeCamera = addCamera(scene, [5, 0, 0]))
                    : node(kind === "node" ? { halfLife: 1, overlay: true } : null);
            if (kind === "target") GetBillboard(survivor).target = doomed;
            scene.render();
            doomed.dispose();
            return new WeakRef(doomed);
        })();
        scene.activeCamera = camera;
        scene.render();
        // Babylon's observables remember the last thing that they announced.
        node(null).dispose();
        expect(await isCollected(reference)).toBe(true);
    });
});

describe("one billboard for a node, one node for a behaviour", () => {
    test("adding another replaces it", () => {
        const { scene, plane } = stage();
        const mesh = plane({ roll: 1 });
        const [first, second] = [GetBillboard(mesh), new BeamBehavior({ from: v(0, 0, 0), to: v(0, 1, 0) })];
        mesh.addBehavior(second);
        scene.render();
        expect(mesh.behaviors).toEqual([second]);
        expect([first.attachedNode, GetBillboard(mesh), mesh.getBehaviorByName("Beam")]).toEqual([null, second, second]);
    });

    test.each([false, true])("adding it to a second node throws and changes nothing (scene loading: %s)", (loading) => {
        const { scene, plane } = stage();
        if (loading) scene.addPendingData("texture");
        const [first, second] = [plane({}, { name: "first" }), plane({ roll: 1 })];
        const behavior = GetBillboard(first);
        expect(() => second.addBehavior(behavior)).toThrow(/cannot be on two nodes; create one for each/);
        scene.removePendingData("texture");
        expect(behavior.attachedNode).toBe(first);
        expect(GetBillboard(second).roll).toBe(1);

        first.removeBehavior(behavior);
        second.addBehavior(behavior);
        expect(behavior.attachedNode).toBe(second);
    });

    test("a camera is refused, and the behaviour stays usable", () => {
        const { camera, plane } = stage();
        const behavior = new BillboardBehavior();
        expect(() => camera.addBehavior(behavior)).toThrow('Billboard on "camera": a FreeCamera cannot be turned');
        expect(GetBillboard(plane(null).addBehavior(behavior))).toBe(behavior);
    });

    test("while the scene loads, the last one added wins, and disposing is safe", () => {
        const { scene, plane } = stage();
        scene.addPendingData("texture");
        const mesh = plane({ roll: 1 }).addBehavior(new BillboardBehavior({ roll: 2 }));
        plane().dispose();
        expect(GetBillboard(mesh).roll).toBe(2);
        scene.removePendingData("texture");
        expect(mesh.behaviors.map((behavior) => [behavior.roll, behavior.attachedNode === mesh])).toEqual([[2, true]]);
    });
});
