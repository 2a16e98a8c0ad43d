import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Matrix, Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import { GetBillboard } from "babylonjs-billboard-kit";
import { between, seeded, triple } from "../support/arbitraries.js";
import { save, savedNode } from "../support/files.js";
import { frontOf, pointOf, sizeOf, stage } from "../support/stage.js";

const orthographic = { mode: Camera.ORTHOGRAPHIC_CAMERA, orthoTop: 5, orthoBottom: -5, orthoLeft: -5, orthoRight: 5 };
const pixels64 = { sizing: "pixels", pixelsPerUnit: 64 };

test.each([
    [{ fov: 0.8 }, 0.501],
    [{ fov: 1.2 }, 0.811],
    [orthographic, 0.593],
])("64 pixels of 1080 at depth 10 with %j are %p units", (lens, size) => {
    const { scene, camera, plane } = stage();
    const mesh = plane(pixels64);
    scene.render();
    Object.assign(camera, lens);
    scene.render();
    expect(sizeOf(mesh)).toBeNear([size, size, size]);
});

test("pixel sizes and offsets match Babylon's own projection, for any lens and viewport", () => {
    const lens = fc.oneof(fc.record({ fov: between(0.3, 2), fovMode: fc.constantFrom(0, 1) }), fc.constant(orthographic));
    const property = fc.property(
        lens,
        triple(-2, 2),
        triple(10, 30),
        triple(-40, 40),
        between(0.3, 1),
        fc.boolean(),
        (settings, at, eye, [right, up, depth], width, rightHanded) => {
            const { engine, scene, camera, plane, view } = stage({ rightHanded });
            Object.assign(camera, settings, { viewport: new Viewport(0, 0, width, 0.5) });
            const mesh = plane(
                {
                    ...pixels64,
                    facing: "viewPlane",
                    rollWithCamera: true,
                    screenOffset: new Vector2(right, up),
                    depthOffset: depth / 10,
                },
                { at, scale: [1, 2, 1] }
            );
            view(eye);
            const onScreen = (point) =>
                Vector3.Project(point, Matrix.IdentityReadOnly, scene.getTransformMatrix(), camera.viewport.toGlobal(1080, 1080));
            const moved = onScreen(pointOf(mesh)).subtract(onScreen(new Vector3(...at)));
            expect([moved.x, -moved.y]).toBeNear([right, up], 0.05);
            expect(onScreen(pointOf(mesh, [0, -0.5, 0])).y - onScreen(pointOf(mesh, [0, 0.5, 0])).y).toBeNear(128, 0.05);
            engine.dispose();
        }
    );
    fc.assert(property, seeded(80));
});

test("a 64-pixel plane at depth 50 is hit 30 pixels from its centre and missed at 34", () => {
    const { scene, plane } = stage();
    plane(pixels64, { at: [0, 0, 40] });
    scene.render();
    expect([30, 34].map((offset) => scene.pick(540 + offset, 540).hit)).toEqual([true, false]);
});

test("culling goes by the sized and shifted plane", () => {
    const { scene, plane } = stage();
    const at = [450, 0, 990];
    const meshes = [
        plane({ sizing: "pixels", pixelsPerUnit: 200 }, { at }),
        plane({ screenOffset: new Vector2(-200, 0) }, { at }),
        plane({}, { at }),
        plane({ screenOffset: new Vector2(900, 0) }),
    ];
    scene.render();
    expect(meshes.map((mesh) => scene.isActiveMesh(mesh))).toEqual([true, true, false, false]);
});

describe("sizing by distance", () => {
    test("scales by view depth over referenceDistance, within the limits", () => {
        const { scene, plane } = stage();
        const options = { sizing: "distance", referenceDistance: 5 };
        const meshes = [
            plane(options, { at: [3, 0, 0] }),
            plane({ ...options, maxScale: 1.5 }),
            plane({ ...options, minScale: 3 }),
        ];
        scene.render();
        expect(meshes.map((mesh) => sizeOf(mesh)[0])).toBeNear([2, 1.5, 3]);
    });

    test("takes the depth when first drawn, and again on returning to the scene", () => {
        const { scene, plane, view } = stage({ at: [0, 0, -3] });
        const mesh = plane({ sizing: "distance" });
        mesh.computeWorldMatrix(true);
        view([0, 0, -2], [9, 0, -1]);
        mesh.isVisible = false;
        view([0, 0, -4]);
        mesh.isVisible = true;
        view([0, 0, -10]);
        view([0, 0, -30]);
        expect(sizeOf(mesh)).toBeNear([3, 3, 3]);
        expect(GetBillboard(mesh).referenceDistance).toBeNull();

        scene.removeMesh(mesh);
        scene.addMesh(mesh);
        scene.render();
        view([0, 0, -15]);
        expect(sizeOf(mesh)).toBeNear([0.5, 0.5, 0.5]);
    });

    test.each([pixels64, { sizing: "distance" }, { sizing: "distance", referenceDistance: 5, depthOffset: 3 }])(
        "%j stays positive and finite at and behind the camera",
        (options) => {
            const { scene, plane } = stage();
            const meshes = [-10, -20].map((z) => plane(options, { at: [0, 0, z] }));
            scene.render();
            for (const mesh of meshes) {
                expect(mesh.getWorldMatrix().determinant()).toBeGreaterThan(0);
                expect(sizeOf(mesh)[0]).toBeLessThanOrEqual(1);
            }
        }
    );
});

test("depthOffset slides along the line of sight, and stops short of the near plane", () => {
    const { scene, plane } = stage();
    const [near, tooNear] = [5, 100].map((depthOffset) => plane({ depthOffset }, { at: [0, 7.5, 0] }));
    scene.render();
    expect(pointOf(near)).toBeNear([0, 4.5, -4]);
    expect(frontOf(near)).toBeNear([0, -0.6, -0.8]);
    expect(pointOf(tooNear).z).toBeNear(-9, 0.02);
});

test.each([{}, pixels64, { sizing: "distance", referenceDistance: 5, maxScale: 1.5 }, { screenOffset: new Vector2(30, 10) }])(
    "depthBias moves %j toward the camera, and changes nothing on screen",
    (options) => {
        for (const projection of [{}, orthographic]) {
            const { scene, camera, plane } = stage();
            Object.assign(camera, projection);
            const [biased, plain] = [2, 0].map((depthBias) => plane({ ...options, depthBias }, { at: [1, 2, 0] }));
            scene.render();
            const corner = (mesh) => Vector3.TransformCoordinates(pointOf(mesh, [0.5, 0.5, 0]), scene.getTransformMatrix());
            expect([corner(biased).x, corner(biased).y]).toBeNear([corner(plain).x, corner(plain).y], 1e-5);
            expect(corner(biased).z).toBeLessThan(corner(plain).z);
            expect(Vector3.Distance(pointOf(biased), pointOf(plain))).toBeNear(2);
        }
    }
);

test("worldOffset keeps a tag above a ball, however the ball is turned and scaled", () => {
    const { scene, plane, node } = stage();
    const ball = node(null, { at: [3, 0, 0], turn: [70, 20, 130], scale: [2, 3, 4] });
    const tag = plane({ worldOffset: new Vector3(0, 2, 0), inheritScale: false }, { parent: ball });
    scene.render();
    expect(pointOf(tag)).toBeNear([3, 2, 0]);
    expect(frontOf(tag)).toBeNear(new Vector3(-3, -2, -10).normalize());
    GetBillboard(tag).worldOffset.y = 5;
    scene.render();
    expect(pointOf(tag)).toBeNear([3, 5, 0]);
});

describe("the distance range", () => {
    test.each(["mesh", "instance", "child"])("hides a %s from drawing and picking without touching its flags", (kind) => {
        const { scene, plane, node, view } = stage();
        const range = { minDistance: 5, maxDistance: 20 };
        const source = kind === "child" ? plane(null, { parent: node(range) }) : plane(range);
        const mesh = kind === "instance" ? source.createInstance("instance") : source;
        source.isVisible = kind !== "instance";
        for (const [distance, shows] of [
            [4, false],
            [6, true],
            [19, true],
            [21, false],
            [10, true],
            [30, false],
        ]) {
            view([0, 0, -distance]);
            expect([scene.isActiveMesh(mesh), scene.pick(540, 540).hit]).toEqual([shows, shows]);
        }
        expect([mesh.isVisible, mesh.visibility, mesh.isEnabled()]).toEqual([true, 1, true]);
        expect(savedNode(save(scene), mesh.name)).toMatchObject({ isVisible: true, isEnabled: true });
    });

    test("never shows Babylon another visibility than the user's", () => {
        const { scene, plane, view } = stage();
        const mesh = plane({ minDistance: 4, maxDistance: 20, fadeDistance: 4 });
        mesh.visibility = 0.8;
        const drawn = [];
        scene.onBeforeDrawPhaseObservable.add(() => drawn.push(mesh.visibility));
        for (const distance of [5, 10, 18]) view([0, 0, -distance]);
        expect(drawn).toBeNear([0.8, 0.8, 0.8]);
        expect([mesh.visibility, savedNode(save(scene), "plane").visibility]).toEqual([0.8, 0.8]);
    });

    test("covers a child that is added later, and lets go of one that leaves", () => {
        const { scene, plane, node } = stage();
        const root = node({ maxDistance: 5 });
        scene.render();
        const child = plane(null, { parent: root });
        scene.render();
        expect(scene.isActiveMesh(child)).toBe(false);
        child.parent = null;
        scene.render();
        expect(scene.isActiveMesh(child)).toBe(true);
        expect(Object.hasOwn(child, "isInFrustum")).toBe(false);
    });
});
