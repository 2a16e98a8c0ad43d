// Scenes that billboards are known to get wrong. Those that need pixels are in tests/browser.
import { describe, expect, test } from "@jest/globals";
import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Axis } from "@babylonjs/core/Maths/math.axis.js";
import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import {
    addCamera,
    along,
    degreesBetween,
    frontOf,
    pointOf,
    radians,
    shearOf,
    sizeOf,
    stage,
    upOf,
    v,
} from "../support/stage.js";

describe("parents", () => {
    test("a turned parent carries the child but does not turn it", () => {
        const { scene, plane, node } = stage();
        const child = plane({}, { parent: node(null, { turn: [0, 90, 0] }), at: [2, 0, 0] });
        scene.render();
        expect(child.getAbsolutePosition()).toBeNear([0, 0, -2]);
        expect(frontOf(child)).toBeNear([0, 0, -1]);
    });

    test("under a glTF root it stands upright and its text reads left to right", () => {
        const { plane, node, view } = stage();
        const child = plane({ front: Axis.Z }, { parent: node(null, { turn: [0, 180, 0], scale: [1, 1, -1] }), at: [1, 2, 0] });
        view([-1, 2, -10], [-1, 2, 0]);
        expect(child.getAbsolutePosition()).toBeNear([-1, 2, 0]);
        expect(frontOf(child, Axis.Z)).toBeNear([0, 0, -1]);
        expect(upOf(child)).toBeNear([0, 1, 0]);
        expect(along(child, Axis.X)).toBeNear([1, 0, 0]);
    });

    test("a stretch on the node or on a turned parent gives no shear", () => {
        const { plane, node, view } = stage();
        const own = plane({}, { scale: [4, 1, 1] });
        const inherited = plane({}, { parent: node(null, { scale: [4, 1, 1], turn: [0, 30, 20] }), turn: [0, 0, 45] });
        view([10, 10, -10]);
        expect(shearOf(own)).toBeNear([0, 0, 0]);
        expect(sizeOf(own)).toBeNear([4, 1, 1]);
        expect(shearOf(inherited)).toBeNear([0, 0, 0]);
        expect(sizeOf(inherited)).toBeNear([Math.sqrt(8.5), Math.sqrt(8.5), 1]);
    });

    test("an axial billboard's axis follows a rolled parent", () => {
        const { plane, node, view } = stage();
        const child = plane({ mode: "axial" }, { parent: node(null, { turn: [0, 0, 45] }) });
        view([5, 0, -10]);
        expect(upOf(child)).toBeNear([-0.707, 0.707, 0]);
        expect(frontOf(child)).toBeNear([0.236, 0.236, -0.943]);
    });

    test.each(["directly", "through a plain node"])("it follows an animated bone in the same frame, %s", (route) => {
        const { scene, plane, node, run } = stage();
        const label = plane();
        const skin = plane(null);
        skin.skeleton = new Skeleton("skeleton", "skeleton", scene);
        const bone = new Bone("bone", skin.skeleton, null, Matrix.RotationY(1));
        (route === "directly" ? label : (label.parent = node(null))).attachToBone(bone, skin);
        scene.useConstantAnimationDeltaTime = true;
        Animation.CreateAndStartAnimation("slide", bone, "position", 60, 60, v(0, 0, 0), v(6, 0, 0));
        for (let frame = 0; frame < 5; frame++) {
            skin.position.y = frame;
            run(1, 0.016);
            expect(label.worldMatrixFromCache.getTranslation()).toBeNear([bone.position.x, frame, 0]);
            expect(frontOf(label)).toBeNear(v(-bone.position.x, -frame, -10).normalize());
        }
        expect(bone.position.x).toBeGreaterThan(0.2);
    });

    test("inheritScale off drops the parents' size and keeps their mirror", () => {
        const { scene, plane, node } = stage();
        const child = plane(
            { inheritScale: false },
            { parent: node(null, { scale: [-3, 4, 5] }), at: [1, 0, 0], scale: [2, 1, 1] }
        );
        scene.render();
        expect(child.getAbsolutePosition()).toBeNear([-3, 0, 0]);
        expect(sizeOf(child)).toBeNear([2, 1, 1]);
        expect(child.getWorldMatrix().determinant()).toBeNear(-2);
    });
});

describe("the node's own transform", () => {
    test.each([
        [
            [-1, 1, 1],
            [-1, 0, 0],
            [0, 1, 0],
        ],
        [
            [1, -1, 1],
            [1, 0, 0],
            [0, -1, 0],
        ],
        [
            [-1, -1, 1],
            [-1, 0, 0],
            [0, -1, 0],
        ],
        [
            [1, 1, -1],
            [-1, 0, 0],
            [0, 1, 0],
        ],
    ])("scale %j flips the picture and still shows the front", (scale, x, y) => {
        const { scene, plane } = stage();
        const flipped = [plane({}, { scale }), plane({ mode: "cylindrical" }, { scale })];
        scene.render();
        for (const mesh of flipped)
            expect([Axis.X, Axis.Y, v(0, 0, -1)].flatMap((axis) => along(mesh, axis).asArray())).toBeNear([...x, ...y, 0, 0, -1]);
    });

    test("a ground quad stands up about its pivot", () => {
        const { scene, plane } = stage();
        const quad = plane({ front: Axis.Y, up: Axis.Z }, { pivot: [0, 0, 1] });
        scene.render();
        expect(frontOf(quad, Axis.Y)).toBeNear([0, 0, -1]);
        expect(pointOf(quad, [0, 0, 1])).toBeNear([0, 0, 1]);
        expect(pointOf(quad)).toBeNear([0, -1, 1]);
    });

    test.each(["spherical", "cylindrical", "axial", "velocity"])("zero scale gives no NaN when %s", (mode) => {
        const { plane, node, view } = stage();
        const scales = [
            [0, 0, 0],
            [0, 1, 1],
            [1, 0, 1],
            [1, 1, 0],
        ];
        const meshes = scales.flatMap((scale) => [
            node({ mode, weight: 0.5 }, { scale }),
            plane({ mode }, { parent: node(null, { scale }) }),
        ]);
        view([3, 4, -5]);
        for (const mesh of meshes) expect(mesh.getWorldMatrix().asArray().every(Number.isFinite)).toBe(true);
    });
});

describe("viewers", () => {
    test.each(["spherical", "cylindrical", "axial", "velocity"])(
        "right-handed and %s, the front is toward the camera on each side",
        (mode) => {
            const { plane, view } = stage({ rightHanded: true });
            const meshes = [plane({ mode }), plane({ mode, facing: "viewPlane" })];
            for (const side of [
                [10, 0, 0],
                [-10, 0, 0],
                [0, 0, 10],
                [0, 0, -10],
            ]) {
                view(side);
                for (const mesh of meshes) {
                    expect(frontOf(mesh)).toBeNear(v(...side).normalize());
                    expect(mesh.getWorldMatrix().determinant()).toBeNear(1);
                }
            }
        }
    );

    test.each([false, true])("roll is counter-clockwise on screen (right-handed: %s)", (rightHanded) => {
        const { camera, plane, view } = stage({ rightHanded });
        const mesh = plane({ roll: radians(90) });
        view([4, 0, -7]);
        expect(along(camera.getViewMatrix(), upOf(mesh))).toBeNear([-1, 0, 0]);
    });

    test("each of two viewports draws and picks its own pose", () => {
        const { scene, camera, plane } = stage();
        const mesh = plane({}, { size: 2 });
        const child = plane(null, { parent: mesh, at: [0, 2, 0] });
        const side = addCamera(scene, [10, 0, 0]);
        camera.viewport = new Viewport(0, 0, 0.5, 1);
        side.viewport = new Viewport(0.5, 0, 0.5, 1);
        scene.activeCameras = [camera, side];
        const drawn = [];
        scene.onAfterDrawPhaseObservable.add(() => drawn.push(...frontOf(child.worldMatrixFromCache).asArray()));
        scene.render();
        expect(drawn).toBeNear([0, 0, -1, 1, 0, 0]);

        const pixels = 1080 / (20 * Math.tan(0.4));
        for (const pointerCamera of [null, camera, side]) {
            scene.cameraToUseForPointers = pointerCamera;
            expect(scene.pick(270 + 0.9 * pixels, 540, null, false, camera).pickedPoint).toBeNear([0.9, 0, 0]);
            expect(scene.pick(810 + 0.9 * pixels, 540, null, false, side).pickedPoint).toBeNear([0, 0, 0.9]);
            expect(scene.multiPick(270 + 0.4 * pixels, 540 - 2 * pixels, null, camera)[0].pickedMesh).toBe(child);
        }
    });

    test("a turning, rolling head does not turn a label", () => {
        const { scene, camera, plane } = stage({ at: [0, 1.6, 0] });
        const label = plane({}, { at: [2, 1.6, 2] });
        for (const yaw of [-40, 0, 40]) {
            camera.rotationQuaternion = Quaternion.FromEulerAngles(0, radians(yaw), radians(30));
            scene.render();
            expect(frontOf(label)).toBeNear([-0.707, 0, -0.707]);
            expect(upOf(label)).toBeNear([0, 1, 0]);
        }
    });

    test("both eyes of a stereo rig draw one pose", () => {
        const { scene, camera, plane } = stage({ at: [0, 0, -0.5] });
        const mesh = plane();
        camera.minZ = 0.01;
        camera.setCameraRigMode(Camera.RIG_MODE_STEREOSCOPIC_SIDEBYSIDE_PARALLEL, { interaxialDistance: 0.064 });
        scene.onBeforeRenderObservable.add(() =>
            camera.rigCameras.forEach((eye, index) => eye.position.set(index ? 0.032 : -0.032, 0, -0.5))
        );
        const drawn = [];
        scene.onAfterDrawPhaseObservable.add(() => drawn.push(scene.activeCamera.globalPosition.x, ...frontOf(mesh).asArray()));
        scene.render();
        expect(drawn).toBeNear([-0.032, 0, 0, -1, 0.032, 0, 0, -1]);
    });

    test("an orthographic camera is faced along its view", () => {
        const { scene, camera, plane } = stage();
        camera.mode = Camera.ORTHOGRAPHIC_CAMERA;
        const mesh = plane({}, { at: [8, 0, 0] });
        scene.render();
        expect(frontOf(mesh)).toBeNear([0, 0, -1]);
    });

    test("a parented camera is faced at its world pose", () => {
        const { scene, camera, plane, node } = stage();
        camera.parent = node(null, { turn: [0, -90, 0], scale: [2, 2, 2] });
        const meshes = [plane(), plane({ facing: "viewPlane" })];
        scene.render();
        for (const mesh of meshes) expect(frontOf(mesh)).toBeNear([1, 0, 0]);
    });

    test("with no camera the authored transform shows, until there is one", () => {
        const { scene, camera, plane } = stage();
        const mesh = plane({}, { turn: [0, 90, 0] });
        scene.render();
        camera.dispose();
        expect(frontOf(mesh.computeWorldMatrix())).toBeNear([-1, 0, 0]);
        addCamera(scene, [0, 0, 10]);
        expect(frontOf(mesh.computeWorldMatrix())).toBeNear([0, 0, 1]);
    });

    test("a camera that is not finite puts no NaN in a matrix", () => {
        const { scene, camera, plane } = stage();
        const mesh = plane({ sizing: "pixels" });
        camera.position.x = NaN;
        scene.render();
        expect(mesh.getWorldMatrix()).toBeNear(Matrix.Identity());
    });
});

describe("axes", () => {
    test("cylindrical in a Z-up world", () => {
        const { plane, view } = stage();
        const mesh = plane({ mode: "cylindrical", axis: Axis.Z });
        view([10, 0, 5]);
        expect(frontOf(mesh)).toBeNear([1, 0, 0]);
        expect(upOf(mesh)).toBeNear([0, 0, 1]);
    });

    test("a full orbit has no jump", () => {
        const { plane, view } = stage();
        const mesh = plane({ mode: "cylindrical" });
        let last = v(0, 0, -1);
        for (let angle = 1; angle <= 360; angle++) {
            view([10 * Math.sin(radians(angle)), 3, -10 * Math.cos(radians(angle))]);
            expect(degreesBetween(last, frontOf(mesh))).toBeNear(1);
            last = frontOf(mesh);
        }
    });

    test.each(["spherical", "cylindrical", "axial"])(
        "%s stays orthonormal and repeatable from overhead and from the anchor",
        (mode) => {
            const { plane, view } = stage();
            const mesh = plane({ mode });
            for (const [position, target] of [
                [[0, 10, 0]],
                [[0, -10, 0]],
                [
                    [0, 0, 0],
                    [0, 0, 1],
                ],
                [
                    [0, 0, 0],
                    [0, -1, 0],
                ],
            ]) {
                view(position, target);
                const first = mesh.getWorldMatrix().clone();
                expect([...sizeOf(mesh), ...shearOf(mesh)]).toBeNear([1, 1, 1, 0, 0, 0]);
                expect(mode === "spherical" || upOf(mesh).equalsWithEpsilon(Axis.Y)).toBe(true);
                view([7, 2, 3]);
                view(position, target);
                expect(mesh.getWorldMatrix()).toBeNear(first, 0);
            }
        }
    );

    test("a thousand frames round a tilted orbit end where they began", () => {
        const { plane, view } = stage();
        const mesh = plane({ roll: 0.3 });
        const at = (step) =>
            [Math.cos, Math.sin, Math.sin].map((wave, index) => [10, 6, 8][index] * wave((step * Math.PI) / 500));
        view(at(0));
        const first = mesh.getWorldMatrix().clone();
        for (let step = 1; step <= 1000; step++) view(at(step));
        expect(mesh.getWorldMatrix()).toBeNear(first, 1e-6);
    });
});
