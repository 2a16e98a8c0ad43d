// A pose that comes from the cache is the one that a forced computation gives, after any run of changes.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { addCamera, aim, stage, v } from "../support/stage.js";
import { runs } from "../support/tables.js";

const point = fc.tuple(...Array(3).fill(fc.integer({ min: -9, max: 9 }).map((number) => number + 0.25)));
const settings = fc.oneof(
    fc.record({ mode: fc.constantFrom("spherical", "cylindrical", "axial") }),
    fc.record({ enabled: fc.boolean() }),
    fc.record({ facing: fc.constantFrom("position", "viewPlane") }),
    fc.record({ sizing: fc.constantFrom("world", "pixels") }),
    fc.record({ weight: fc.constantFrom(0.5, 1) }),
    fc.record({ maxDistance: fc.constantFrom(12, Infinity) })
);

/** Each takes the scene's parts, one of its three billboards, a point and some settings. */
const STEPS = {
    move: (_, node, at) => node.position.set(...at),
    turn: (_, node, at) => node.rotation.set(...at),
    scale: (_, node, [x]) => (node.scaling.x = x / 4),
    pivot: (_, node, at) => node.setPivotPoint(v(...at).scale(0.1)),
    moveRoot: ({ root }, _, at) => root.position.set(...at),
    reparent: ({ nodes, root }, _, [x]) => (nodes[2].parent = x > 0 ? root : nodes[0]),
    set: (_, node, __, options) => GetBillboard(node).set(options),
    editInPlace: (_, node, [x]) => (GetBillboard(node).worldOffset.x = x),
    faceTarget: ({ target }, node, [x]) => (GetBillboard(node).target = x > 0 ? target : null),
    moveTarget: ({ target }, _, at) => target.position.set(...at),
    replace: (_, node, __, options) => node.addBehavior(new BillboardBehavior(options)),
    moveCamera: ({ scene }, _, [x, y, z]) => aim(scene.activeCamera, [x, y, z - 30]),
    switchCamera: ({ scene }) => (scene.activeCamera = scene.cameras.find((camera) => camera !== scene.activeCamera)),
    read: (_, node) => node.getWorldMatrix(),
    pick: ({ scene }) => scene.pick(540, 540, undefined, false, scene.cameras[1]),
    edit: (_, node) => node.getHierarchyBoundingVectors(),
};
const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(2), point, settings);

test("each frame's cached poses are the forced ones", () => {
    const frames = fc.array(fc.array(step, { maxLength: 2 }), { minLength: 12, maxLength: 12 });
    const property = fc.property(frames, (stepsOfFrames) => {
        const { engine, scene, plane, node } = stage({ at: [3, 4, -30] });
        addCamera(scene, [25, 9, 4]);
        const root = node(null, { turn: [0, 30, 10] });
        const first = plane({}, { parent: root });
        // One has a child, one is a child, and one is a leaf, for which the cache has its shortest way.
        const nodes = [first, plane({ mode: "cylindrical" }, { parent: first, at: [1, 1, 0] }), plane({}, { at: [0, 3, 0] })];
        const parts = { scene, root, nodes, target: node(null, { at: [20, 1, 3] }) };
        for (const steps of stepsOfFrames) {
            for (const [name, index, at, options] of steps) STEPS[name](parts, nodes[index], at, options);
            scene.render();
            const cached = nodes.flatMap((each) => [...each.getWorldMatrix().m]);
            // Forcing mends the cache too, so only some frames are compared, and a wrong state has time to show.
            if (steps.length === 2) continue;
            expect(cached).toBeNear(
                nodes.flatMap((each) => [...each.computeWorldMatrix(true).m]),
                1e-4
            );
        }
        engine.dispose();
    });
    fc.assert(property, { seed: 5, numRuns: runs(150) });
});
