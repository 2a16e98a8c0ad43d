// Edits never see the camera. Gizmos and drags with a real pointer are in tests/browser/app.test.js.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import "@babylonjs/core/Collisions/collisionCoordinator.js";
import { Axis, Space } from "@babylonjs/core/Maths/math.axis.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import { PhysicsMotionType, PhysicsPrestepType, PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import "@babylonjs/core/Physics/v2/physicsEngineComponent.js";
import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import HavokPhysics from "@babylonjs/havok";
import { GetBillboard } from "babylonjs-billboard-kit";
import { frontOf, place, sizeOf, stage, v } from "../support/stage.js";
import { authoredOf, expectAsOnTwin, SET_UPS } from "../support/twinEdits.js";

/** Within a frame, Babylon does not notice by itself that a plain node has changed. */
const fresh = (node) => (node.computeWorldMatrix(true), node);

const edits = {
    "getAbsolutePosition, and setting it again": ({ box }) =>
        fresh(box.setAbsolutePosition(box.getAbsolutePosition())).absolutePosition.asArray(),
    setAbsolutePosition: ({ box }) => box.setAbsolutePosition(v(3, 1, 2)),
    absoluteScaling: ({ box }) => box.absoluteScaling.asArray(),
    "translate in the world": ({ box }) => box.translate(Axis.X, 2, Space.WORLD),
    "translate locally": ({ box }) => box.translate(Axis.X, 2, Space.LOCAL).locallyTranslate(v(1, 2, 3)),
    setPositionWithLocalVector: ({ box }) =>
        box
            .setPositionWithLocalVector(v(1, 2, 3))
            .getPositionExpressedInLocalSpace()
            .asArray(),
    "rotate in the world": ({ box }) => box.rotate(v(0, 1, 0), 1, Space.WORLD).rotateAround(v(1, 0, 0), v(0, 0, 1), 1),
    "lookAt in the world": ({ box }) => box.lookAt(v(5, 5, 5), 0, 0, 0, Space.WORLD),
    movePOV: ({ box }) => box.movePOV(1, 2, 3).rotatePOV(0.1, 0.2, 0.3),
    "setPivotPoint in the world": ({ box }) =>
        fresh(box.setPivotPoint(v(1, 1, 1), Space.WORLD))
            .getAbsolutePivotPoint()
            .asArray(),
    setParent: ({ box, node }) => box.setParent(node(null, { at: [4, 0, 0], turn: [0, 40, 0] })),
    "setParent to another billboard": ({ box, node }) =>
        box.setParent(node(GetBillboard(box) && { sizing: "pixels" }, { at: [4, 0, 0] })),
    "addChild and removeChild": ({ box, plane, view }) => {
        const child = plane(null, { at: [3, 3, 3] });
        box.addChild(child);
        const inside = authoredOf(child);
        view([0, 9, 9]);
        box.removeChild(child);
        return [...inside, ...authoredOf(child)];
    },
    normalizeToUnitCube: ({ box }) => box.normalizeToUnitCube(),
    getHierarchyBoundingVectors: ({ box }) =>
        Object.values(box.getHierarchyBoundingVectors()).flatMap((corner) => corner.asArray()),
    bakeCurrentTransformIntoVertices: ({ box }) => [...box.bakeCurrentTransformIntoVertices().getVerticesData("position")],
    freezeWorldMatrix: ({ box, view }) => {
        box.freezeWorldMatrix();
        view([0, 9, 9]);
        box.behaviors.forEach((behavior) => box.removeBehavior(behavior));
        return [...box.getWorldMatrix().asArray()];
    },
    "moving it with collisions": ({ box, scene }) => {
        Object.assign(place(CreateBox("wall", { size: 10 }, scene), { at: [10, 0, 0] }), {
            checkCollisions: true,
        }).computeWorldMatrix();
        box.moveWithCollisions(v(8, 0, 0));
    },
    "colliding with it": ({ box, plane }) => {
        const walker = plane(null, {
            at: box
                .getAbsolutePosition()
                .subtract(v(6, 0, 0))
                .asArray(),
        });
        box.checkCollisions = true;
        const unhindered = walker.position.add(v(6, 0, 0));
        fresh(walker).moveWithCollisions(v(6, 0, 0));
        expect(walker.position).not.toBeNear(unhindered, 0.1);
        return walker.position.asArray();
    },
};

describe.each(Object.keys(SET_UPS))("on a billboard %s", (setUp) => {
    test.each(Object.keys(edits))("%s gives what it gives on a twin", async (name) => {
        expect((await expectAsOnTwin(setUp, edits[name])).every(Number.isFinite)).toBe(true);
    });
});

test("the pose is back as soon as an edit ends, even for those who do not ask for it", () => {
    const { plane, view } = stage();
    const mesh = plane({ sizing: "distance", referenceDistance: 5 });
    const child = plane(null, { parent: mesh });
    view([10, 0, 0]);
    mesh.getHierarchyBoundingVectors();
    expect([...frontOf(child.worldMatrixFromCache).asArray(), ...mesh.absoluteScaling.asArray()]).toBeNear([1, 0, 0, 1, 1, 1]);
    expect(sizeOf(mesh.worldMatrixFromCache)).toBeNear([2, 2, 2]);
    expect(v(0, 0, -1).applyRotationQuaternion(mesh.absoluteRotationQuaternion)).toBeNear([1, 0, 0]);
});

describe("with Havok", () => {
    let havok;
    beforeAll(async () => {
        const wasmBinary = readFileSync(
            new URL("../../node_modules/@babylonjs/havok/lib/esm/HavokPhysics.wasm", import.meta.url)
        );
        havok = await HavokPhysics({ wasmBinary });
    });

    /** Where rays along each axis meet the body. */
    const outlineOf = (scene, centre) =>
        [Axis.X, Axis.Y, Axis.Z].flatMap((axis) => {
            const { hasHit, hitPointWorld } = scene.getPhysicsEngine().raycast(centre.add(axis.scale(20)), centre);
            expect(hasHit).toBe(true);
            return hitPointWorld.asArray();
        });

    describe.each(Object.keys(SET_UPS))("a billboard %s", (setUp) => {
        test.each(["BOX", "MESH", "CONVEX_HULL"])("gets the %s body of its twin, and falls like it", (shape) =>
            expectAsOnTwin(setUp, ({ scene, box, run }) => {
                scene.enablePhysics(v(0, -10, 0), new HavokPlugin(false, havok));
                const { body } = new PhysicsAggregate(box, PhysicsShapeType[shape], { mass: 1 });
                run(1, 1 / 60);
                const outline = outlineOf(scene, box.getAbsolutePosition());
                body.setAngularVelocity(v(1, 2, 0));
                run(10, 1 / 60);
                return outline;
            })
        );

        test.each(["TELEPORT", "ACTION"])("moves its body as its twin does, by %s", (prestep) =>
            expectAsOnTwin(setUp, ({ scene, box, run }) => {
                scene.enablePhysics(v(0, 0, 0), new HavokPlugin(false, havok));
                const { body } = new PhysicsAggregate(box, PhysicsShapeType.BOX, { mass: 1 });
                body.setMotionType(PhysicsMotionType.ANIMATED);
                body.setPrestepType(PhysicsPrestepType[prestep]);
                box.position.x += 0.2;
                fresh(box);
                run(3, 1 / 60);
                return outlineOf(scene, box.getAbsolutePosition());
            })
        );
    });
});
