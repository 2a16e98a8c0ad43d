// In a file of its own, because the first engine sets the precision of every matrix.
import { expect, test } from "@jest/globals";
import { frontOf, pointOf, stage, upOf } from "../support/stage.js";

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
