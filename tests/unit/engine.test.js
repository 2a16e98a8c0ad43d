// The rest of Babylon sees the shown transform, and the user's authored one is never touched.
import { describe, expect, jest, test } from "@jest/globals";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import { addCamera, aim, frontOf, place, pointOf, stage, v, warnings } from "../support/stage.js";

const authoredOf = (node) =>
    JSON.stringify(
        [node.position, node.rotation, node.scaling, node.getPivotMatrix()]
            .map((part) => part.asArray())
            .concat(node.rotationQuaternion)
    );
const isActive = (mesh) => mesh.getScene().isActiveMesh(mesh);

describe.each(["Mesh", "InstancedMesh", "TransformNode"])("on a %s", (kind) => {
    const make = ({ plane, node }, transform) =>
        place(
            {
                Mesh: () => plane(null),
                InstancedMesh: () => plane(null).createInstance("instance"),
                TransformNode: () => node(null),
            }[kind](),
            transform
        );

    test("it turns without editing the node, and detaching shows the authored transform again", () => {
        const set = stage();
        const subject = make(set, { at: [1, 0, 0], turn: [10, 20, 30], scale: [1, 2, 3], pivot: [0, 0, 0] });
        const [authored, matrix] = [authoredOf(subject), subject.computeWorldMatrix(true).clone()];
        const behavior = new BillboardBehavior();
        subject.addBehavior(behavior);
        set.view([11, 0, 0]);
        expect(frontOf(subject)).toBeNear([1, 0, 0]);
        expect(subject.getClassName()).toBe(kind);
        expect(authoredOf(subject)).toBe(authored);

        behavior.enabled = false;
        expect(subject.getWorldMatrix()).toBeNear(matrix, 0);
        behavior.enabled = true;
        expect(frontOf(subject)).toBeNear([1, 0, 0]);
        subject.removeBehavior(behavior);
        expect(subject.getWorldMatrix()).toBeNear(matrix, 0);
    });

    test("computeWorldMatrix follows the camera between frames, or a camera that it is given", () => {
        const set = stage();
        const subject = make(set, {}).addBehavior(new BillboardBehavior());
        const child = set.node(null, { parent: subject, at: [0, 0, -1] });
        set.scene.render();
        aim(set.camera, [10, 0, 0]);
        expect(pointOf(child.computeWorldMatrix(true))).toBeNear([1, 0, 0]);
        subject.computeWorldMatrix(true, addCamera(set.scene, [0, 0, 10]));
        expect(frontOf(subject)).toBeNear([0, 0, 1]);
        expect(frontOf(subject.computeWorldMatrix())).toBeNear([1, 0, 0]);
        expect(v(0, 0, -1).applyRotationQuaternion(subject.absoluteRotationQuaternion)).toBeNear([1, 0, 0]);
    });
});

test("bounding boxes, rays and matrix observers see the shown transform", () => {
    const { scene, plane, view } = stage();
    const mesh = plane({}, { size: 2 });
    const seen = [];
    mesh.onAfterWorldMatrixUpdateObservable.add(() => seen.push(...frontOf(mesh.worldMatrixFromCache).asArray()));
    view([10, 0, 0]);
    expect(seen).toBeNear([1, 0, 0]);
    expect(mesh.getBoundingInfo().boundingBox.maximumWorld).toBeNear([0, 1, 1]);
    expect(scene.pickWithRay(new Ray(v(10, 0, 0.9), v(-1, 0, 0))).pickedPoint).toBeNear([0, 0, 0.9]);
    view([0, 0, -10]);
    expect(mesh.getHierarchyBoundingVectors().max).toBeNear([1, 1, 0]);
});

test("culling goes by the shown pose", () => {
    const { scene, plane } = stage();
    const cylindrical = { mode: "cylindrical", facing: "viewPlane" };
    const reachesIn = plane(cylindrical, { at: [10, 0, 0], scale: [14, 1, 1], turn: [0, 90, 0] });
    const turnsOut = plane(cylindrical, { at: [0, 10, 0], scale: [14, 1, 1], turn: [0, 0, 90] });
    const [behind, inView] = [plane({}, { at: [0, 0, -30] }), plane()];
    const farFromItsOrigin = plane(null, { at: [0, 50, 0] })
        .bakeCurrentTransformIntoVertices()
        .addBehavior(new BillboardBehavior());
    scene.render();
    expect([reachesIn, turnsOut, behind, inView, farFromItsOrigin].map(isActive)).toEqual([true, false, false, true, false]);
});

test.each([false, true])("frozen active meshes still turn, instances too (skipping evaluation: %s)", async (skip) => {
    const { engine, scene, plane, node, view } = stage();
    engine.getCaps().instancedArrays = true;
    const [mesh, source] = [plane(), plane(null)];
    source.createInstance("own").addBehavior(new BillboardBehavior());
    source.createInstance("child").parent = node({});
    await scene.whenReadyAsync();
    scene.render();
    await new Promise((resolve) => scene.freezeActiveMeshes(skip, resolve));
    scene.render();
    view([10, 0, 0]);
    expect(frontOf(mesh.worldMatrixFromCache)).toBeNear([1, 0, 0]);
    for (const slot of [1, 2])
        expect(frontOf(Matrix.FromArray(source.worldMatrixInstancedBuffer, slot * 16))).toBeNear([1, 0, 0]);
});

test.each(["its own", "the user's"])("a node frozen with %s matrix goes on turning about it, and is left with it", (whose) => {
    const { plane, view } = stage();
    const mesh = plane({}, { at: [0, 2, 0] });
    const child = plane(null, { parent: mesh, at: [0, 0, -1] });
    const given = whose === "its own" ? null : Matrix.Translation(0, 2, 0);
    view([10, 2, 0]);
    mesh.freezeWorldMatrix(given).position.x = 5;
    view([0, 2, 10]);
    expect([...frontOf(mesh).asArray(), ...pointOf(child).asArray()]).toBeNear([0, 0, 1, 0, 2, 1]);
    mesh.removeBehavior(GetBillboard(mesh));
    expect(mesh.isWorldMatrixFrozen).toBe(true);
    expect(mesh.getWorldMatrix()).toBeNear(Matrix.Translation(0, 2, 0));
    expect(pointOf(child)).toBeNear([0, 2, -1]);
    if (given) expect(mesh.getWorldMatrix()).toBe(given);

    mesh.addBehavior(new BillboardBehavior()).unfreezeWorldMatrix();
    view([5, 2, 10]);
    expect([...frontOf(mesh).asArray(), ...pointOf(mesh).asArray()]).toBeNear([0, 0, 1, 5, 2, 0]);
});

test("a billboardMode is overruled with one warning, and works again after detaching", () => {
    const { plane, node, view } = stage();
    const warned = warnings();
    const mesh = plane({ mode: "cylindrical" }, { parent: node(null, { turn: [0, 90, 0] }), at: [2, 0, 0] });
    mesh.billboardMode = Mesh.BILLBOARDMODE_ALL;
    view([0, 10, -12]);
    view([0, 10, -12], [0, 0, -2]);
    expect(mesh.getAbsolutePosition()).toBeNear([0, 0, -2]);
    expect(frontOf(mesh)).toBeNear([0, 0, -1]);
    expect(warned).toEqual([expect.stringContaining("overrules billboardMode 7")]);
    mesh.removeBehavior(GetBillboard(mesh));
    expect(frontOf(mesh)).toBeNear([0, 0.707, -0.707]);
});

test("setParent, translate and baking take nothing from the camera's pose", () => {
    const { plane, node, view } = stage();
    const [mesh, twin] = [{ sizing: "pixels", depthOffset: 1 }, null].map((options) =>
        plane(options, { at: [1, 2, 3], turn: [0, 30, 0] })
    );
    const parents = [{}, null].map((options) => node(options, { at: [4, 0, 0], turn: [0, 45, 0] }));
    view([7, 5, -3]);
    [mesh, twin].forEach((each, index) => each.setParent(parents[index]).translate(v(0, 1, 0), 1, 0));
    expect(authoredOf(mesh)).toBe(authoredOf(twin));
    view([-7, 1, 3]);
    for (const each of [mesh, twin])
        each.setParent(null)
            .translate(v(1, 0, 0), 2, 1)
            .bakeCurrentTransformIntoVertices();
    expect(mesh.getVerticesData("position")).toBeNear(twin.getVerticesData("position"));
});

test("nothing is solved for a disabled node, or while nothing moves", () => {
    const { scene, plane, view } = stage();
    const [still, disabled] = [plane(), plane({ halfLife: 1, overlay: true })];
    scene.render();
    disabled.setEnabled(false);
    const solved = jest.fn();
    for (const mesh of [still, disabled]) mesh.onAfterWorldMatrixUpdateObservable.add(() => solved(mesh === still));
    scene.render();
    view([10, 0, 0]);
    expect(solved.mock.calls).toEqual([[true]]);
});
