// The manual's recipes, run as they are printed.
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { read } from "../support/manual.js";
import { frontOf, pointOf, stage, upOf, v } from "../support/stage.js";

function follow(title, names) {
    const [, code] = read("docs/modes.md")
        .split(`### ${title}`)[1]
        .match(/```ts\n([^]*?)```/);
    const given = { BillboardBehavior, Vector3, ...names };
    new Function(...Object.keys(given), code)(...Object.values(given));
}

test("a tree on a planet stands along its radius, and turns about that", () => {
    const { plane, node, view } = stage();
    const [tree, ball] = [plane(null, { at: [4, 1, 2] }), node(null, { at: [1, -3, 2] })];
    follow("Trees on a planet", { tree, ball });
    view([9, 2, -10]);
    const [radius, toCamera] = [v(0.6, 0.8, 0), v(5, 1, -12)];
    expect(upOf(tree)).toBeNear(radius);
    expect(frontOf(tree)).toBeNear(toCamera.subtract(radius.scale(toCamera.dot(radius))).normalize());
});

test("a sprite that leans back toward a wall is lifted out of it, and looks the same", () => {
    const { plane, scene, camera, view } = stage();
    const [player, twin] = [plane(null), plane(null)];
    for (const each of [player, twin]) follow("A 2.5D sprite by a wall", { player: each });
    twin.behaviors[0].depthBias = 0;
    view([0, 10, -10]);
    const [head, unlifted] = [player, twin].map((mesh) => pointOf(mesh, [0.5, 0.5, 0]));
    const onScreen = (point) =>
        Vector3.Project(point, Matrix.Identity(), scene.getTransformMatrix(), camera.viewport).asArray().slice(0, 2);
    const wall = 0.2;
    expect([unlifted.z > wall, head.z < wall]).toEqual([true, true]);
    expect(onScreen(head)).toBeNear(onScreen(unlifted), 1e-5);
});

test("a tag stays above a rolling ball", () => {
    const { plane, node, view } = stage();
    const [label, ball] = [plane(null), node(null, { at: [2, 0, 1], turn: [130, 20, 70], scale: [3, 3, 3] })];
    follow("A tag over a rolling ball", { label, ball });
    view([0, 1.5, -10]);
    expect([...pointOf(label).asArray(), ...upOf(label).asArray()]).toBeNear([2, 1.5, 1, 0, 1, 0]);
});
