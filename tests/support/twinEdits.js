import { expect } from "@jest/globals";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { place, stage, v } from "./stage.js";

/** Everything that makes the shown transform differ from the authored one. */
export const FAR_FROM_AUTHORED = {
    sizing: "pixels",
    pixelsPerUnit: 40,
    screenOffset: new Vector2(15, 30),
    depthOffset: 0.5,
    depthBias: 0.3,
    worldOffset: v(0, 0.4, 0),
};

export const SET_UPS = {
    alone: () => ({}),
    "with a pivot": () => ({ pivot: [0.2, -0.5, 0.1] }),
    "under a turned parent": ({ node }) => ({ parent: node(null, { at: [0, 1, 0], turn: [20, 50, 0], scale: [2, 2, 2] }) }),
};

export const authoredOf = (node) =>
    [node.position, node.rotationQuaternion ?? node.rotation, node.scaling, node.getPivotPoint()].flatMap((part) =>
        part.asArray()
    );

/** Makes an edit on a billboard box from two cameras, and on its twin. It gives numbers, which must be the same for all. */
export async function expectAsOnTwin(setUp, edit) {
    const results = [];
    for (const [hasKit, eye] of [
        [false, [6, 5, -9]],
        [true, [6, 5, -9]],
        [true, [-14, 2, 8]],
    ]) {
        const set = stage();
        const box = place(CreateBox("box", {}, set.scene), {
            at: [1, 2, 0.5],
            turn: [10, 25, 5],
            scale: [1, 2, 1.5],
            ...SET_UPS[setUp](set),
        });
        if (hasKit) box.addBehavior(new BillboardBehavior(FAR_FROM_AUTHORED));
        set.view(eye);
        const numbers = await edit({ ...set, box });
        results.push([...(Array.isArray(numbers) ? numbers : []), ...authoredOf(box)]);
        set.engine.dispose();
    }
    expect(results[1]).toBeNear(results[0]);
    expect(results[2]).toBeNear(results[0]);
    return results[0];
}
