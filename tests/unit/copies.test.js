import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { BeamBehavior, BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { anyOptions, seeded, settingsOf, transform } from "../support/arbitraries.js";
import { frontOf, place, stage, v } from "../support/stage.js";

const kinds = {
    mesh: ({ plane }) => plane(null),
    instance: ({ plane }) => plane({ roll: 9 }).createInstance("instance"),
    node: ({ node }) => node(null),
};

const routes = {
    clone: (original) => original.clone("copy", original.parent),
    createInstance: (original) => original.createInstance("copy"),
    instantiateHierarchy: (original) => original.instantiateHierarchy(),
    "a parent's clone": (original) => original.parent.clone("root copy").getChildren()[0],
    "a parent's instantiateHierarchy": (original) => original.parent.instantiateHierarchy().getChildren()[0],
};

const cases = Object.keys(kinds).flatMap((kind) => Object.keys(routes).map((route) => [kind, route]));

test.each(cases.filter(([kind, route]) => kind !== "node" || route !== "createInstance"))(
    "a %s copied by %s has its own behaviour with equal settings",
    (kind, route) => {
        const property = fc.property(anyOptions, transform(false), (options, authored) => {
            const set = stage({ at: [3, 4, -25] });
            const original = place(kinds[kind](set), { ...authored, parent: set.node(null) }).addBehavior(
                new BillboardBehavior(options)
            );
            const before = settingsOf(GetBillboard(original));
            const copy = place(routes[route](original), authored);
            set.scene.render();
            expect(copy.behaviors).toHaveLength(1);
            expect(settingsOf(GetBillboard(copy))).toEqual(before);
            expect(copy.getWorldMatrix()).toBeNear(original.getWorldMatrix());

            GetBillboard(copy).roll = 8;
            GetBillboard(copy).screenOffset.x = 99;
            set.scene.render();
            expect(settingsOf(GetBillboard(original))).toEqual(before);
            set.engine.dispose();
        });
        fc.assert(property, seeded(10));
    }
);

test("a plain instance of a billboard has plain copies", () => {
    const { plane } = stage();
    const source = plane(null);
    const earlier = source.createInstance("earlier");
    source.addBehavior(new BillboardBehavior());
    const later = source.createInstance("later");
    later.removeBehavior(GetBillboard(later));
    const copies = [earlier, later].flatMap((instance) => [instance, instance.clone("copy"), instance.createInstance("copy")]);
    expect(copies.map(GetBillboard)).toEqual(Array(6).fill(null));
});

test("copies made while Babylon puts off attaching catch up", () => {
    const { scene, plane } = stage();
    const source = plane(null);
    const earlier = source.createInstance("earlier");
    scene.addPendingData("texture");
    source.addBehavior(new BillboardBehavior({ roll: 1 }));
    const copies = [
        source.createInstance("instance"),
        source.clone("clone"),
        source.createInstance("own").addBehavior(new BillboardBehavior({ roll: 2 })),
    ];
    scene.removePendingData("texture");
    expect([earlier, ...copies].map((node) => GetBillboard(node)?.roll)).toEqual([undefined, 1, 1, 2]);
});

describe("targets", () => {
    test.each(["clone", "instantiateHierarchy"])("inside a hierarchy follow its %s, and those outside stay", (method) => {
        const { scene, plane, node } = stage();
        const [root, outside] = [node(null), node(null)];
        const player = plane({}, { parent: root });
        const ball = node(null, { parent: root, at: [5, 0, 0] });
        GetBillboard(player).target = ball;
        plane(null, { parent: root }).addBehavior(new BeamBehavior({ from: root, to: outside }));
        const copies = [root[method](method === "clone" ? "a" : null), root[method](method === "clone" ? "b" : null)];
        for (const copy of copies) copy.getChildren()[1].position.x = -5;
        scene.render();
        for (const copy of copies) {
            const [playerCopy, ballCopy, beamCopy] = copy.getChildren();
            expect(frontOf(playerCopy)).toBeNear([-1, 0, 0]);
            expect(GetBillboard(playerCopy).target).toBe(ballCopy);
            expect(GetBillboard(beamCopy).from).toBe(copy);
            expect(GetBillboard(beamCopy).to).toBe(outside);
        }
        expect(GetBillboard(player).target).toBe(ball);
    });

    test("are kept by a node that is cloned on its own, even beside a clone of the target", () => {
        const { plane, node } = stage();
        const [root, point] = [node(null), v(1, 2, 3)];
        const ball = plane(null, { parent: root });
        const player = plane({ target: ball }, { parent: root });
        ball.clone("other ball");
        expect(GetBillboard(player.clone("other player")).target).toBe(ball);
        expect(GetBillboard(plane({ target: point }).clone("copy")).target).toBe(point);
    });
});

test.each([true, false])("a container of live billboards instantiates each node's own (as clones: %s)", (doNotInstantiate) => {
    const { scene, plane, node } = stage();
    const [source, ball] = [plane({ roll: 1 }, { name: "source" }), node(null, { name: "ball" })];
    GetBillboard(source.createInstance("aimed")).set({ roll: 2, target: ball });
    const plain = source.createInstance("plain");
    plain.removeBehavior(GetBillboard(plain));
    const container = new AssetContainer(scene);
    container.meshes.push(...scene.meshes);
    container.transformNodes.push(ball);
    container.removeAllFromScene();

    const copies = [1, 2].map(() => container.instantiateModelsToScene((name) => name, false, { doNotInstantiate }));
    for (const { rootNodes } of copies) {
        const get = (name) => rootNodes.find((copy) => copy.name === name);
        expect(["source", "aimed", "plain"].map((name) => GetBillboard(get(name))?.roll)).toEqual([1, 2, undefined]);
        expect(GetBillboard(get("aimed")).target).toBe(get("ball"));
    }
});
