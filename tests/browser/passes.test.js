// Each pass is set up so that the main camera's pose would be edge-on in it.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();

describe.each(["a mesh", "an instance", "a thin instance"])("%s", (kind) => {
    /** Runs `code` with a lab that holds the red 2×2 billboard. */
    const withSubject = (code, argument) =>
        inLab(
            async ({ kind, code, argument }) => {
                const set = await lab();
                let subject = set.plane("red", { mode: "cylindrical" });
                if (kind === "a thin instance") subject.thinInstanceAddSelf();
                if (kind === "an instance") (subject = subject.createInstance("instance")).sourceMesh.isVisible = false;
                return (0, eval)(`(${code})`)({ ...set, subject }, argument);
            },
            { kind, code: code.toString(), argument }
        );

    test("faces a render target's own camera, and then the main one", async () => {
        const widths = await withSubject(async ({ scene, addCamera, subject, read, shoot }) => {
            const texture = Object.assign(new BABYLON.RenderTargetTexture("texture", 400, scene), {
                renderList: [subject],
                activeCamera: addCamera([10, 0, 0]),
            });
            scene.customRenderTargets.push(texture);
            const widths = [(await shoot()).box("red").width, (await read(texture)).box("red").width];
            BillboardKit.GetBillboard(subject).set({ sizing: "pixels", pixelsPerUnit: 15 });
            return [...widths, (await shoot()).box("red").width, (await read(texture)).box("red").width];
        });
        expect(widths).toBeNear([40, 80, 30, 30], 1);
    });

    test("faces the camera of a screenshot", async () => {
        const widths = await withSubject(async ({ engine, scene, addCamera, shoot }) => {
            await shoot();
            engine.runRenderLoop(() => scene.render());
            const image = new Image();
            image.src = await BABYLON.CreateScreenshotUsingRenderTargetAsync(engine, addCamera([10, 0, 0]), 200);
            engine.stopRenderLoop();
            await image.decode();
            const pen = new OffscreenCanvas(200, 200).getContext("2d");
            pen.drawImage(image, 0, 0);
            return [new Picture(pen.getImageData(0, 0, 200, 200).data, 200, 200), await shoot()].map(
                (picture) => picture.box("red").width
            );
        });
        expect(widths).toBeNear([40, 40], 1);
    });

    test("faces a mirror", async () => {
        const widths = await withSubject(async ({ scene, camera, subject, read, shoot }) => {
            // A mirror at 45° behind the plane: the reflected camera is at (-15, 0, 5) and looks along X.
            const mirror = Object.assign(new BABYLON.MirrorTexture("mirror", 200, scene), { renderList: [subject] });
            mirror.mirrorPlane = BABYLON.Plane.FromPositionAndNormal(v(0, 0, 5), v(1, 0, 1));
            BillboardKit.GetBillboard(subject).facing = "viewPlane";
            camera.customRenderTargets.push(mirror);
            return [(await shoot()).box("red").width, (await read(mirror)).box("red").width];
        });
        expect(widths).toBeNear([40, 400 / 15], 1);
    });

    test("faces a reflection probe", async () => {
        const widths = await withSubject(async ({ scene, subject, read, shoot }) => {
            const probe = new BABYLON.ReflectionProbe("probe", 200, scene);
            probe.position.set(-5, 0, 0);
            probe.renderList.push(subject);
            scene.customRenderTargets.push(probe.cubeTexture);
            return [(await shoot()).box("red").width, (await read(probe.cubeTexture, 0)).box("red").width];
        });
        expect(widths).toBeNear([40, 40], 1);
    });

    test.each([
        ["directional", 2],
        ["cascaded", 2],
        // From a light 40 away and 40 up, the shadow of the top edge is 40/38 times as wide.
        ["spot", 2.1],
        ["point", 2.1],
    ])("casts a %s shadow %p wide facing the light, and none to speak of facing the camera", async (type, width) => {
        const widths = await withSubject(async ({ scene, camera, subject, shoot }, type) => {
            subject.position.y = 1;
            const direction = v(1, -1, 0);
            const light =
                type === "spot"
                    ? new BABYLON.SpotLight("light", v(-40, 40, 0), direction, 0.4, 0, scene)
                    : type === "point"
                      ? new BABYLON.PointLight("light", v(-40, 40, 0), scene)
                      : new BABYLON.DirectionalLight("light", direction, scene);
            Object.assign(light, { position: v(-40, 40, 0), intensity: 3, shadowMinZ: 1, shadowMaxZ: 100 });
            camera.maxZ = 30;
            const generator =
                type === "cascaded"
                    ? new BABYLON.CascadedShadowGenerator(1024, light)
                    : new BABYLON.ShadowGenerator(type === "point" ? 2048 : 512, light);
            generator.addShadowCaster(subject).bias = 0.002;
            const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 14, height: 14 }, scene);
            ground.receiveShadows = true;

            // From straight above, with -Z down the screen, the camera's pose still faces -Z.
            Object.assign(camera, {
                mode: BABYLON.Camera.ORTHOGRAPHIC_CAMERA,
                orthoLeft: -5,
                orthoRight: 5,
                orthoTop: 5,
                orthoBottom: -5,
            });
            camera.position.set(0, 10, 0);
            camera.rotation.set(Math.PI / 2, 0, 0);
            const widths = [];
            for (const shadowFacing of ["light", "camera"]) {
                BillboardKit.GetBillboard(subject).shadowFacing = shadowFacing;
                widths.push((await shoot()).box("black").height / 20);
            }
            return widths;
        }, type);
        expect(widths).toBeNear([width, 0], 0.16);
    });

    test("faces each camera of a frame graph, as an overlay too", async () => {
        const widths = await withSubject(async ({ scene, camera, addCamera, subject, plane, shoot }) => {
            plane("white", null, [0, 0, -5], 20);
            BillboardKit.GetBillboard(subject).overlay = true;
            const graph = new BABYLON.FrameGraph(scene);
            const clear = new BABYLON.FrameGraphClearTextureTask("clear", graph);
            Object.assign(clear, {
                clearColor: true,
                clearDepth: true,
                color: new BABYLON.Color4(0, 0, 0, 1),
                targetTexture: BABYLON.backbufferColorTextureHandle,
                depthTexture: BABYLON.backbufferDepthStencilTextureHandle,
            });
            graph.addTask(clear);
            [camera, addCamera([10, 0, 0])].forEach((each, index) => {
                each.viewport = new BABYLON.Viewport(index / 2, 0, 0.5, 1);
                const objects = new BABYLON.FrameGraphObjectRendererTask("objects", graph, scene);
                graph.addTask(
                    Object.assign(objects, {
                        camera: each,
                        targetTexture: clear.outputTexture,
                        depthTexture: clear.outputDepthTexture,
                        objectList: { meshes: scene.meshes, particleSystems: [] },
                    })
                );
            });
            scene.frameGraph = graph;
            await graph.buildAsync();
            const picture = await shoot();
            return [picture.box("red", 0, 0.5).width, picture.box("red", 0.5, 1).width];
        });
        expect(widths).toBeNear([40, 40], 1);
    });

    test("agrees with the picture in the depth and glow passes", async () => {
        const result = await withSubject(async ({ scene, camera, read, view }) => {
            camera.maxZ = 20;
            const depth = scene.enableDepthRenderer(camera).getDepthMap();
            const glow = new BABYLON.GlowLayer("glow", scene, { mainTextureFixedSize: 256 });
            glow.intensity = 0;
            await view([10, 0, 0]);
            const depths = await depth.readPixels();
            const row = Array.from({ length: 200 }, (_, x) => depths[(100 * 200 + x) * (depths.length / 40_000)]);
            return [row.filter((value) => value < 0.9).length, ((await read(glow.mainTexture)).box("red").width * 200) / 256];
        });
        expect(result).toBeNear([40, 40], 1.5);
    });
});
