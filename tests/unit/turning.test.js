import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { BeamBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { between, direction, seeded, transform, triple } from "../support/arbitraries.js";
import {
    addCamera,
    aim,
    along,
    degreesBetween,
    frontOf,
    pointOf,
    radians,
    shearOf,
    sizeOf,
    stage,
    upOf,
    v,
} from "../support/stage.js";

const around = (degrees, height = 0) => [10 * Math.sin(radians(degrees)), height, -10 * Math.cos(radians(degrees))];
const bearingOf = (node) => (Math.atan2(frontOf(node).x, -frontOf(node).z) * 180) / Math.PI;

describe("halfLife", () => {
    test.each([
        [30, "plane"],
        [144, "plane"],
        [144, "node"],
    ])("halves a 90° jump in its time at %p frames a second, on a %s", (rate, kind) => {
        const set = stage();
        const subject = set[kind]({ halfLife: 0.25 });
        set.run(1, 1 / rate);
        aim(set.camera, around(90));
        const frames = Math.floor(rate / 4);
        set.run(frames, 1 / rate);
        set.run(1, 0.25 - frames / rate);
        expect(bearingOf(subject)).toBeNear(45, 0.01);
    });

    test("starts at rest on the target", () => {
        const { plane, run } = stage({ at: around(120) });
        const mesh = plane({ halfLife: 5, deadZone: 3 });
        run(1, 0.016);
        expect(bearingOf(mesh)).toBeNear(120);
    });

    test("advances once a frame, for each camera on its own, however often it is asked", () => {
        const { scene, camera, plane, run } = stage();
        const mesh = plane({ halfLife: 0.25 });
        const still = addCamera(scene, around(-90));
        scene.activeCameras = [still, camera];
        scene.onBeforeRenderObservable.add(() => [1, 2].forEach(() => mesh.computeWorldMatrix(true)));
        run(1, 0.25);
        aim(camera, around(80));
        mesh.computeWorldMatrix(true);
        scene.pick(1, 1);
        const drawn = [];
        scene.onAfterDrawPhaseObservable.add(() => drawn.push(bearingOf(mesh)));
        run(2, 0.25);
        expect(drawn).toBeNear([-90, 40, -90, 60], 0.01);
    });

    test("never lets a constrained node leave its axis, through half turns and while the axis moves", () => {
        const property = fc.property(
            fc.constantFrom("cylindrical", "axial"),
            fc.array(fc.tuple(triple(-20, 20), direction), { minLength: 3, maxLength: 6 }),
            (mode, steps) => {
                const { engine, camera, plane, run } = stage();
                const mesh = plane({ mode, halfLife: 0.1, deadZone: 0.2, maxTurn: 3 });
                for (const [eye, turn] of steps) {
                    for (const side of [1, -1]) {
                        aim(
                            camera,
                            eye.map((value) => value * side)
                        );
                        mesh.rotation.copyFrom(turn);
                        run(1, 0.03);
                        expect(upOf(mesh)).toBeNear(
                            mode === "axial" ? Axis.Y.applyRotationQuaternion(turn.toQuaternion()) : Axis.Y,
                            1e-4
                        );
                        expect([...shearOf(mesh), ...sizeOf(mesh)]).toBeNear([0, 0, 0, 1, 1, 1], 1e-4);
                    }
                }
                engine.dispose();
            }
        );
        fc.assert(property, seeded(40));
    });
});

test("deadZone holds still until the viewer is far enough off, then turns all the way", () => {
    const { camera, plane, run } = stage();
    const [snapping, easing] = [0, 0.1].map((halfLife) => plane({ deadZone: radians(20), halfLife }));
    const bearingsAt = (degrees) => {
        aim(camera, around(degrees));
        run(30, 0.1);
        return [bearingOf(snapping), bearingOf(easing)];
    };
    expect([0, 15, -19, 25, 40, 50].flatMap(bearingsAt)).toBeNear([0, 0, 0, 0, 0, 0, 25, 25, 25, 25, 50, 50], 0.1);
});

test("maxTilt 30 with the camera 60 above the horizon tilts by 30, and 0 equals cylindrical", () => {
    const { plane, view } = stage();
    const [limited, level, cylindrical] = [{ maxTilt: radians(30) }, { maxTilt: 0 }, { mode: "cylindrical" }].map((options) =>
        plane(options)
    );
    view(around(40, 10 * Math.tan(radians(60))));
    expect(90 - degreesBetween(frontOf(limited), Axis.Y)).toBeNear(30);
    expect(level.getWorldMatrix()).toBeNear(cylindrical.getWorldMatrix());
    view([0, 10, 0]);
    expect(level.getWorldMatrix()).toBeNear(cylindrical.getWorldMatrix());
});

test.each(["spherical", "cylindrical", "axial"])(
    "maxTurn holds a %s billboard within reach of its authored direction",
    (mode) => {
        const { plane, view } = stage();
        const mesh = plane({ mode, maxTurn: radians(30) }, { turn: [0, -20, 0] });
        const bearings = [40, 100, -60, 200].map((degrees) => (view(around(degrees)), bearingOf(mesh)));
        expect(bearings.slice(0, 3)).toBeNear([40, 50, -10], 0.01);
        expect(Math.abs(bearings[3] - 20)).toBeNear(30, 0.01);
    }
);

test("velocity mode stands along the axis, then along its travel, and keeps that at rest", () => {
    const { plane, node, run } = stage();
    const carrier = node(null);
    const mesh = plane({ mode: "velocity", axis: v(1, 1, 0) }, { parent: carrier });
    run(2, 0.016);
    expect(upOf(mesh)).toBeNear([0.707, 0.707, 0]);
    carrier.position.x -= 0.001;
    run(1, 0.016);
    expect([...upOf(mesh).asArray(), ...frontOf(mesh).asArray()]).toBeNear([-1, 0, 0, 0, 0, -1]);
    mesh.position.y -= 2;
    run(5, 0.016);
    expect(upOf(mesh)).toBeNear([0, -1, 0]);
});

describe("beams", () => {
    test("run from end to end at their width and face the camera, whatever the plane's own size and transform", () => {
        const property = fc.property(
            triple(-9, 9),
            triple(10, 20),
            triple(-60, -30),
            between(0.1, 2),
            transform(true),
            (start, end, eye, width, own) => {
                const { engine, plane, node, view } = stage();
                const [from, to] = [node(null), v(0, 0, 0)];
                const mesh = plane(null, { ...own, size: 3, parent: node(null, own) }).addBehavior(
                    new BeamBehavior({ from, to, width })
                );
                view(eye);
                from.position.set(...start);
                to.set(...end);
                view(eye);
                expect([-1.5, 1.5].flatMap((y) => pointOf(mesh, [0, y, 0]).asArray())).toBeNear([...start, ...end]);
                const across = along(mesh, v(3, 0, 0));
                const toEye = v(...eye)
                    .subtract(to)
                    .normalize();
                expect([across.length(), across.dot(toEye), ...shearOf(mesh)]).toBeNear([width, 0, 0, 0, 0]);
                expect(frontOf(mesh).dot(toEye)).toBeGreaterThan(0);
                engine.dispose();
            }
        );
        fc.assert(property, seeded(50));
    });

    test("stay wide when the camera is close beside one end of a long one", () => {
        const { plane, view } = stage();
        const mesh = plane(null).addBehavior(new BeamBehavior({ from: v(0, 0, 0), to: v(0, 0, 100_000), width: 0.1 }));
        view([0.2, 0, -1], [0, 0, 10]);
        expect(frontOf(mesh)).toBeNear([1, 0, 0]);
    });

    test("take a width in pixels without changing length", () => {
        const { scene, plane } = stage();
        const mesh = plane(null).addBehavior(
            new BeamBehavior({ from: v(-1, 0, 0), to: v(49, 0, 0), sizing: "pixels", pixelsPerUnit: 64 })
        );
        scene.render();
        expect(sizeOf(mesh).slice(0, 2)).toBeNear([0.501, 50]);
    });

    test("draw nothing with no length, or once an end is gone", () => {
        const { scene, plane, node } = stage();
        const to = node(null);
        const mesh = plane(null).addBehavior(new BeamBehavior({ from: v(0, 0, 0), to }));
        const shows = () => {
            scene.render();
            expect(mesh.getWorldMatrix().asArray().every(Number.isFinite)).toBe(true);
            return [scene.isActiveMesh(mesh), scene.pick(540, 538).hit];
        };
        expect(shows()).toEqual([false, false]);
        to.position.y = 2;
        expect(shows()).toEqual([true, true]);
        to.dispose();
        expect(shows()).toEqual([false, false]);
        expect(GetBillboard(mesh).to).toBeNull();
    });
});
