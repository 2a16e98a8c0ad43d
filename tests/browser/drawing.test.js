// Drawing and picking in the cases that have no simple twin.
import { describe, expect, test } from "@jest/globals";
import { PNG } from "pngjs";
import { LAB, useBrowser, useLab } from "../support/pages.js";

const open = useBrowser();
const inLab = useLab(open);

test("a GUI button on an overlay behind a wall takes one click", async () => {
    const page = await open(LAB);
    await page.evaluate(async () => {
        await load("babylonjs-gui/babylon.gui.js");
        const { plane, loop } = await lab();
        plane("white", null, [0, 0, -5], 20);
        const button = BABYLON.GUI.Button.CreateSimpleButton("button", "Go");
        BABYLON.GUI.AdvancedDynamicTexture.CreateForMesh(plane("red", { overlay: true }), 64, 64).addControl(button);
        globalThis.clicks = 0;
        button.onPointerClickObservable.add(() => globalThis.clicks++);
        await loop();
    });
    await page.mouse.click(100, 100);
    await page.mouse.click(160, 100);
    expect(await page.evaluate(() => globalThis.clicks)).toBe(1);
});

describe.each([false, true])("WebGPU: %s", (webgpu) => {
    test.each([
        ["alphaIndex", 1],
        ["alphaIndex", 0.99],
        ["renderingGroupId", 1],
        ["renderingGroupId", 0.99],
    ])("the further of two overlays is drawn and picked on top if its %s is higher (alpha %p)", async (key, alpha) => {
        const seen = await inLab(
            async ({ webgpu, key, alpha }) => {
                const { scene, plane, loop } = await lab({ webgpu });
                const [further, nearer] = [plane("red", { overlay: true }, [0, 0, 0.1]), plane("blue", { overlay: true })];
                const seen = [];
                for (const value of [1, 2]) {
                    [further[key], nearer[key], further.material.alpha] = [value, 1, alpha];
                    seen.push((await loop()).colour(), scene.pick(100, 101).pickedMesh.name);
                }
                return seen;
            },
            { webgpu, key, alpha }
        );
        expect(seen).toEqual(["blue", "blue", "red", "red"]);
    });

    test("blended overlay instances keep their order round another overlay, and share a draw where they can", async () => {
        const result = await inLab(async (webgpu) => {
            const { scene, plane, loop } = await lab({ webgpu });
            const source = Object.assign(plane("white", { overlay: true, facing: "viewPlane" }), { isVisible: false });
            source.material.alpha = 0.99;
            source.registerInstancedBuffer("instanceColor", 4);
            const add = (colour, size, z) => {
                const instance = Object.assign(source.createInstance("instance"), {
                    position: v(0, 0, z),
                    scaling: v(size, size, 1),
                });
                instance.instancedBuffers.instanceColor = new BABYLON.Color4(...colour, 1);
            };
            [add([1, 0, 0], 0.5, -1), add([0, 0, 1], 4, 1), add([1, 1, 0], 5, 2)];
            plane("green", { overlay: true }, [0, 0, 0], 4).material.alpha = 0.99;
            const draws = new BABYLON.SceneInstrumentation(scene).drawCallsCounter;
            const picture = await loop();
            return [...[0, 30, 60, 80].map((x) => picture.colour(x, 0)), draws.current];
        }, webgpu);
        expect(result).toEqual(["red", "green", "blue", "yellow", 3]);
    });

    test("a red overlay covers a wall that glows blue", async () => {
        const rgb = await inLab(async (webgpu) => {
            const { scene, plane, loop } = await lab({ webgpu });
            plane("blue", null, [0, 0, -5], 20);
            plane("red", { overlay: true }, [0, 0, 0], 6);
            new BABYLON.GlowLayer("glow", scene, { blurKernelSize: 8 });
            return (await loop()).rgb();
        }, webgpu);
        expect(rgb).toEqual([255, 0, 0]);
    });

    test.each(["blended", "additive"])("a %s material fades smoothly, with no dither", async (kind) => {
        const reds = await inLab(
            async ({ webgpu, kind }) => {
                const { plane, loop } = await lab({ webgpu });
                const { material } = plane("red", { maxDistance: 11, fadeDistance: 4 });
                Object.assign(
                    material,
                    { transparencyMode: 2 },
                    kind === "additive" && { alphaMode: BABYLON.Engine.ALPHA_ONEONE }
                );
                const picture = await loop();
                return [0, 1, 2, 3].map((x) => picture.rgb(x, 0)[0]);
            },
            { webgpu, kind }
        );
        expect(reds).toBeNear([64, 64, 64, 64], 1);
    });

    test("thin instances of an OpenPBR material turn and fade in its shader", async () => {
        const result = await inLab(async (webgpu) => {
            const { scene, camera, plane, loop } = await lab({ webgpu });
            const mesh = plane("red", { maxDistance: 11, fadeDistance: 4 });
            mesh.material = Object.assign(new BABYLON.OpenPBRMaterial("open", scene), {
                emissionColor: BABYLON.Color3.Red(),
                emissionLuminance: 1,
            });
            mesh.thinInstanceAddSelf();
            camera.position.set(10, 0, 0);
            camera.setTarget(v(0, 0, 0));
            const picture = await loop();
            return [
                BillboardKit.GetBillboard(mesh).thinInstancePath.path,
                ...[15, 25].map((x) => Math.round(picture.mean(x, 0)[0] / 64)),
            ];
        }, webgpu);
        expect(result).toEqual(["shader", 1, 0]);
    });

    test("a level of detail fades with the mesh that it stands in for", async () => {
        const reds = await inLab(async (webgpu) => {
            const { plane, loop } = await lab({ webgpu });
            const mesh = plane("blue", { maxDistance: 11, fadeDistance: 4 }, [-2, 0, -0.202]);
            mesh.addLODLevel(5, plane("red", null));
            mesh.createInstance("instance").position.x = 2;
            const picture = await loop();
            return [-40, 40].map((x) => picture.mean(x, 0)[0]);
        }, webgpu);
        expect(reds).toBeNear([64, 64], 5);
    });
});

test.each([
    ["standard", {}],
    ["fast", {}],
    ["fast", { halfLife: 0.001 }],
])("thin instances go on turning under %s snapshot rendering, with %j", async (mode, options) => {
    const widths = await inLab(
        async ({ mode, options }) => {
            const { engine, camera, plane, loop } = await lab({ webgpu: true });
            plane("red", options).thinInstanceAddSelf();
            await loop();
            Object.assign(engine, { snapshotRenderingMode: Number(mode === "fast"), snapshotRendering: true });
            const widths = [(await loop()).box("red").width];
            camera.position.set(10, 0, 0);
            camera.setTarget(v(0, 0, 0));
            widths.push((await loop(8)).box("red").width);
            engine.snapshotRendering = false;
            return widths;
        },
        { mode, options }
    );
    expect(widths).toEqual([40, 40]);
});

test("a node turns under fast snapshot rendering when the helper is told of it, as any moving mesh must be", async () => {
    const width = await inLab(async () => {
        const { engine, scene, camera, plane, loop } = await lab({ webgpu: true });
        const mesh = plane("red");
        const helper = new BABYLON.SnapshotRenderingHelper(scene);
        scene.onBeforeRenderObservable.add(() => helper.updateMesh(mesh));
        await loop();
        engine.snapshotRendering = true;
        await loop();
        camera.position.set(10, 0, 0);
        camera.setTarget(v(0, 0, 0));
        const { width } = (await loop()).box("red");
        engine.snapshotRendering = false;
        return width;
    });
    expect(width).toBe(40);
});

test.each(["off screen", "casting"])(
    "a frame graph's default shadow task keeps a box's shadow, with a billboard %s",
    async (where) => {
        const result = await inLab(async (where) => {
            const pictures = [];
            for (const variant of ["kit", "twin", "no shadow"]) {
                const { scene, camera, plane, loop } = await lab();
                Object.assign(camera, { maxZ: 100 }).position.y = 8;
                camera.setTarget(v(0, 0, 0));
                const light = Object.assign(new BABYLON.DirectionalLight("sun", v(1, -1, 0), scene), { position: v(-9, 9, 0) });
                const box = Object.assign(BABYLON.MeshBuilder.CreateBox("box", { size: 2 }, scene), { position: v(0, 2, 0) });
                BABYLON.MeshBuilder.CreateGround("ground", { width: 14, height: 14 }, scene).receiveShadows = true;
                const other = plane(
                    "red",
                    variant === "kit" ? { mode: "cylindrical" } : null,
                    where === "casting" ? [0, 2, 3] : [0, 50, 0]
                );
                // It faces the sun for its shadow, and the camera does not see it.
                Object.assign(other, { rotation: v(0, Math.PI / 2, 0), layerMask: 0 });

                const graph = new BABYLON.FrameGraph(scene);
                const meshes = variant === "no shadow" ? [] : where === "casting" ? [box, other] : [box];
                const shadows = Object.assign(new BABYLON.FrameGraphShadowGeneratorTask("shadows", graph, scene), {
                    light,
                    camera,
                    objectList: { meshes, particleSystems: [] },
                });
                const clear = Object.assign(new BABYLON.FrameGraphClearTextureTask("clear", graph), {
                    clearDepth: true,
                    targetTexture: BABYLON.backbufferColorTextureHandle,
                    depthTexture: BABYLON.backbufferDepthStencilTextureHandle,
                });
                const objects = Object.assign(new BABYLON.FrameGraphObjectRendererTask("objects", graph, scene), {
                    camera,
                    targetTexture: clear.outputTexture,
                    depthTexture: clear.outputDepthTexture,
                    objectList: { meshes: scene.meshes.filter((mesh) => mesh !== other), particleSystems: [] },
                    shadowGenerators: [shadows],
                });
                for (const task of [shadows, clear, objects]) graph.addTask(task);
                scene.frameGraph = graph;
                await graph.buildAsync();
                pictures.push(await loop());
            }
            return { wrong: pictures[0].compare(pictures[1]).different, shadow: pictures[1].compare(pictures[2]).different };
        }, where);
        expect(result.shadow).toBeGreaterThan(500);
        expect(result.wrong).toBeLessThan(10);
    }
);

test("an HtmlMesh shows as an overlay, goes beyond its range, and follows its billboard in the same frame", async () => {
    const page = await open(LAB, { viewport: { width: 200, height: 200 } });
    await page.evaluate(async () => {
        await load("babylonjs-addons/babylonjs.addons.js");
        const set = (globalThis.set = await lab());
        set.scene.clearColor.a = 0;
        document.body.style.background = "#000";
        set.canvas.style.position = "relative";
        new globalThis.ADDONS.HtmlMeshRenderer(set.scene);
        set.wall = set.plane("blue", null, [0, 0, 3], 20);
        set.html = new globalThis.ADDONS.HtmlMesh(set.scene, "html");
        set.html.setContent(
            Object.assign(document.createElement("div"), { style: "width: 100px; height: 100px; background: #0f0" }),
            2,
            2
        );
        set.html.parent = new BABYLON.TransformNode("parent", set.scene);
        set.html.parent.addBehavior((set.behavior = new BillboardKit.BillboardBehavior({ overlay: true })));
    });
    const centreAfter = async (change) => {
        await page.evaluate(change);
        await page.evaluate(() => globalThis.set.loop().then(() => {}));
        return [
            ...PNG.sync
                .read(await page.screenshot())
                .data.subarray((100 * 200 + 100) * 4)
                .subarray(0, 3),
        ];
    };
    expect(await centreAfter(() => {})).toEqual([0, 255, 0]);
    expect(await centreAfter(() => void (globalThis.set.wall.position.z = -3))).toEqual([0, 255, 0]);
    expect(await centreAfter(() => void (globalThis.set.wall.dispose(), (globalThis.set.behavior.maxDistance = 5)))).toEqual([
        0, 0, 0,
    ]);
    expect(await centreAfter(() => void (globalThis.set.behavior.maxDistance = 50))).toEqual([0, 255, 0]);

    const width = await page.evaluate(() => {
        const { camera, html, drawFrame } = globalThis.set;
        camera.position.set(10, 0, 0);
        camera.setTarget(v(0, 0, 0));
        camera.getViewMatrix();
        drawFrame();
        return html.element.getBoundingClientRect().width;
    });
    expect(width).toBeNear(40, 1);
});
