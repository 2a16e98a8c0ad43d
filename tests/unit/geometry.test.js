// Seeded random scenes, checked against a plain twin of the node and Babylon's own vector maths.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { areApart, between, direction, seeded, transform, triple } from "../support/arbitraries.js";
import { aim, along, degreesBetween, frontOf, pointOf, shearOf, sizeOf, stage, upOf, v } from "../support/stage.js";

const world = fc.record({
    rightHanded: fc.boolean(),
    parents: fc.array(transform(true), { maxLength: 3 }),
    own: transform(false),
    pivot: fc.option(triple(-1, 1), { nil: undefined }),
    eye: triple(-60, 60),
    look: triple(-3, 3),
    cameraRoll: between(-3, 3),
    front: direction,
    up: direction,
    axis: direction,
    facing: fc.constantFrom("position", "viewPlane"),
});

/** Most models have their front and up along two of their own axes, and the solver has a short road for those. */
const squareWorld = world
    .map((given) => ({
        ...given,
        front: v(1, 0, 0),
        up: v(0, 0, -1),
        axis: v(0, given.axis.y, given.axis.z),
    }))
    .filter(({ axis }) => axis.length() > 0.2);

/** Runs `check` on random scenes that hold a billboard and a twin of it with no behaviour. */
function forAll(extra, toOptions, check) {
    const propertyOf = (worlds) =>
        fc.property(worlds, extra, (given, more) => {
            const { front, up, axis, facing, eye, look } = given;
            fc.pre(areApart(front, up) && areApart(front, axis) && Math.hypot(...eye) > 10);
            const { engine, scene, camera, plane, node } = stage(given);
            aim(camera, eye, look).rotationQuaternion.multiplyInPlace(Quaternion.RotationAxis(v(0, 0, 1), given.cameraRoll));
            const parent = given.parents.reduce((above, next) => node(null, { ...next, parent: above }), null);
            const [mesh, twin] = [{ front, up, axis, facing, ...toOptions(more) }, null].map((options) =>
                plane(options, { ...given.own, parent, pivot: given.pivot })
            );
            scene.render();

            const anchor = pointOf(twin, given.pivot);
            const toViewer = v(...eye)
                .subtract(facing === "position" ? anchor : v(...look))
                .normalize();
            try {
                check({ ...given, mesh, twin, camera, anchor, toViewer }, more);
            } finally {
                engine.dispose();
            }
        });
    fc.assert(propertyOf(world), seeded(150));
    fc.assert(propertyOf(squareWorld), seeded(100));
}

const none = fc.constant(null);
const flat = (vector, axis) => Vector3.Cross(Vector3.Cross(axis, vector), axis).normalize();
const relative = (sizes, to) => sizes.map((size, index) => size / to[index]);

function expectRigid({ mesh, twin, pivot, anchor }) {
    expect(pointOf(mesh, pivot)).toBeNear(anchor, 1e-3);
    expect(shearOf(mesh)).toBeNear([0, 0, 0], 1e-4);
    expect(Math.sign(mesh.getWorldMatrix().determinant())).toBe(Math.sign(twin.getWorldMatrix().determinant()));
}

test("spherical: the front points at the viewer and up leans to the axis", () => {
    forAll(
        none,
        () => ({}),
        (given) => {
            const { mesh, twin, front, up, axis, toViewer } = given;
            fc.pre(areApart(axis, toViewer));
            expectRigid(given);
            expect(relative(sizeOf(mesh), sizeOf(twin))).toBeNear([1, 1, 1], 1e-4);
            expect(frontOf(mesh, front)).toBeNear(toViewer);
            expect(flat(upOf(mesh, up), toViewer)).toBeNear(flat(axis, toViewer));
        }
    );
});

test("cylindrical: up is the axis and the front is as near to the viewer as that allows", () => {
    forAll(
        none,
        () => ({ mode: "cylindrical" }),
        (given) => {
            const { mesh, twin, front, up, axis, toViewer } = given;
            fc.pre(areApart(axis, toViewer));
            expectRigid(given);
            expect(relative(sizeOf(mesh), sizeOf(twin))).toBeNear([1, 1, 1], 1e-4);
            expect(upOf(mesh, up)).toBeNear(axis.normalizeToNew());
            expect(flat(frontOf(mesh, front), axis)).toBeNear(flat(toViewer, axis));
        }
    );
});

test("axial: every point on the axis stays where it was authored", () => {
    forAll(
        between(-3, 3),
        () => ({ mode: "axial" }),
        (given, distance) => {
            const { mesh, twin, front, axis, pivot = [0, 0, 0], toViewer } = given;
            const worldAxis = along(twin, axis);
            fc.pre(areApart(worldAxis, toViewer));
            expectRigid(given);
            const onAxis = v(...pivot)
                .add(axis.scale(distance))
                .asArray();
            expect(pointOf(mesh, onAxis)).toBeNear(pointOf(twin, onAxis), 2e-3);
            expect(flat(frontOf(mesh, front), worldAxis)).toBeNear(flat(toViewer, worldAxis));
        }
    );
});

test("rollWithCamera and roll turn about the front and nothing else", () => {
    forAll(
        between(-3, 3),
        (roll) => ({ roll, rollWithCamera: true }),
        ({ mesh, camera, front, up, toViewer, rightHanded }, roll) => {
            fc.pre(areApart(upOf(camera), toViewer));
            // Babylon's positive turn about an axis that points at the viewer looks counter-clockwise only when right-handed.
            const turn = Quaternion.RotationAxis(toViewer, rightHanded ? roll : -roll);
            expect(frontOf(mesh, front)).toBeNear(toViewer);
            expect(flat(upOf(mesh, up), toViewer)).toBeNear(flat(upOf(camera), toViewer).applyRotationQuaternion(turn));
        }
    );
});

test("a target is faced in place of the camera", () => {
    forAll(
        triple(70, 90),
        (point) => ({ target: v(...point) }),
        ({ mesh, front, anchor }, point) => {
            expect(frontOf(mesh, front)).toBeNear(
                v(...point)
                    .subtract(anchor)
                    .normalize()
            );
        }
    );
});

test("maxTilt clamps the height of the front and keeps its bearing", () => {
    forAll(
        between(0, 1.5),
        (maxTilt) => ({ maxTilt }),
        ({ mesh, front, axis, toViewer }, maxTilt) => {
            fc.pre(areApart(axis, toViewer));
            const limit = (maxTilt * 180) / Math.PI;
            const wanted = Math.max(-limit, Math.min(limit, 90 - degreesBetween(toViewer, axis)));
            expect(90 - degreesBetween(frontOf(mesh, front), axis)).toBeNear(wanted, 0.05);
            expect(flat(frontOf(mesh, front), axis)).toBeNear(flat(toViewer, axis), 5e-3);
        }
    );
});

test("maxTurn stops the front on the way from its authored direction to the viewer", () => {
    forAll(
        between(0, 3),
        (maxTurn) => ({ maxTurn }),
        ({ mesh, twin, front, toViewer }, maxTurn) => {
            const whole = degreesBetween(frontOf(twin, front), toViewer);
            const turned = Math.min(whole, (maxTurn * 180) / Math.PI);
            expect(degreesBetween(frontOf(twin, front), frontOf(mesh, front))).toBeNear(turned, 0.05);
            expect(degreesBetween(frontOf(mesh, front), toViewer)).toBeNear(whole - turned, 0.05);
        }
    );
});

test("weight is a slerp from the authored rotation to the facing one", () => {
    const property = fc.property(
        transform(false),
        triple(10, 30),
        between(0, 1),
        fc.constantFrom("spherical", "cylindrical", "axial"),
        (own, eye, weight, mode) => {
            const { engine, plane, view } = stage();
            const meshes = [null, { mode }, { mode, weight }].map((options) => plane(options, own));
            view(eye);
            const [authored, facing, blended] = meshes.map((mesh) => mesh.absoluteRotationQuaternion.clone());
            engine.dispose();
            expect(Math.abs(Quaternion.Dot(blended, Quaternion.Slerp(authored, facing, weight)))).toBeNear(1, 1e-5);
        }
    );
    fc.assert(property, seeded(100));
});
