// What a trail lays, against the geometry of the path that its node took.
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { between, direction, seeded, transform, triple } from "../support/arbitraries.js";
import { along, place, pointOf, v } from "../support/stage.js";
import { headOf, piecesOf, pointAtAge, segmentsOf, trailStage } from "../support/trailStage.js";

const circles = fc
    .record({ centre: triple(-9, 9), radius: between(1, 9), speed: between(1, 9), turn: triple(-3, 3) })
    .map(({ centre, radius, speed, turn }) => {
        const plane = Matrix.RotationYawPitchRoll(...turn).setTranslation(v(...centre));
        const path = (time) => pointOf(plane, [radius * Math.cos(speed * time), radius * Math.sin(speed * time), 0]).asArray();
        return { centre: v(...centre), radius, speed, path };
    });
const line = (time) => [10 * time, 0, 0];

function check(runs, ...args) {
    const body = args.pop();
    const inStage = (...values) => {
        const set = trailStage();
        body(set, ...values);
        set.engine.dispose();
    };
    fc.assert(fc.property(...args, inStage), seeded(runs));
}

describe.each([20, 60, 240])("at %i frames a second", (rate) => {
    test("each age of the ribbon is where the node was that long ago, and a circle has no corners", () => {
        check(8, circles, between(0.2, 0.8), ({ flier, fly }, { path, radius }, lifetime) => {
            const trail = flier(path, { lifetime, width: 0.3 });
            fly(1, rate);
            const segments = segmentsOf(trail);
            expect(piecesOf(segments)).toBe(1);
            for (let share = 0; share <= 1; share += 1 / 16)
                expect(pointAtAge(segments, share * lifetime)).toBeNear(path(1 - share * lifetime), radius / 250);
            const headings = segments.map(({ from, to }) => to.subtract(from).normalize());
            const cosines = headings.slice(1).map((heading, index) => heading.dot(headings[index]));
            expect(Math.min(...cosines)).toBeGreaterThan(Math.cos(0.13));
        });
    });

    test("a bounce stays a corner", () => {
        check(6, direction, direction, ({ flier, fly }, first, second) => {
            const path = (time) => (time < 0.5 ? first : second).scale(10 * (time - 0.5)).asArray();
            const trail = flier(path, { lifetime: 0.9, width: 0.1 });
            fly(1, rate);
            const segments = segmentsOf(trail);
            for (let age = 0; age < 0.9; age += 0.0125) expect(pointAtAge(segments, age)).toBeNear(path(1 - age), 0.01);
        });
    });

    test("a sword's edge sweeps an arc", () => {
        const { flier, fly, animate } = trailStage();
        const trail = flier(null, { lifetime: 0.3, width: 2, offset: v(2, 0, 0), across: v(5, 0, 0) });
        animate((time) => (trail.attachedNode.rotation.z = 10 * time));
        fly(0.5, rate);
        const segments = segmentsOf(trail);
        expect(segments.length).toBeGreaterThan(15);
        for (const { to, atEnd, toAge } of segments) {
            const angle = 10 * (0.5 - toAge);
            expect(to.add(atEnd)).toBeNear([3 * Math.cos(angle), 3 * Math.sin(angle), 0], 0.015);
        }
    });
});

test("a bounce in the second frame stays a corner too", () => {
    const { flier, fly } = trailStage();
    const path = (time) => [100 * time, Math.abs(100 * time - 5), 0];
    const trail = flier(path);
    fly(0.15, 20);
    for (let age = 0; age < 0.15; age += 0.0125) expect(pointAtAge(segmentsOf(trail), age)).toBeNear(path(0.15 - age), 0.01);
});

test("each segment knows its neighbours, and the ends have none", () => {
    check(6, circles, ({ flier, fly }, { path }) => {
        const trail = flier(path, { lifetime: 2 });
        fly(0.5, 30);
        const segments = segmentsOf(trail);
        const steps = [Vector3.Zero(), ...segments.map(({ from, to }) => to.subtract(from)), Vector3.Zero()];
        segments.forEach(({ atStart, atEnd }, index) => {
            expect(atStart).toBeNear(steps[index]);
            expect(atEnd).toBeNear(steps[index + 2]);
        });
    });
});

test("a long frame leaves no spike, whether the node makes up for it or not", () => {
    check(20, circles, between(0.2, 3), fc.boolean(), ({ flier, fly, frame }, { path, centre, radius }, stall, makesUp) => {
        const trail = flier((time) => path(makesUp || time < 0.3 ? time : time - stall + 1 / 60), { lifetime: 4, width: 0.1 });
        fly(0.25);
        frame(stall);
        fly(0.25);
        const reach = Math.max(...segmentsOf(trail).map(({ to }) => Vector3.Distance(to, centre)));
        expect(reach).toBeNear(radius, radius / 20);
    });
});

test("a node at rest lays nothing, its trail dies, and setting off again starts from that moment", () => {
    const { flier, fly } = trailStage();
    const trail = flier((time) => line(Math.min(time, 0.25) + Math.max(time - 1, 0)));
    fly(0.25);
    const laid = segmentsOf(trail).length;
    fly(0.2);
    expect(segmentsOf(trail).length).toBe(laid);
    fly(0.55);
    expect(segmentsOf(trail)).toEqual([]);
    fly(0.1);
    const [first] = segmentsOf(trail);
    expect([first.from.x, first.fromAge]).toBeNear([2.5, 0.1]);
});

test("a long lifetime thins the points to 256, and keeps the whole path", () => {
    const { flier, fly } = trailStage();
    const path = (time) => [50 * Math.cos(time / 4), 50 * Math.sin(time / 4), 0];
    const trail = flier(path, { lifetime: 10 });
    fly(12, 120);
    const segments = segmentsOf(trail);
    expect([segments.length > 128, segments.length <= 258]).toEqual([true, true]);
    for (let age = 0; age <= 10; age++) expect(pointAtAge(segments, age)).toBeNear(path(12 - age), 0.01);
});

test("a skid mark that lasts ten minutes keeps its curve, with no more than 8,192 points in that time", () => {
    const { flier, fly } = trailStage();
    const path = (time) => [4 * Math.cos(time), 4 * Math.sin(time), 0];
    const trail = flier(path, { lifetime: 600, width: 0.1 });
    fly(3);
    const segments = segmentsOf(trail);
    expect(segments.length).toBeLessThanOrEqual((8192 * 3) / 600);
    for (const age of [0.5, 1.5, 2.5]) expect(pointAtAge(segments, age)).toBeNear(path(3 - age), 0.01);
});

test("trails of any lifetimes that come and go never disturb each other", () => {
    const lives = fc.array(fc.record({ lifetime: between(0.05, 2), born: between(0, 2), span: between(0.1, 4) }), {
        minLength: 20,
        maxLength: 40,
    });
    check(4, lives, ({ flier, frame }, plans) => {
        const alive = new Map();
        for (let count = 1; count <= 150; count++) {
            const now = count / 30;
            plans.forEach((plan, row) => {
                const isDue = now >= plan.born && now < plan.born + plan.span;
                const path = (time) => [10 * time, row, 0];
                if (isDue && !alive.has(row)) alive.set(row, { trail: flier(path, { lifetime: plan.lifetime }), since: now });
                if (!isDue) alive.get(row)?.trail.attachedNode.dispose();
                if (!isDue) alive.delete(row);
            });
            frame(1 / 30);
            for (const [row, { trail, since }] of count % 10 === 0 ? alive : []) {
                const segments = segmentsOf(trail);
                const oldest = Math.min(now - since, trail.lifetime - 1e-3);
                expect([piecesOf(segments), segments.filter(({ to }) => to.y !== row)]).toEqual([Number(oldest > 0), []]);
                if (oldest > 0) expect(pointAtAge(segments, oldest)).toBeNear([10 * (now - oldest), row, 0], 0.01);
            }
        }
    });
});

test("after hours, and far from the origin, it is as exact", () => {
    const { flier, fly, frame } = trailStage({ largeWorld: true });
    const path = (time) => [1e9 + Math.cos(5 * time), -3e8 + Math.sin(5 * time), 0];
    const trail = flier(path, { width: 0.1 });
    fly(0.1);
    frame(1e5);
    // The times are counted afresh on the way.
    frame(255.7);
    fly(0.6);
    for (const age of [0, 0.2, 0.45]) expect(pointAtAge(segmentsOf(trail), age)).toBeNear(path(100_256.4 - age), 2e-3);
});

describe("the head is at the node in the same frame", () => {
    test("through any parents, with an offset and a direction", () => {
        check(15, transform(true), transform(true), triple(-2, 2), direction, (set, above, own, offset, across) => {
            const [parent, twinParent] = [set.node(null), set.node(null)];
            const twin = set.node(null, { ...own, parent: place(twinParent, above) });
            const trail = set.flier(null, { offset: v(...offset), across }, set.plane(null, { ...own, parent }));
            parent.position.x = 40;
            set.fly(0.05);
            set.scene.onBeforeRenderObservable.add(() => place(parent, above));
            set.frame(0.02);
            twin.computeWorldMatrix(true);
            expect(headOf(trail)).toBeNear(pointOf(twin, offset));
            expect(segmentsOf(trail).at(-1).atEnd).toBeNear(along(twin, across).normalize());
        });
    });

    test("on a bone, and on a camera", () => {
        const { scene, camera, flier, fly, animate, plane, node } = trailStage();
        const body = Object.assign(plane(null, { at: [0, 5, 0] }), { skeleton: new Skeleton("body", "body", scene) });
        const hand = new Bone("hand", body.skeleton, null, Matrix.Identity());
        const [sword, torch] = [flier(), flier(null, {}, node(null, { parent: camera, at: [0, 0, 2] }))];
        sword.attachedNode.attachToBone(hand, body);
        animate((time) => {
            hand.position = v(...line(time));
            camera.position.x = time;
        });
        fly(0.2);
        expect(headOf(sword)).toBeNear([2, 5, 0]);
        expect(headOf(torch)).toBeNear([0.2, 0, -8]);
    });

    test("by the authored transform, so a camera that goes round a billboard lays nothing", () => {
        const { camera, flier, fly, animate, plane, node } = trailStage();
        const sign = plane(null, { turn: [0, 0, 90] }).addBehavior(new BillboardBehavior());
        const trails = [flier(null, { offset: v(1, 0, 0) }, sign), flier(null, {}, node(null, { parent: sign, at: [1, 0, 0] }))];
        animate((time) => (camera.position.x = 50 * time));
        fly(0.2);
        expect(trails.map(segmentsOf)).toEqual([[], []]);
        sign.position.x = 3;
        fly(0.02);
        for (const trail of trails) expect(headOf(trail)).toBeNear([3, 1, 0]);
    });
});

test("a space carries the points, and a node that only rides in it lays nothing", () => {
    check(8, transform(true), ({ flier, fly, animate, node }, pose) => {
        const train = node(null);
        const walker = flier(line, { space: train }, node(null, { parent: train }));
        const sitter = flier(null, { space: train }, node(null, { parent: train, at: [1, 2, 3] }));
        animate((time) => (place(train, pose).position.z += 20 * time));
        fly(0.4);
        for (const age of [0, 0.15, 0.4]) expect(pointAtAge(segmentsOf(walker), age)).toBeNear(pointOf(train, line(0.4 - age)));
        expect(segmentsOf(sitter)).toEqual([]);
    });
});

test.each([NaN, Infinity, 1e300])("a position of %s breaks the trail there, and harms no other", (bad) => {
    const { flier, fly } = trailStage();
    const [broken, other] = [flier((time) => (Math.abs(time - 0.2) < 0.01 ? [bad, 0, 0] : line(time))), flier(line)];
    fly(0.4);
    expect([broken, other].map((trail) => piecesOf(segmentsOf(trail)))).toEqual([2, 1]);
    expect(broken._liveTrail.placed.batch.segments.data.every(Number.isFinite)).toBe(true);
    const { minimumWorld, maximumWorld } = other.mesh.getBoundingInfo().boundingBox;
    expect([...minimumWorld.asArray(), ...maximumWorld.asArray()]).toBeNear([-0.5, -0.5, -0.5, 4.5, 0.5, 0.5], 0.11);
});
