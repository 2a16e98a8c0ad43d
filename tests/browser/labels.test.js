// Labels in pixels: what people write text with, and occlusion.
import { describe, expect, test } from "@jest/globals";
import { PNG } from "pngjs";
import { LAB, useBrowser, useLab } from "../support/pages.js";

const open = useBrowser();
const inLab = useLab(open);
let sharedPage;

describe.each([false, true])("content reads the right way round (right-handed: %s)", (rightHanded) => {
    /** In the page: each makes a node whose left half is red and right half green, 2 units by 1. */
    async function setUp({ kind, rightHanded }) {
        await load("babylonjs-gui/babylon.gui.js", "babylonjs-addons/babylonjs.addons.js");
        const set = (globalThis.set = await lab({ rightHanded }));
        const { scene, flat, camera, engine } = set;
        const { ADDONS } = globalThis;
        globalThis.clicked = undefined;
        camera.position.set(7, 3, 6);
        camera.setTarget(v(0, 0, 0));
        const plate = () => BABYLON.MeshBuilder.CreatePlane("plate", { width: 2, height: 1 }, scene);
        const painted = () => {
            const texture = new BABYLON.DynamicTexture("text", 64, scene, false);
            ["#f00", "#0f0"].forEach((fillStyle, half) =>
                Object.assign(texture.getContext(), { fillStyle }).fillRect(32 * half, 0, 32, 64)
            );
            texture.update();
            return Object.assign(plate(), { material: Object.assign(flat("white"), { diffuseTexture: texture }) });
        };
        const makers = {
            DynamicTexture: painted,
            instances: () => Object.assign(painted(), { isVisible: false }).createInstance("instance"),
            GUI() {
                const mesh = plate();
                const gui = BABYLON.GUI.AdvancedDynamicTexture.CreateForMesh(mesh, 128, 64);
                for (const [horizontalAlignment, background] of ["#f00", "#0f0"].entries()) {
                    const button = Object.assign(new BABYLON.GUI.Button(), {
                        width: 0.5,
                        thickness: 0,
                        horizontalAlignment,
                        background,
                    });
                    button.onPointerClickObservable.add(() => (globalThis.clicked = background));
                    gui.addControl(button);
                }
                return mesh;
            },
            children() {
                const parent = new BABYLON.TransformNode("parent", scene);
                set.plane("red", null, [-0.5, 0, 0], 1).parent = set.plane("green", null, [0.5, 0, 0], 1).parent = parent;
                return parent;
            },
            HtmlMesh() {
                scene.clearColor.a = 0;
                document.body.style.background = "#000";
                set.canvas.style.position = "relative";
                new ADDONS.HtmlMeshRenderer(scene);
                const html = new ADDONS.HtmlMesh(scene, "html");
                const style = "width: 200px; height: 100px; background: linear-gradient(to right, #f00 50%, #0f0 50%)";
                html.setContent(Object.assign(document.createElement("div"), { style }), 2, 1);
                return html;
            },
            async TextRenderer() {
                // A line of the solid glyph and a blank has ink on the left, and the reverse on the right.
                const font = solidFont(scene);
                const mesh = Object.assign(plate(), { visibility: 0 });
                for (const [line, colour] of [
                    ["a", [1, 0, 0]],
                    ["ba", [0, 1, 0]],
                ]) {
                    const text = await ADDONS.TextRenderer.CreateTextRendererAsync(font, engine);
                    text.addParagraph(line, { translate: { x: 0, y: 0 } }, BABYLON.Matrix.Translation(-1, 0.4, 0));
                    Object.assign(text, { parent: mesh, ignoreDepthBuffer: true });
                    scene.onAfterRenderObservable.add(() => {
                        text.color = new BABYLON.Color4(...colour, mesh.behaviors[0].opacity);
                        text.render(camera.getViewMatrix(), camera.getProjectionMatrix());
                    });
                }
                return mesh;
            },
        };
        const node = await makers[kind]();
        // As the manual says for right-handed scenes.
        if (rightHanded && kind !== "HtmlMesh") node.scaling.x *= -1;
        set.label = new BillboardKit.LabelBehavior({
            pixelsPerUnit: 40,
            placements: ["top"],
            fadeTime: 0,
        });
        node.addBehavior(set.label);
        await set.loop(8);
    }

    test.each(["DynamicTexture", "GUI", "instances", "children", "TextRenderer", "HtmlMesh"])("%s", async (kind) => {
        const openPage = () => open(LAB, { viewport: { width: 200, height: 200 } });
        // An HtmlMesh changes the page for good.
        const page =
            kind === "HtmlMesh" ? await openPage() : (sharedPage ??= Object.assign(await openPage(), { isShared: true }));
        await page.evaluate(setUp, { kind, rightHanded });
        const halves = async () => {
            const { data } = PNG.sync.read(await page.screenshot());
            return [66, 134].flatMap((x) => [...data.subarray((68 * 200 + x) * 4).subarray(0, 3)]);
        };
        expect(await halves()).toBeNear([255, 0, 0, 0, 255, 0], 30);
        expect(Object.values(await page.evaluate(() => globalThis.set.label.screenRect))).toBeNear([60, 60, 80, 40], 0.1);
        await page.mouse.click(120, 80);
        expect(await page.evaluate(() => globalThis.clicked)).toBe(kind === "GUI" ? "#0f0" : undefined);

        await page.evaluate(async () => {
            const rival = globalThis.set.plane("blue", null, [0, 0, 0], 0.1);
            rival.addBehavior(new BillboardKit.LabelBehavior({ priority: 1 }));
            await globalThis.set.loop();
        });
        expect(await halves()).toEqual([0, 0, 0, 0, 0, 0]);
    });
});

describe.each([
    ["WebGL2", {}],
    ["WebGL2, right-handed", { rightHanded: true }],
    ["WebGL2, orthographic", { orthographic: true }],
    ["WebGPU", { webgpu: true }],
])("occlusion on %s", (_, options) => {
    /** In the page: the label's red where the occluder is in the way, and after it has moved aside. */
    async function occlude({ options, kind, occludedOpacity }) {
        const { scene, camera, plane, loop, drawFrame, readFrame, flat } = await lab(options);
        if (options.orthographic) Object.assign(camera, { mode: 1, orthoLeft: -5, orthoRight: 5, orthoTop: 5, orthoBottom: -5 });
        const [x, y] = [2, 3];
        const tag = plane("red", null, [x, y, 0], 1);
        const label = new BillboardKit.LabelBehavior({ pixelsPerUnit: 20, fadeTime: 0, occludedOpacity });
        tag.addBehavior(label);
        const spread = options.orthographic ? 1 : 0.8;
        const wall = Object.assign(plane("blue", null, [x * spread, y * spread, -2]), { isPickable: false });
        let leave = () => (wall.position.x = -3);
        const holed = (alpha) => {
            const texture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([255, 255, 255, alpha]), 1, 1, scene);
            wall.material.diffuseTexture = Object.assign(texture, { hasAlpha: true });
        };
        const setUps = {
            mesh() {},
            instance() {
                const instance = wall.createInstance("instance");
                wall.position.x = -3;
                leave = () => (instance.position.x = -3);
            },
            "thin instance"() {
                wall.position.x -= 5;
                wall.thinInstanceAdd(BABYLON.Matrix.Translation(5, 0, 0));
                leave = () => wall.thinInstanceSetMatrixAt(0, BABYLON.Matrix.Identity());
            },
            skinned() {
                wall.skeleton = new BABYLON.Skeleton("skeleton", "skeleton", scene);
                const bone = new BABYLON.Bone("bone", wall.skeleton);
                wall.setVerticesData("matricesIndices", Array(16).fill(0));
                wall.setVerticesData(
                    "matricesWeights",
                    Array.from({ length: 16 }, (_, at) => Number(at % 4 === 0))
                );
                leave = () => bone.setPosition(v(-5, 0, 0));
            },
            "cut-out"() {
                holed(255);
                leave = () => wall.material.diffuseTexture.update(new Uint8Array([255, 255, 255, 0]));
            },
            "own steep surface"() {
                wall.position.set(x, y, 0);
                wall.rotation.x = 1.2;
                wall.material = Object.assign(flat("blue"), { backFaceCulling: false });
            },
            "another label": () =>
                wall.addBehavior(new BillboardKit.LabelBehavior({ group: null, overlay: false, sizing: "world" })),
            depthOffset: () => (label.depthOffset = 3),
            glass() {
                wall.material = Object.assign(new BABYLON.PBRMaterial("glass", scene), {
                    unlit: true,
                    albedoColor: BABYLON.Color3.Blue(),
                });
                wall.material.subSurface.isRefractionEnabled = true;
            },
            "glass in a solid frame"() {
                setUps.glass();
                const subMaterials = [wall.material, flat("blue")];
                wall.material = Object.assign(new BABYLON.MultiMaterial("window", scene), { subMaterials });
                new BABYLON.SubMesh(1, 0, 4, 0, 0, wall);
            },
            occluderPredicate: () => (BillboardKit.GetLabelLayout(scene).occluderPredicate = (mesh) => mesh !== wall),
            "wall of splats"() {
                wall.isVisible = false;
                const floats = new Float32Array(8 * 25);
                for (let at = 0; at < 25; at++) {
                    floats.set([0.4 * ((at % 5) - 2), 0.4 * (Math.floor(at / 5) - 2), 0, 0.4, 0.4, 0.05], 8 * at);
                    new Uint8Array(floats.buffer).set([0, 0, 255, 255, 255, 128, 128, 128], 32 * at + 24);
                }
                const splats = new BABYLON.GaussianSplattingMesh("splats", null, scene);
                splats.updateData(floats.buffer);
                splats.position.copyFrom(wall.position);
                leave = () => (splats.position.z = 3);
            },
            "wall under a utility layer"() {
                const { utilityLayerScene } = new BABYLON.UtilityLayerRenderer(scene);
                const mesh = Object.assign(BABYLON.MeshBuilder.CreatePlane("tag", {}, utilityLayerScene), {
                    position: tag.position,
                });
                mesh.material = Object.assign(new BABYLON.StandardMaterial("red", utilityLayerScene), {
                    emissiveColor: BABYLON.Color3.Red(),
                });
                tag.dispose();
                mesh.addBehavior(label);
            },
        };
        setUps[kind]();
        const redAfterFrames = async () => {
            await loop(2);
            while (BillboardKit.NeedsFrame(label.attachedNode.getScene())) await loop(1);
            drawFrame();
            return (await readFrame()).mean((options.rightHanded ? -20 : 20) * x, 20 * y)[0] / 255;
        };
        if (kind === "wall of splats") await scene.whenReadyAsync();
        const hidden = [await redAfterFrames(), label.opacity, Number(label.isShown)];
        leave();
        return [...hidden, await redAfterFrames()];
    }

    test.each(["mesh", "instance", "thin instance", "skinned", "cut-out", "wall of splats", "wall under a utility layer"])(
        "a moving %s hides a label",
        async (kind) => {
            expect(await inLab(occlude, { options, kind, occludedOpacity: 0 })).toBeNear([0, 0, 0, 1], 0.02);
        }
    );

    test("a hidden anchor dims its label to occludedOpacity", async () => {
        expect(await inLab(occlude, { options, kind: "mesh", occludedOpacity: 0.25 })).toBeNear([0.25, 0.25, 1, 1], 0.04);
    });

    test.each(["own steep surface", "another label", "depthOffset", "glass", "glass in a solid frame", "occluderPredicate"])(
        "it is not hidden, with %s",
        async (kind) => {
            expect(await inLab(occlude, { options, kind, occludedOpacity: 0 })).toBeNear([1, 1, 1, 1], 0.02);
        }
    );
});

describe.each([false, true])("occlusion over time (WebGPU: %s)", (webgpu) => {
    test("a label behind a wall is never seen: at the start, when made, after a look away, or after a cut", async () => {
        const opacities = await inLab(async (webgpu) => {
            const { scene, camera, plane, text, settle } = await textLab({ webgpu });
            plane("blue", null, [0, 0, -2], 4);
            const labels = [text({ text: "First", occludedOpacity: 0 })];
            let most = 0;
            scene.onAfterRenderObservable.add(() => (most = Math.max(most, ...labels.map(({ opacity }) => opacity))));
            const mostFrom = async (position, target = [0, 0, 0]) => {
                camera.position.set(...position);
                camera.setTarget(v(...target));
                most = 0;
                await settle();
                return most;
            };
            const results = [await mostFrom([0, 0, -10])];
            labels.push(new BillboardKit.LabelBehavior({ occludedOpacity: 0, pixelsPerUnit: 5 }));
            plane("red", null, [0, 1.5, 0]).addBehavior(labels[1]);
            results.push(await mostFrom([0, 0, -10]), await mostFrom([0, 0, 10]), await mostFrom([0, 0, -10]));
            await mostFrom([0, 0, 10]);
            await mostFrom([0, 0, 10], [0, 0, 20]);
            return [...results, await mostFrom([0, 0, -10])];
        }, webgpu);
        expect(opacities).toEqual([0, 0, 1, 0, 0]);
    });

    test("a camera that draws again does not trust its old answers", async () => {
        const opacities = await inLab(async (webgpu) => {
            const { scene, camera, addCamera, plane, text, settle, loop, drawFrame } = await textLab({ webgpu });
            const [wall, label] = [plane("blue", null, [9, 0, -2], 4), text({ text: "Town", occludedOpacity: 0 })];
            await settle();
            const before = label.opacity;
            scene.activeCamera = Object.assign(addCamera([0, 0, 10]), { outputRenderTarget: camera.outputRenderTarget });
            wall.position.x = 0;
            await loop(3);
            scene.activeCamera = camera;
            drawFrame();
            return [before, label.opacity];
        }, webgpu);
        expect(opacities).toEqual([1, 0]);
    });

    test("a planet with logarithmic depth hides its far side, and a still scene makes no test", async () => {
        const result = await inLab(async (webgpu) => {
            const { scene, camera, flat, text, settle, loop } = await textLab({ webgpu });
            const radius = 6.4e6;
            Object.assign(camera, { minZ: 0.1, maxZ: 1e9 }).position.z = -3 * radius;
            const planet = BABYLON.MeshBuilder.CreateSphere("planet", { diameter: 2 * radius }, scene);
            planet.material = Object.assign(flat("blue"), { useLogarithmicDepth: true, backFaceCulling: false });
            const labels = [-1, 1].map((z) =>
                text({ text: "Town", occludedOpacity: 0, group: null }, [0, 0.6 * radius, 0.8 * z * radius])
            );
            await settle();
            const counter = new BABYLON.SceneInstrumentation(scene).drawCallsCounter;
            const engine = scene.getEngine();
            let draws = 0;
            engine.onEndFrameObservable.add(() => (draws = Math.max(draws, counter.current)));
            await loop(10);
            return [
                ...labels.map(({ isShown }) => isShown),
                draws,
                scene.textures.filter(({ name }) => name !== "screenShot").length,
            ];
        }, webgpu);
        expect(result).toEqual([true, false, 2, 0]);
    });
});

test("an occluded label gives up its place, no read stalls, and removing the labels frees the textures", async () => {
    const result = await inLab(async () => {
        const { scene, engine, plane, loop, drawFrame } = await lab();
        plane("blue", null, [0, 0, 2]);
        await loop();
        const textures = engine.getLoadedTexturesCache().length;
        const labels = [4, 0].map((z, index) => {
            const label = new BillboardKit.LabelBehavior({ priority: -index, occludedOpacity: 0 });
            plane("red", null, [0, 0, z], 0.2).addBehavior(label);
            return label;
        });
        const gl = engine._gl;
        const readsIntoBuffer = new Set();
        gl.readPixels = (...args) => {
            readsIntoBuffer.add(gl.getParameter(gl.PIXEL_PACK_BUFFER_BINDING) !== null);
            WebGL2RenderingContext.prototype.readPixels.apply(gl, args);
        };
        for (let frame = 0; frame < 300 && !labels[1].isShown; frame++)
            await new Promise((resolve) => setTimeout(resolve, 5)).then(drawFrame);
        delete gl.readPixels;
        const shown = labels.map((label) => label.isShown);
        for (const label of labels) label.attachedNode.dispose();
        return [shown, [...readsIntoBuffer], engine.getLoadedTexturesCache().length - textures, scene.customRenderTargets.length];
    });
    expect(result).toEqual([[false, true], [true], 0, 0]);
});
