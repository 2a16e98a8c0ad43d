import { describe, expect, test } from "@jest/globals";
import { LAB, useBrowser, useLab } from "../support/pages.js";

const open = useBrowser();
const inLab = useLab(open);

test.each([false, true])(
    "the visible face is drawn at full size from each side, in every mode (right-handed: %s)",
    async (rightHanded) => {
        const sizes = await inLab(async (rightHanded) => {
            const { plane, view } = await lab({ rightHanded });
            const behavior = BillboardKit.GetBillboard(plane("red"));
            const sizes = [];
            for (const mode of ["spherical", "cylindrical", "axial", "velocity"]) {
                behavior.mode = mode;
                for (const side of [
                    [10, 0, 0],
                    [-10, 0, 0],
                    [0, 0, 10],
                    [0, 0, -10],
                ]) {
                    const { width, height } = (await view(side)).box("red");
                    sizes.push(width, height);
                }
            }
            return sizes;
        }, rightHanded);
        expect(sizes).toBeNear(Array(32).fill(40), 1);
    }
);

test("two viewports each draw their own pose, and a stereo rig draws one", async () => {
    const widths = await inLab(async () => {
        const { scene, camera, addCamera, plane, shoot } = await lab({ width: 400 });
        plane("red");
        scene.activeCameras = [camera, addCamera([10, 0, 0])];
        scene.activeCameras.forEach((each, index) => (each.viewport = new BABYLON.Viewport(index / 2, 0, 0.5, 1)));
        const split = await shoot();

        scene.activeCameras = [];
        scene.activeCamera = camera;
        camera.viewport = new BABYLON.Viewport(0, 0, 1, 1);
        camera.setCameraRigMode(BABYLON.Camera.RIG_MODE_STEREOSCOPIC_SIDEBYSIDE_PARALLEL, { interaxialDistance: 0.064 });
        // Eyes 60° to either side see a shared pose at half its width, and side by side halves that again.
        scene.onBeforeRenderObservable.add(() =>
            camera.rigCameras.forEach((eye, index) => [eye.position.set(index ? 8.66 : -8.66, 0, -5), eye.setTarget(v(0, 0, 0))])
        );
        const stereo = await shoot();
        return [split, stereo].flatMap((picture) => [picture.box("red", 0, 0.5).width, picture.box("red", 0.5, 1).width]);
    });
    expect(widths).toBeNear([40, 40, 10, 10], 1);
});

test("frozen active meshes, levels of detail and large worlds are drawn facing the camera", async () => {
    const widths = await inLab(async () => {
        let { scene, plane, view, shoot } = await lab();
        const source = plane("red", null, [0, 9, 0]);
        source.alwaysSelectAsActiveMesh = true;
        source.createInstance("instance").addBehavior(new BillboardKit.BillboardBehavior()).position.y = 0;
        await shoot();
        await new Promise((resolve) => scene.freezeActiveMeshes(false, resolve));
        await shoot();
        const frozen = (await view([10, 0, 0])).box("red").width;

        ({ scene, plane, view } = await lab());
        const box = Object.assign(BABYLON.MeshBuilder.CreateBox("box", {}, scene), {
            material: plane("blue", null, [0, 99, 0]).material,
        });
        box.addLODLevel(5, plane("red", { facing: "viewPlane" }));
        box.createInstance("instance").position.z = 3;
        const [near, far] = [(await view([2.5, 0, -1.5])).colour(), (await view([10, 0, 0])).box("red").width];

        ({ plane, view } = await lab({ largeWorld: true }));
        plane("red", {}, [1e9, 0, 1e9]);
        return [frozen, near, far, (await view([1e9 + 6, 0, 1e9 + 8], [1e9, 0, 1e9])).box("red").width];
    });
    expect(widths).toEqual([40, "blue", 80, 40]);
});

test.each([1, 2])("pixel sizes and offsets hold at pixel ratio %p, after a resize and in split viewports", async (ratio) => {
    const page = await open(LAB, { deviceScaleFactor: ratio });
    const measured = await page.evaluate(async () => {
        const { canvas, engine, scene, camera, addCamera, plane, shoot } = await lab({ width: 300 });
        plane(
            "red",
            { sizing: "pixels", pixelsPerUnit: 32, facing: "viewPlane", screenOffset: new BABYLON.Vector2(10, 20) },
            [0, 0, 40]
        );
        const measure = async () => Object.values((await shoot()).box("red"));
        const numbers = await measure();
        const hits = [30, 34].map((offset) => scene.pick(160 + offset, 80).hit);
        canvas.style = "width: 260px; height: 420px";
        engine.resize();
        numbers.push(...(await measure()));
        camera.fovMode = BABYLON.Camera.FOVMODE_HORIZONTAL_FIXED;
        numbers.push(...(await measure()));

        scene.activeCameras = [
            camera,
            Object.assign(addCamera([5, 0, 40], [0, 0, 40]), {
                mode: BABYLON.Camera.ORTHOGRAPHIC_CAMERA,
                orthoLeft: -1.3,
                orthoRight: 1.3,
                orthoTop: 2.1,
                orthoBottom: -2.1,
            }),
        ];
        scene.activeCameras.forEach((each, index) => (each.viewport = new BABYLON.Viewport(index / 2, 0, 0.5, 1 - index / 2)));
        const split = await shoot();
        return { numbers, hits, heights: [split.box("red", 0, 0.5).height, split.box("red", 0.5, 1).height] };
    });
    expect(measured.numbers).toBeNear(
        [1, 2, 3].flatMap(() => [64, 64, 10, 20].map((pixels) => pixels * ratio)),
        1
    );
    expect(measured.heights).toBeNear([64 * ratio, 64 * ratio], 1);
    expect(measured.hits).toEqual([true, false]);
});

describe.each([false, true])("overlays (WebGPU: %s)", (webgpu) => {
    test.each([
        [false, "opaque"],
        [true, "opaque"],
        [false, "blended"],
        [true, "instances"],
    ])("draw far to near over a wall (reversed: %s, %s)", async (reversed, kind) => {
        const colours = await inLab(
            async ({ webgpu, reversed, kind }) => {
                const { plane, shoot } = await lab({ webgpu });
                const makers = [
                    ["red", 2, 6],
                    ["blue", 0, 2],
                    ["green", -20, 50],
                ].map(([colour, z, size]) => () => {
                    const mesh = plane(colour, { overlay: true }, [0, 0, z], size);
                    if (kind === "blended" && colour === "red") mesh.material.alpha = 0.99;
                    if (kind === "instances") mesh.createInstance("instance").sourceMesh.isVisible = false;
                });
                makers.push(() => (plane("white", null, [0, 0, -5], 20).renderingGroupId = 3));
                for (const make of reversed ? makers.reverse() : makers) make();
                const picture = await shoot();
                return [0, 35, 90].map((x) => picture.colour(x, 0));
            },
            { webgpu, reversed, kind }
        );
        expect(colours).toEqual(["blue", "red", "white"]);
    });

    test("cover descendants, spare the other users of a mesh and material, and switch off cleanly", async () => {
        const frames = await inLab(async (webgpu) => {
            const { plane, shoot } = await lab({ webgpu });
            plane("white", null, [0, 0, -5], 20);
            const source = plane("red", null, [-3, 0, 0]);
            const [first, second] = [0, 3].map((x) => Object.assign(source.createInstance("instance"), { position: v(x, 0, 0) }));
            source.createInstance("in front").position.set(0, -1, -6);
            plane("blue", null, [0, 3, 0]).parent = first;
            Object.assign(plane("green", null, [3, 3, 0]), { material: source.material });
            const frames = [];
            for (const subject of [first, source]) {
                const behavior = new BillboardKit.BillboardBehavior({ overlay: true, facing: "viewPlane" });
                subject.addBehavior(behavior);
                for (const overlay of [true, false]) {
                    behavior.overlay = overlay;
                    const picture = await shoot();
                    frames.push(
                        [
                            [-60, 10],
                            [0, 10],
                            [60, 10],
                            [0, 60],
                            [60, 60],
                            [0, -60],
                        ]
                            .map((at) => picture.colour(...at)[0])
                            .join("") +
                            subject.renderingGroupId +
                            second.renderingGroupId
                    );
                }
            }
            return frames;
        }, webgpu);
        expect(frames).toEqual(["wrwbwr00", "wwwwwr00", "rwwwwr00", "wwwwwr00"]);
    });

    test("keep their order where they cut into each other, and hide their own far side", async () => {
        const colours = await inLab(async (webgpu) => {
            const { plane, shoot } = await lab({ webgpu });
            const near = plane("blue", { overlay: true }, [0, 0, 0], 6);
            plane("green", null, [0, 0, 0.1], 4).parent = near;
            plane("red", { overlay: true, weight: 0 }, [0, 0, 0.5], 4).rotation.y = 1;
            const picture = await shoot();
            return [-15, 0, 15].map((x) => picture.colour(x, 0));
        }, webgpu);
        expect(colours).toEqual(["blue", "blue", "blue"]);
    });
});

test("the range fades meshes and instances, and hides them in every pass", async () => {
    const reds = await inLab(async () => {
        const { scene, camera, plane, read, view } = await lab();
        const options = { maxDistance: 20, fadeDistance: 10, sizing: "pixels", pixelsPerUnit: 10 };
        plane("red", { ...options, screenOffset: new BABYLON.Vector2(-40, 0) });
        const source = plane("red", { ...options, screenOffset: new BABYLON.Vector2(40, 0) });
        BillboardKit.GetBillboard(source.createInstance("instance")).screenOffset.x = 0;
        const texture = Object.assign(new BABYLON.RenderTargetTexture("texture", 200, scene), { renderList: [...scene.meshes] });
        camera.customRenderTargets.push(texture);
        const reds = [];
        for (const distance of [9, 15, 21]) {
            for (const picture of [await view([0, 0, -distance]), await read(texture)])
                reds.push(...[-40, 0, 40].map((x) => picture.mean(x, 0)[0]));
        }
        return reds;
    });
    expect(reds).toBeNear(
        [
            [255, 255, 255],
            [128, 128, 128],
            [0, 0, 0],
        ].flatMap((row) => [...row, ...row]),
        2
    );
});

test("a beam is as wide as it should be from any side, and draws nothing with no length", async () => {
    const sizes = await inLab(async () => {
        const { plane, view } = await lab();
        const to = v(0, 2, 0);
        plane("red", null).addBehavior(new BillboardKit.BeamBehavior({ from: v(0, -2, 0), to, width: 0.5 }));
        const boxes = [(await view([10, 0, 0])).box("red"), (await view([-6, 0, 8])).box("red")];
        to.y = -2;
        boxes.push((await view([10, 0, 0])).box("red"));
        return boxes.flatMap(({ width, height }) => [width, height]);
    });
    expect(sizes).toBeNear([10, 80, 10, 80, 0, 0], 1);
});
