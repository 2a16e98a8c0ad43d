// Cards that are seen along their axis, against the outline of the solids that they stand for.
import { describe, expect, test } from "@jest/globals";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateDisc } from "@babylonjs/core/Meshes/Builders/discBuilder.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { BeamBehavior, BillboardBehavior, GetBillboard } from "babylonjs-billboard-kit";
import fc from "fast-check";
import { between, seeded, transform } from "../support/arbitraries.js";
import { aim, axesOf, place, pointOf, radians, shearOf, stage, v } from "../support/stage.js";

const ROUND = { mode: "axial", endOn: "round" };
const eyeAt = (degrees, distance, around = 0.7) =>
    v(
        Math.sin(radians(degrees)) * Math.cos(around),
        Math.cos(radians(degrees)),
        Math.sin(radians(degrees)) * Math.sin(around)
    ).scale(distance);

/** Whether the line from a point along a direction meets the sphere of diameter 1 about the origin. */
const meetsBall = (from, way) => from.cross(way).length() <= 0.5 * way.length();
/** The same for the disc of diameter 1 in the plane z = 0. */
const meetsDisc = (from, way) => from.subtract(way.scale(from.z / way.z)).length() <= 0.5;

/**
 * The share of the lines of sight that meet a card's ellipse or the solid, which meet both.
 * @param solid takes a ball of diameter 1 to the ellipsoid
 */
function overlapOf(card, solid, eye) {
    const [toCard, toSolid] = [card, solid].map((matrix) => Matrix.Invert(matrix));
    // Lines are spread evenly over a square across the view of the ball, so that a thin outline gets as many as a round one.
    const inSolid = Vector3.TransformCoordinates(eye, toSolid);
    const right = inSolid.cross(v(0.3, 0.5, 0.8)).normalize();
    const up = inSolid.cross(right).normalize();
    const inCard = Vector3.TransformCoordinates(eye, toCard);
    const solidToCard = solid.multiply(toCard);
    let [both, either] = [0, 0];
    for (let x = -0.8; x <= 0.8; x += 0.02) {
        for (let y = -0.8; y <= 0.8; y += 0.02) {
            const way = right.scale(x).addInPlace(up.scale(y)).subtractInPlace(inSolid);
            const hits = Number(meetsBall(inSolid, way)) + Number(meetsDisc(inCard, Vector3.TransformNormal(way, solidToCard)));
            both += Number(hits === 2);
            either += Number(hits > 0);
        }
    }
    return both / either;
}

describe("a rounded card", () => {
    test.each([
        [0.5, 3],
        [0.1, 6],
        [1, 1],
        [3, 1],
    ])("of %f by %f has the outline of its ellipsoid from every angle, from three half lengths away", (width, length) => {
        const { plane, view } = stage();
        const [round, thin] = [ROUND, { mode: "axial" }].map((options) => plane(options, { scale: [width, length, 1] }));
        const solid = Matrix.Scaling(width, length, width);
        for (const distance of [3, 5, 40].map((times) => (times * Math.max(width, length)) / 2)) {
            for (const degrees of [0, 0.3, 1, 2, 3, 6, 10, 20, 30, 60, 90, 130, 175, 180]) {
                const eye = eyeAt(degrees, distance);
                view(eye.asArray());
                expect([distance, degrees, overlapOf(round.getWorldMatrix(), solid, eye) >= 0.85]).toEqual([
                    distance,
                    degrees,
                    true,
                ]);
            }
            view(eyeAt(0.01, distance).asArray());
            expect(overlapOf(thin.getWorldMatrix(), solid, eyeAt(0.01, distance))).toBeLessThan(0.05);
        }
    });

    test("has that outline under any parent and pivot, in both handednesses, and is never sheared or mirrored", () => {
        const property = fc.property(
            transform(false),
            between(0, 180),
            between(-0.5, 0.5),
            fc.boolean(),
            (own, degrees, pivot, rightHanded) => {
                const { engine, node, plane, view } = stage({ rightHanded });
                const parent = node(null, { ...own, scale: [2, 2, 2] });
                const shape = { parent, scale: [0.3, 2, 0.3], pivot: [0, pivot, 0], turn: [20, 0, 50] };
                const [round, twin] = [plane(ROUND, shape), plane(null, shape)];
                const solid = twin.computeWorldMatrix(true);
                const eye = pointOf(
                    solid,
                    eyeAt(degrees, 4)
                        .divide(v(0.3, 2, 0.3))
                        .asArray()
                );
                view(eye.asArray(), pointOf(solid).asArray());
                expect(overlapOf(round.getWorldMatrix(), solid, eye)).toBeGreaterThan(0.85);
                expect(shearOf(round)).toBeNear([0, 0, 0]);
                expect(round.getWorldMatrix().determinant()).toBeGreaterThan(0);
                // The visible face of a plane looks along −Z.
                expect(axesOf(round)[2].dot(eye.subtract(pointOf(round)))).toBeLessThan(0);
                engine.dispose();
            }
        );
        fc.assert(property, seeded(40));
    });

    test("equals a thin one from the side, and with no weight or with a target", () => {
        const { plane, view } = stage();
        const shape = { scale: [0.5, 3, 1] };
        const pairs = [{}, { weight: 0 }, { target: v(4, 50, 0) }].map((more) =>
            [ROUND, { mode: "axial" }].map((options) => plane({ ...options, ...more }, shape))
        );
        view([3, 0, -8]);
        for (const [round, thin] of pairs) expect(round.getWorldMatrix()).toBeNear(thin.getWorldMatrix(), 1e-5);
        view([1, 9, 0]);
        for (const [round, thin] of pairs.slice(1)) expect(round.getWorldMatrix()).toBeNear(thin.getWorldMatrix(), 1e-5);
    });

    test("is a circle of its own width under an orthographic camera", () => {
        const { plane, view, camera } = stage();
        camera.mode = 1;
        const round = plane(ROUND, { scale: [0.5, 3, 1], at: [2, 0, 1] });
        view([0, 10, 0]);
        const [side, up] = axesOf(round);
        expect([side.length(), up.length(), side.y, up.y]).toBeNear([0.5, 0.5, 0, 0]);
    });

    test("takes its size from the meshes below a node that has none", async () => {
        const { node, plane, view } = stage();
        const root = node(ROUND);
        const [below, alone] = [
            plane(null, { parent: root, scale: [0.5, 3, 1], at: [0, 1, 0] }),
            plane(ROUND, { scale: [0.5, 3, 1], at: [0, 1, 0] }),
        ];
        await GetBillboard(root).whenReadyAsync();
        view([0.4, 9, 0.2]);
        expect(below.getWorldMatrix()).toBeNear(alone.getWorldMatrix());
    });

    test.each(["mesh", "instance", "thin instance"])("is picked end-on, as a %s, and only within its spot", async (kind) => {
        const { scene, engine, view } = stage();
        engine.getCaps().instancedArrays = true;
        const disc = CreateDisc("disc", { radius: 0.5 }, scene).addBehavior(new BillboardBehavior(ROUND));
        if (kind === "thin instance")
            Object.assign(disc, { thinInstanceEnablePicking: true }).thinInstanceAdd(Matrix.Scaling(0.5, 3, 1));
        else place(kind === "mesh" ? disc : disc.createInstance("copy"), { scale: [0.5, 3, 1] });
        if (kind === "instance") disc.isVisible = false;
        await GetBillboard(disc).whenReadyAsync();
        view([0, 10, 0]);
        const hits = [0.1, 0.22, 0.28].flatMap((aside) =>
            [v(aside, -10, 0), v(0, -10, aside)].map((way) => scene.pickWithRay(new Ray(v(0, 10, 0), way.normalize())).hit)
        );
        expect(hits).toEqual([true, true, true, true, false, false]);
    });
});

describe("a rounded beam", () => {
    function beams(from, to) {
        const set = stage({ at: [0, 0, 0] });
        aim(set.camera, [0, 0, 0], [0, 0, 1]).minZ = 0.1;
        const [round, thin] = ["round", "thin"].map((endOn) =>
            set.plane(null).addBehavior(new BeamBehavior({ from, to, width: 0.1, endOn }))
        );
        set.scene.render();
        return { ...set, round, thin };
    }
    const directionTo = (mesh, y) => pointOf(mesh, [0, y, 0]).normalize();

    test("still starts at the gun and ends at its mark, to a fifth of its width", () => {
        const [gun, mark] = [v(0.3, -0.2, 0.6), v(0, 0, 200)];
        const { round } = beams(gun, mark);
        expect(Vector3.Distance(pointOf(round, [0, -0.5, 0]), gun)).toBeLessThan(0.02);
        expect(directionTo(round, 0.5)).toBeNear(Axis.Z);
    });

    test("keeps its line as it passes the camera", () => {
        for (const behind of [1, 30, 100, 170]) {
            const { round } = beams(v(0.5, 0, -behind), v(0.5, 0, 200 - behind));
            for (const y of [-0.5, 0.5])
                expect([pointOf(round, [0, y, 0]).x, pointOf(round, [0, y, 0]).y]).toBeNear([0.5, 0], 0.01);
            expect(axesOf(round)[1].length()).toBeGreaterThan(198);
        }
    });

    test.each([0, 1, 10])("that is fired along the line of sight from %i ahead is a spot in front of the camera", (ahead) => {
        const { round } = beams(v(0, 0, ahead), v(0, 0, 100));
        const [side, up] = axesOf(round);
        const { x, y, z } = pointOf(round);
        expect([side.length(), up.length(), side.z, up.z, x, y]).toBeNear([0.1, 0.1, 0, 0, 0, 0]);
        expect(z).toBeGreaterThan(Math.max(ahead, 0.1));
        expect(z).toBeLessThan(2 * ahead + 0.5);
    });
});
