// In a file of its own, because the first engine sets the precision of every matrix.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { GetBillboard } from "babylonjs-billboard-kit";
import { between, direction, seeded } from "../support/arbitraries.js";
import { along, frontOf, pointOf, stage, upOf, v } from "../support/stage.js";

test("a billion units from the origin, the pose is as exact as near it", () => {
    const { scene, plane, view, run } = stage({ largeWorld: true });
    const far = 1e9;
    const mesh = plane({}, { at: [far, 0, far], pivot: [0.25, 0, 0] });
    const trail = plane({ mode: "velocity" }, { at: [far, 0, far] });
    view([far + 3.25, 0, far + 4], [far, 0, far]);
    expect(scene.floatingOriginMode).toBe(true);
    expect(frontOf(mesh)).toBeNear([0.6, 0, 0.8], 1e-5);
    expect(pointOf(mesh, [0.25, 0, 0])).toBeNear([far + 0.25, 0, far], 1e-5);

    trail.position.y += 0.01;
    trail.position.x += 0.01;
    run(1, 0.016);
    expect(upOf(trail)).toBeNear([0.707, 0.707, 0]);
    trail.position.set(far, -0.5, far);
    run(1, 0.016);
    trail.position.y -= 0.01;
    run(1, 0.016);
    expect(upOf(trail)).toBeNear([0, -1, 0]);
});

test("easing takes its share of a turn of any size about any hinge, to ten places", () => {
    const property = fc.property(direction, between(0, 3.1), between(0.01, 8), (hinge, angle, halfLives) => {
        const { engine, plane, run } = stage({ largeWorld: true });
        const target = v(0, 0, -10);
        const mesh = plane({ halfLife: 1, target });
        const turned = (start, by) => start.applyRotationQuaternion(Quaternion.RotationAxis(hinge.normalizeToNew(), by));
        run(1, 0.01);
        target.copyFrom(turned(target, angle));
        GetBillboard(mesh).axis = turned(Axis.Y, angle);
        run(1, halfLives);
        const made = angle * (1 - 2 ** -halfLives);
        expect(along(mesh, Axis.Z)).toBeNear(turned(Axis.Z, made), 1e-10);
        expect(along(mesh, Axis.Y)).toBeNear(turned(Axis.Y, made), 1e-10);
        engine.dispose();
    });
    fc.assert(property, seeded(200));
});

test("a pose that a dead zone holds does not drift", () => {
    const { camera, plane, run } = stage({ largeWorld: true, at: [3, 4, -10] });
    const mesh = plane({ deadZone: 0.5 });
    run(1, 0.016);
    const held = mesh.getWorldMatrix().clone();
    for (let frame = 0; frame < 3000; frame++) {
        camera.position.set(3 + 2 * Math.sin(frame), 4 + 2 * Math.cos(frame / 3), -10);
        run(1, 0.016);
    }
    expect(mesh.getWorldMatrix()).toBeNear(held, 1e-11);
});
