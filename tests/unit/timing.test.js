// The pose is right in the frame in which something moved, whatever moved it and whatever was created first.
import { describe, expect, test } from "@jest/globals";
import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { frontOf, pointOf, stage, v, warnings } from "../support/stage.js";

/** A copy of the node's matrix as the last frame drew it, without asking for it to be computed. */
function drawn(scene, node) {
    const matrix = new Matrix();
    scene.onAfterDrawPhaseObservable.add(() => matrix.copyFrom(node.worldMatrixFromCache));
    return matrix;
}

describe.each(["camera", "cameraParent", "mesh", "parent", "target"])("when the %s is moved", (moved) => {
    test.each(["an animation", "an observer"])("by %s", (mover) => {
        const { scene, camera, plane, node } = stage();
        const parts = {
            camera,
            cameraParent: (camera.parent = node(null)),
            parent: node(null),
            target: node(null, { at: [0, 0, -5] }),
        };
        parts.mesh = plane({ target: moved === "target" ? parts.target : null }, { parent: parts.parent });
        const matrix = drawn(scene, parts.mesh);
        scene.useConstantAnimationDeltaTime = true;
        // Asking first leaves a matrix behind that Babylon would go on trusting.
        scene.onBeforeRenderObservable.add(() => parts.mesh.getAbsolutePosition());
        if (mover === "an animation") Animation.CreateAndStartAnimation("slide", parts[moved], "position.x", 60, 10, 1, 9);
        else scene.onBeforeRenderObservable.add(() => (parts[moved].position.x += 1));

        for (let frame = 0; frame < 4; frame++) {
            scene.render();
            const viewer = moved === "target" ? parts.target.position : camera.position.add(parts.cameraParent.position);
            expect(frontOf(matrix)).toBeNear(viewer.subtract(parts.mesh.position).subtract(parts.parent.position).normalize());
        }
        expect(parts[moved].position.x).toBeGreaterThan(2);
    });
});

test("camera input is faced in the same frame", () => {
    const { scene, camera, plane } = stage();
    const matrix = drawn(scene, plane());
    scene.render();
    camera.cameraDirection.set(10, 0, 0);
    scene.render();
    expect(camera.position.x).toBeGreaterThan(0);
    expect(frontOf(matrix)).toBeNear(camera.position.normalizeToNew());
});

test.each(["012", "021", "102", "120", "201", "210"])(
    "a billboard, its child and a nested billboard, created in order %s",
    (order) => {
        const { scene, plane, view } = stage();
        const made = [];
        for (const index of order) made[index] = plane(index === "1" ? null : {}, { at: index === "0" ? [0, 0, 0] : [1, 0, 0] });
        const [outer, child, inner] = made;
        child.parent = outer;
        inner.parent = child;
        const [childMatrix, innerMatrix] = [drawn(scene, child), drawn(scene, inner)];
        scene.render();
        view([10, 0, 0]);
        expect(pointOf(childMatrix)).toBeNear([0, 0, 1]);
        expect(frontOf(childMatrix)).toBeNear([1, 0, 0]);
        expect(pointOf(innerMatrix)).toBeNear([0, 0, 2]);
        expect(frontOf(innerMatrix)).toBeNear(v(10, 0, -2).normalize());
    }
);

test("the first billboard, attached inside an observer, is drawn right and repeats no observer", () => {
    const { scene, plane, view } = stage();
    const mesh = plane(null);
    const calls = [];
    scene.onBeforeRenderObservable.add(() => calls.push("attach", mesh.addBehavior(new BillboardBehavior()).name));
    scene.onBeforeRenderObservable.add(() => calls.push("next"));
    const matrix = drawn(scene, mesh);
    view([10, 0, 0]);
    expect(calls).toEqual(["attach", "plane", "next"]);
    expect(frontOf(matrix)).toBeNear([1, 0, 0]);
});

describe("targets", () => {
    test("the child of another billboard is faced where it is shown", () => {
        const { plane, node, view } = stage();
        const mesh = plane({}, { at: [-5, 0, 3] });
        GetBillboard(mesh).target = node(null, { parent: node({}), at: [3, 0, 0] });
        view([10, 0, 0]);
        expect(frontOf(mesh)).toBeNear([1, 0, 0]);
    });

    test("its own descendant is faced where it was authored, steadily", () => {
        const { scene, plane, node } = stage();
        const mesh = plane({}, { turn: [0, 90, 0] });
        const child = plane(null, { parent: node(null, { parent: mesh, scale: [2, 2, 2] }), at: [0, 0, 1] });
        GetBillboard(mesh).target = child;
        for (let frame = 0; frame < 3; frame++) {
            scene.render();
            expect(frontOf(mesh)).toBeNear([1, 0, 0]);
            expect(child.getAbsolutePosition()).toBeNear([-2, 0, 0]);
        }
    });

    test("two billboards may face each other, or each other's children", () => {
        const { scene, plane, node } = stage();
        const [left, right] = [plane({}, { at: [-2, 0, 0] }), plane({}, { at: [2, 0, 0] })];
        GetBillboard(left).target = right;
        GetBillboard(right).target = left;
        scene.render();
        expect([...frontOf(left).asArray(), ...frontOf(right).asArray()]).toBeNear([1, 0, 0, -1, 0, 0]);

        GetBillboard(left).target = node(null, { parent: right, at: [0, 0, 4] });
        GetBillboard(right).target = node(null, { parent: left, at: [0, 0, 4] });
        for (let frame = 0; frame < 3; frame++) {
            scene.render();
            expect([...frontOf(left).asArray(), ...frontOf(right).asArray()]).toBeNear([0.707, 0, 0.707, -0.707, 0, 0.707]);
        }
    });

    test("a chain of 5,000 followers does not overflow the stack", () => {
        const { node } = stage();
        let last = node(null);
        for (let index = 1; index <= 5000; index++) last = node({ target: last }, { at: [index, 0, 0] });
        expect(frontOf(last.computeWorldMatrix())).toBeNear([-1, 0, 0]);
    });

    test("a bone is faced where its mesh puts it", () => {
        const { scene, plane } = stage();
        const skin = plane(null, { at: [3, 0, 0] });
        skin.skeleton = new Skeleton("skeleton", "skeleton", scene);
        const mesh = plane({ target: new Bone("head", skin.skeleton, null, Matrix.Translation(0, 0, 4)) });
        scene.render();
        expect(frontOf(mesh)).toBeNear([0.6, 0, 0.8]);
    });

    test("a point is held by reference, and ignored with one warning while it is not finite", () => {
        const { scene, plane } = stage();
        const [point, warned] = [v(5, 0, 0), warnings()];
        const mesh = plane({ target: point });
        point.set(-5, 0, 0);
        scene.render();
        expect(frontOf(mesh)).toBeNear([-1, 0, 0]);
        point.x = NaN;
        scene.render();
        scene.render();
        expect(frontOf(mesh)).toBeNear([0, 0, -1]);
        expect(warned).toEqual([expect.stringContaining("target is not at a finite position")]);
    });
});

describe("a camera that depends on a billboard", () => {
    test("rides on a player who faces a ball", () => {
        const { scene, camera, plane, node } = stage();
        const label = plane({}, { at: [0, 0, 0] });
        const ball = node(null, { at: [-5, 0, 0] });
        camera.parent = plane({ target: ball });
        scene.render();
        expect(frontOf(label)).toBeNear([-1, 0, 0]);
        ball.position.x = 5;
        scene.render();
        expect(camera.globalPosition).toBeNear([10, 0, 0]);
        expect(frontOf(label)).toBeNear([1, 0, 0]);
    });

    test("does not spin its own parent", () => {
        const { scene, camera, plane } = stage({ at: [3, 0, -4] });
        camera.parent = plane();
        for (let frame = 0; frame < 3; frame++) scene.render();
        expect(camera.parent.getWorldMatrix()).toBeNear(Matrix.Identity());
    });

    test("may be locked on one", () => {
        const { scene, camera, plane } = stage({ at: [3, 0, -4] });
        camera.lockedTarget = plane({ facing: "viewPlane" }, { at: [3, 0, 4] });
        scene.render();
        expect(frontOf(camera.lockedTarget)).toBeNear([0, 0, -1]);
    });
});
