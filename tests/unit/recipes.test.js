// The manual's recipes, run as they are printed.
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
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

test("a sprite that leans back into a wall has its head in front of it", () => {
    const { plane, scene, camera, view } = stage();
    const [player, wall] = [plane(null, { name: "player" }), plane(null, { name: "wall", at: [0, 0, 0.2], size: 5 })];
    follow("A 2.5D sprite by a wall", { player });
    const pickedAtHead = () => {
        view([0, 10, -10]);
        const toHead = pointOf(player, [0, 0.4, 0]).subtract(camera.position).normalize();
        return scene.pickWithRay(new Ray(camera.position, toHead));
    };
    expect(pickedAtHead().pickedMesh.name).toBe("player");
    expect(pointOf(player, [0, 0.4, 0]).z).toBeGreaterThan(wall.position.z);
    player.behaviors[0].uprightDepth = false;
    expect(pickedAtHead().pickedMesh.name).toBe("wall");
});

test("a tag stays above a rolling ball", () => {
    const { plane, node, view } = stage();
    const [label, ball] = [plane(null), node(null, { at: [2, 0, 1], turn: [130, 20, 70], scale: [3, 3, 3] })];
    follow("A tag over a rolling ball", { label, ball });
    view([0, 1.5, -10]);
    expect([...pointOf(label).asArray(), ...upOf(label).asArray()]).toBeNear([2, 1.5, 1, 0, 1, 0]);
});
