// Sparks and bolts: their stretch, their space, their pools, and what hangs below a node that is aimed.
import { describe, expect, test } from "@jest/globals";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import {
    BeamBehavior,
    BillboardBehavior,
    GetBehavior,
    GetBillboard,
    ImpostorBehavior,
    LabelBehavior,
    NeedsFrame,
    TextLabelBehavior,
    TrailBehavior,
} from "babylonjs-billboard-kit";
import { aim, degreesBetween, frontOf, pointOf, sizeOf, upOf, v, warnings } from "../support/stage.js";
import { headOf, piecesOf, readerOf, segmentsOf, trailStage } from "../support/trailStage.js";

const VELOCITY = { mode: "velocity" };
const lengthOf = (segments) => segments.reduce((sum, { from, to }) => sum + Vector3.Distance(from, to), 0);

/** Draws a frame in which the app does something, as a game's before-render observer does. */
function inFrame({ scene, frame }, action, seconds = 1 / 60) {
    scene.onBeforeRenderObservable.addOnce(action);
    frame(seconds);
}

describe("stretch", () => {
    test.each([20, 60, 240])("adds the same length behind the head at %i frames a second", (rate) => {
        const { plane, animate, fly } = trailStage();
        const spark = plane({ ...VELOCITY, stretch: 0.1 }, { scale: [0.2, 0.5, 1] });
        animate((time) => spark.position.set(30 * time, 0, 0));
        fly(0.2, rate);
        expect([pointOf(spark, [0, 0.5, 0]), pointOf(spark, [0, -0.5, 0])].flatMap((end) => end.asArray())).toBeNear(
            [6.25, 0, 0, 2.75, 0, 0],
            0.01
        );
        expect(sizeOf(spark)[0]).toBeNear(0.2);
    });

    test("holds while physics steps less often than the scene is drawn", () => {
        const { plane, animate, frame } = trailStage();
        const spark = plane({ ...VELOCITY, stretch: 0.1 });
        animate((time) => spark.position.set(Math.floor(60 * time + 1e-6) / 2, 0, 0));
        const lengths = Array.from({ length: 40 }, () => (frame(1 / 240), sizeOf(spark)[1]));
        expect(lengths.slice(12)).toBeNear(Array(28).fill(4), 0.01);
    });

    test("stays while the game is paused or slowed, and goes once the spark stands, with a frame asked for", () => {
        const set = trailStage();
        const { scene, frame } = set;
        const spark = set.plane({ ...VELOCITY, stretch: 0.1 });
        const lengthAt = (timeScale, speed = 30) => {
            scene.animationTimeScale = timeScale;
            for (let count = 0; count < 5; count++) inFrame(set, () => (spark.position.x += (speed * timeScale) / 60));
            return sizeOf(spark)[1];
        };
        expect([1, 0.25, 0, 1].map((timeScale) => lengthAt(timeScale))).toBeNear([4, 4, 4, 4], 0.01);
        let frames = 0;
        while (NeedsFrame(scene) && frames++ < 100) frame(1 / 60);
        expect([sizeOf(spark)[1], ...upOf(spark).asArray()]).toBeNear([1, 1, 0, 0]);
        expect(frames).toBeLessThan(4);
    });
});

describe("space", () => {
    test.each(["its child", "free"])("measures travel against a ship, for a spark that is %s", (how) => {
        const { node, plane, animate, fly, frame } = trailStage();
        const ship = node(null, { turn: [0, 0, 90], scale: [2, 2, 2] });
        const [inShip, inWorld] = [ship, null].map((space) =>
            plane({ ...VELOCITY, stretch: 0.5, space }, { parent: how === "free" ? null : ship })
        );
        let isFlying = true;
        animate((time) => {
            if (!isFlying) return;
            ship.position.z = 100 * time;
            // Along the ship's X, which is the world's Y, at 2 units of the world a second.
            for (const spark of [inShip, inWorld])
                spark.position.copyFrom(how === "free" ? v(0, 2 * time, 100 * time) : v(time, 0, 0));
        });
        fly(0.2);
        expect(upOf(inShip)).toBeNear([0, 1, 0]);
        expect(sizeOf(inShip)[1]).toBeNear((how === "free" ? 1 : 2) + 1, 0.01);
        expect(degreesBetween(upOf(inWorld), Axis.Z)).toBeLessThan(2);
        if (how === "free") return;
        // At rest in the ship, it turns with the ship.
        isFlying = false;
        ship.rotation.z = Math.PI;
        frame(1 / 60);
        expect(upOf(inShip)).toBeNear([-1, 0, 0]);
    });

    test("a ship that is flat or disposed of leaves the matrix finite", () => {
        const { node, plane, animate, fly } = trailStage();
        const ship = node(null);
        const spark = plane({ ...VELOCITY, stretch: 0.1, space: ship });
        animate((time) => (spark.position.x = time));
        fly(0.1);
        ship.scaling.setAll(0);
        fly(0.1);
        expect(upOf(spark)).toBeNear([1, 0, 0]);
        ship.dispose();
        fly(0.1);
        expect([GetBillboard(spark).space, upOf(spark).x]).toEqual([null, 1]);
    });
});

describe("a pooled bolt", () => {
    const MUZZLE = v(-3, 1, 2);
    const OPTIONS = { ...VELOCITY, stretch: 0.05, halfLife: 0.2, sizing: "distance" };

    /** A bolt that has flown along X, under a root that may be disabled instead of it. */
    function flown(options = OPTIONS) {
        const set = trailStage();
        const root = set.node(null);
        const bolt = set.plane(options, { parent: root });
        for (let frame = 0; frame < 6; frame++) inFrame(set, () => (bolt.position.x += 0.5));
        return { ...set, root, bolt };
    }

    const REUSES = {
        "disabled, moved and enabled in one frame": ({ bolt }) => {
            bolt.setEnabled(false);
            bolt.position.copyFrom(MUZZLE);
            bolt.setEnabled(true);
        },
        "disabled by its parent, and for some frames": ({ bolt, root, frame }) => {
            root.setEnabled(false);
            frame(1 / 60);
            bolt.position.copyFrom(MUZZLE);
            root.setEnabled(true);
        },
        "moved and reset": ({ bolt }) => {
            bolt.position.copyFrom(MUZZLE);
            GetBillboard(bolt).reset();
        },
    };

    test.each(Object.keys(REUSES))("equals a new one in every frame, once it is %s", (how) => {
        const set = flown();
        REUSES[how](set);
        const fresh = set.plane(OPTIONS, { at: MUZZLE.asArray() });
        for (let frame = 0; frame < 4; frame++) {
            inFrame(set, () => frame > 0 && [set.bolt, fresh].forEach(({ position }) => position.addInPlace(v(0, -0.3, 0.2))));
            expect(set.bolt.getWorldMatrix()).toBeNear(fresh.getWorldMatrix(), 1e-4);
        }
    });

    test("that is enabled first and then put at the muzzle does not point along that jump either", () => {
        const { bolt, frame } = flown(VELOCITY);
        bolt.setEnabled(false);
        frame(1 / 60);
        bolt.setEnabled(true);
        bolt.position.copyFrom(MUZZLE);
        frame(1 / 60);
        expect(upOf(bolt)).toBeNear(Axis.Y);
    });

    test("that was only hidden keeps its heading, and flies on", () => {
        const set = flown(VELOCITY);
        const { bolt, frame } = set;
        bolt.position.x += 0.5;
        bolt.setEnabled(false);
        frame(1);
        bolt.setEnabled(true);
        frame(1 / 60);
        expect(upOf(bolt)).toBeNear(Axis.X);
        bolt.setEnabled(false);
        bolt.setEnabled(true);
        inFrame(set, () => (bolt.position.z += 0.5));
        expect(upOf(bolt)).toBeNear(Axis.Z);
    });

    test.each(["in its frame", "before its frame", "while it is disabled"])(
        "that is reset %s has its heading and length at once",
        (when) => {
            const set = flown({ ...VELOCITY, stretch: 0.05 });
            const { bolt } = set;
            const fire = () => {
                bolt.setEnabled(when !== "while it is disabled");
                bolt.position.copyFrom(MUZZLE);
                GetBillboard(bolt).reset();
                bolt.setEnabled(true);
            };
            if (when === "before its frame") fire();
            inFrame(set, () => {
                if (when !== "before its frame") fire();
                bolt.position.y -= 1;
            });
            expect([...upOf(bolt).asArray(), sizeOf(bolt)[1]]).toBeNear([0, -1, 0, 4]);
        }
    );

    test("in a thin instance's slot is reset by its index, or by being beyond the count, and its neighbour is not", async () => {
        const set = trailStage();
        const { scene, engine, plane } = set;
        engine.getCaps().instancedArrays = true;
        const mesh = Object.assign(plane(VELOCITY, { size: 1 }), { thinInstanceEnablePicking: true });
        const put = (index, x, y) =>
            mesh.thinInstanceSetMatrixAt(index, Matrix.Scaling(0.1, 2, 1).setTranslationFromFloats(x, y, 0));
        mesh.thinInstanceSetBuffer("matrix", new Float32Array(48), 16, false);
        const behavior = GetBillboard(mesh);
        const reaches = (x, y) => scene.pickWithRay(new Ray(v(x, y, -10), Axis.Z)).hit;
        await scene.whenReadyAsync();
        for (const x of [0, 1, 2]) inFrame(set, () => [0, 1, 2].forEach((index) => put(index, x, 3 * index - 3)));
        mesh.thinInstanceCount = 2;
        set.frame(1 / 60);
        inFrame(set, () => {
            put(0, -3, -4);
            behavior.reset(0);
            put(0, -2.5, -3.5);
            mesh.thinInstanceCount = 3;
            put(2, -3, 3);
        });
        // Along its first step, along X as before, and upright as a new one.
        expect([reaches(-1.9, -2.9), reaches(2.9, 0), reaches(-3, 3.9), reaches(-2.1, 3)]).toEqual([true, true, true, false]);
        expect(() => behavior.reset(3)).toThrow(
            'Billboard on "plane": there is no thin instance 3 to reset; 3 turn on their own.'
        );
        const warned = warnings();
        inFrame(set, () => behavior.reset(0.5));
        expect(warned).toHaveLength(1);
    });

    test("every behaviour has reset, which the kit never calls, and a label gives up the place that it held", async () => {
        const set = trailStage();
        const { node, plane, frame, scene } = set;
        class Own extends BillboardBehavior {
            reset() {
                throw new Error("This is the app's own.");
            }
        }
        const own = node(null).addBehavior(new Own(VELOCITY));
        own.setEnabled(false);
        own.position.x = 1;
        own.setEnabled(true);
        for (const Class of [BeamBehavior, ImpostorBehavior, TrailBehavior]) expect(new Class().reset()).toBeUndefined();

        for (const create of [
            () => new LabelBehavior({ fadeTime: 0 }),
            () => new TextLabelBehavior({ text: "name", fadeTime: 0 }),
        ]) {
            const [far, near] = [create(), create()];
            plane(null, { at: [0, 0, 1] }).addBehavior(far);
            await scene.whenReadyAsync();
            frame(1);
            plane(null).addBehavior(near);
            frame(1);
            expect([far.isShown, near.isShown]).toEqual([true, false]);
            far.reset();
            frame(1 / 60);
            expect([far.isShown, near.isShown]).toEqual([false, true]);
            for (const { attachedNode } of [far, near]) attachedNode.dispose();
        }
    });
});

describe("a pooled bullet's trail", () => {
    test.each(["in its frame", "before its frame", "in the frame of its last hit"])(
        "starts at the muzzle if it is reset %s",
        (when) => {
            const set = trailStage();
            const bullet = set.node(null);
            const trail = set.flier(null, { lifetime: 5 }, bullet);
            for (let frame = 0; frame < 3; frame++) inFrame(set, () => (bullet.position.y += 1));
            const fire = () => {
                bullet.position.set(-4, 0, 0);
                bullet.setEnabled(true);
                trail.reset();
            };
            if (when === "before its frame") fire();
            inFrame(set, () => {
                if (when === "in the frame of its last hit") bullet.translate(Axis.Y, 1).setEnabled(false);
                if (when !== "before its frame") fire();
                bullet.position.x += 3;
            });
            expect(segmentsOf(trail).flatMap(({ from, to }) => [from.x, to.x])).toBeNear([-4, -1]);
            if (when !== "in the frame of its last hit") expect(segmentsOf(trail)[0].fromAge).toBeNear(1 / 60);
        }
    );

    test("of a new bullet starts at the muzzle too, and brings back nothing of the bullet that had its slot", () => {
        const set = trailStage();
        const [keeper, old] = [0, 1].map(() => set.flier((time) => [0, 60 * time, 0], { lifetime: 5, lingers: false }));
        set.fly(0.1);
        let trail;
        inFrame(set, () => {
            old.attachedNode.dispose();
            trail = set.flier(null, { lifetime: 5 });
            trail.reset();
            trail.attachedNode.position.x = 3;
        });
        expect([lengthOf(segmentsOf(trail)), lengthOf(segmentsOf(keeper))]).toBeNear([3, 7]);
    });

    test.each([
        ["in its first step", [16]],
        ["after frames of 16, 16 and 50 ms", [16, 16, 50]],
        ["after frames of 16, 16 and 200 ms", [16, 16, 200]],
    ])("reaches the hit if the bullet is disabled there %s, as if it were disposed of", (_, steps) => {
        const lengths = ["dispose", "setEnabled"].map((method) => {
            const set = trailStage();
            const bullet = set.node(null);
            const read = readerOf(set.flier(null, { lifetime: 5 }, bullet));
            set.frame(0);
            for (const [index, milliseconds] of steps.entries()) {
                const fly = () => {
                    bullet.position.x += milliseconds / 10;
                    bullet.position.y -= 0.1 * index;
                    if (index === steps.length - 1) bullet[method](false);
                };
                inFrame(set, fly, milliseconds / 1000);
            }
            return read().at(-1).to.x;
        });
        expect(lengths).toBeNear(Array(2).fill(steps.reduce((sum, step) => sum + step / 10, 0)));
    });

    test.each(["moved, then enabled", "enabled, then moved"])(
        "dies away unjoined if the bullet is %s in the frame of its hit",
        (order) => {
            const set = trailStage();
            const bullet = set.node(null);
            const trail = set.flier(null, { lifetime: 5 }, bullet);
            for (let frame = 0; frame < 3; frame++) inFrame(set, () => (bullet.position.x += 1));
            inFrame(set, () => {
                bullet.translate(Axis.X, 1).setEnabled(false);
                if (order === "enabled, then moved") bullet.setEnabled(true);
                bullet.position.set(0, 5, 0);
                bullet.setEnabled(true);
            });
            inFrame(set, () => (bullet.position.x += 1));
            expect([piecesOf(segmentsOf(trail)), lengthOf(segmentsOf(trail))]).toBeNear([2, 4]);
        }
    );
});

describe("what hangs below an aimed node", () => {
    const TAIL = v(0, 0, -2);
    const AIMS = {
        target: { target: v(40, 30, 5), front: Axis.Z },
        velocity: { ...VELOCITY, up: Axis.Z, front: Axis.Y },
    };
    const WAY = v(8, 6, 1).normalize();

    /** A rocket that flies toward (40, 30, 5), while the camera goes round. */
    function rocketOf(options) {
        const set = trailStage();
        const rocket = set.node(options);
        set.animate((time) => {
            rocket.position.copyFrom(WAY.scale(10 * time));
            aim(set.camera, [9 * Math.sin(9 * time), 3, 9 * Math.cos(9 * time)]);
        });
        return { ...set, rocket };
    }

    test.each(Object.keys(AIMS))("a trail is laid at the tail of a rocket aimed by its %s, to the end", (how) => {
        const { rocket, node, flier, fly, frame } = rocketOf({
            ...AIMS[how],
            screenOffset: { x: 50, y: 0 },
            rollWithCamera: true,
        });
        const trails = [flier(null, { offset: TAIL }, rocket), flier(null, {}, node({}, { parent: rocket, at: TAIL.asArray() }))];
        const readers = trails.map(readerOf);
        fly(0.3);
        for (const trail of trails) expect(headOf(trail)).toBeNear(WAY.scale(3 - 2));
        rocket.position.addInPlace(WAY.scale(0.2));
        rocket.dispose();
        frame(1 / 60);
        for (const read of readers) expect(read().at(-1).to).toBeNear(WAY.scale(3.2 - 2));
    });

    test.each(Object.keys(AIMS))(
        "a wing tip's trail has the authored roll of a rocket aimed by its %s, and the rocket still faces as before",
        (how) => {
            const [{ rocket, node, flier, fly }, control] = [rocketOf(AIMS[how]), rocketOf(AIMS[how])];
            const trail = flier(null, { offset: v(1, 0, 0) }, rocket);
            const twin = node(null, { at: WAY.scale(3).asArray() }).lookAt(WAY.scale(9));
            fly(0.3);
            control.fly(0.3);
            expect(headOf(trail)).toBeNear(pointOf(twin.computeWorldMatrix(true), [1, 0, 0]));
            expect(rocket.worldMatrixFromCache).toBeNear(control.rocket.computeWorldMatrix());
        }
    );

    test.each(["new", "reset"])(
        "the trail of a velocity rocket that is %s starts straight, with no swing from its axis",
        (how) => {
            const set = trailStage();
            const rocket = set.node(AIMS.velocity);
            const trail = set.flier(null, { lifetime: 5 }, set.node(null, { parent: rocket, at: TAIL.asArray() }));
            if (how === "new") set.frame(1 / 60);
            else for (const behavior of [GetBillboard(rocket), trail]) behavior.reset();
            for (let frame = 0; frame < 3; frame++) inFrame(set, () => (rocket.position.x += 1));
            expect([segmentsOf(trail)[0].from.asArray(), lengthOf(segmentsOf(trail))].flat()).toBeNear([-2, 0, 0, 3]);
        }
    );

    test("a turret that eases toward its target under a parent that faces the camera lays its trail by that aim alone", () => {
        const heads = [-10, 10].map((x) => {
            const { node, flier, fly, animate, camera } = trailStage();
            aim(camera, [x, 2, -5]);
            const target = v(9, 0, 0);
            const turret = node({ target, front: Axis.Z }, { parent: node({}), at: [0, 0, 3] });
            const trail = flier(null, { offset: v(0, 0, 2) }, turret);
            animate((time) => target.set(9, 0, 3 + 90 * time));
            fly(0.1);
            return headOf(trail).asArray();
        });
        for (const head of heads) expect(head).toBeNear([Math.SQRT2, 0, 3 + Math.SQRT2]);
    });

    test.each(Object.keys(AIMS))(
        "a child with a billboard leaves and joins a parent aimed by its %s as a plain child does",
        (how) => {
            const { rocket, node, fly } = rocketOf(AIMS[how]);
            const children = [null, { mode: "axial" }, VELOCITY].map((options) =>
                node(options, { parent: rocket, at: [0.5, 0, 2] })
            );
            const removed = node({}, { parent: rocket, at: [0, 0, 2] });
            fly(0.3);
            const [plain, ...others] = children.map((child) => child.setParent(null));
            expect(plain.position.dot(WAY)).toBeNear(5);
            for (const other of others)
                expect([...other.position.asArray(), ...other.rotation.asArray()]).toBeNear([
                    ...plain.position.asArray(),
                    ...plain.rotation.asArray(),
                ]);
            for (const child of children) expect(child.setParent(rocket).position).toBeNear([0.5, 0, 2]);
            rocket.removeChild(removed);
            expect(removed.position).toBeNear(WAY.scale(3).add(v(0, 0, 2)));
        }
    );

    test("a child leaves a parent that only faces the camera by the authored transforms", () => {
        const { node, view } = trailStage();
        const child = node({}, { parent: node({}), at: [1, 0, 0] });
        view([10, 0, 0]);
        expect(frontOf(child.parent)).toBeNear(Axis.X);
        expect(child.setParent(null).position).toBeNear([1, 0, 0]);
    });
});

test("assigning undefined unsets a beam's end, and in set it changes nothing", () => {
    const { plane, node, scene } = trailStage();
    const enemies = [node(null, { at: [0, 3, 0] })];
    const mesh = plane(null).addBehavior(new BeamBehavior({ from: v(0, 0, 0), to: enemies.pop() }));
    const beam = GetBehavior(mesh, BeamBehavior).set({ to: enemies[0] });
    scene.render();
    expect(scene.isActiveMesh(mesh)).toBe(true);
    beam.to = enemies[0];
    scene.render();
    expect([beam.to, scene.isActiveMesh(mesh)]).toEqual([null, false]);
});
