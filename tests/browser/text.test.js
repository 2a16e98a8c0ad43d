// Text labels in pixels, against what the browser's own canvas draws.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { ensureFonts } from "../support/chromium.js";
import { LAB, useBrowser, useLab } from "../support/pages.js";

beforeAll(ensureFonts, 600_000);
const open = useBrowser();
const inLab = useLab(open);

const SCRIPTS = ["Hamburgefonstiv Å", "مرحبا بالعالم", "abc שלום 123", "नमस्ते क्षत्रिय", "東京タワー 서울", "👨‍👩‍👧 🇯🇵 <b>"];

describe.each([1, 1.5, 2])("at a pixel ratio of %s", (deviceScaleFactor) => {
    test("every script is the canvas's, on both engines and in both handednesses", async () => {
        const page = await open(LAB, { deviceScaleFactor });
        const errors = await page.evaluate(async (texts) => {
            const results = [];
            for (const [webgpu, rightHanded] of [
                [false, false],
                [false, true],
                [true, false],
                [true, true],
            ]) {
                const set = await textLab({ webgpu, rightHanded });
                const labels = texts.map((text, index) => set.text({ text }, [0.123 * index, 4 - 1.53 * index, 0]));
                results.push(errorAgainstCanvas(await set.settle(), labels));
            }
            return results;
        }, SCRIPTS);
        expect(errors.map(({ worst }) => worst)).toBeNear([0, 0, 0, 0], 3);
        expect(Math.min(...errors.map(({ inked }) => inked))).toBeGreaterThan(3000 * deviceScaleFactor ** 2);
    });
});

test("the scripts have fonts here, and emoji their colours", async () => {
    const result = await inLab(async () => {
        const set = await textLab();
        const label = set.text({ haloWidth: 0 });
        const draw = async (text) => ((label.text = text), set.settle());
        const missing = await draw("\u{10fffd}");
        const differences = [];
        for (const text of ["م", "क", "東"]) differences.push((await draw(text)).compare(missing).different);
        return [Math.min(...differences) > 20, (await draw("🟥")).colour(0, 0)];
    });
    expect(result).toEqual([true, "red"]);
});

describe.each([false, true])("WebGPU: %s", (webgpu) => {
    test.each(["FXAA", "TAA", "depth of field", "tone mapping", "ambient occlusion"])(
        "%s leaves text, and meshes that ask for it, as they are",
        async (name) => {
            const result = await inLab(
                async ({ webgpu, name }) => {
                    const set = await textLab({ webgpu });
                    const { scene, camera } = set;
                    const label = set.text({ text: "Sharp", background: "#468", cornerRadius: 0 }, [0.31, 2.17, 0]);
                    const stripes = BABYLON.RawTexture.CreateRGBATexture(
                        Uint8Array.from({ length: 4 * 32 }, (_, at) => (at % 4 === 3 || at & 4 ? 200 : 30)),
                        32,
                        1,
                        scene,
                        false
                    );
                    const mesh = set.plane("white", null, [0.025, -2, 0], 1);
                    mesh.material.diffuseTexture = Object.assign(stripes, { anisotropicFilteringLevel: 1 });
                    const meshLabel = new BillboardKit.LabelBehavior({ pixelsPerUnit: 32, afterPostProcesses: true });
                    mesh.addBehavior(meshLabel);
                    const pipeline = () => new BABYLON.DefaultRenderingPipeline("pipeline", true, scene, [camera]);
                    ({
                        FXAA: () => new BABYLON.FxaaPostProcess("fxaa", 1, camera),
                        TAA: () => new BABYLON.TAARenderingPipeline("taa", scene, [camera]),
                        "depth of field": () => Object.assign(pipeline(), { depthOfFieldEnabled: true }),
                        "tone mapping": () =>
                            Object.assign(pipeline().imageProcessing, { toneMappingEnabled: true, exposure: 3 }),
                        "ambient occlusion": () => ambientOcclusion(set, {}),
                    })[name]();
                    const frame = await set.settle();
                    const row = [-4, -3, -2, -1].map((x) => frame.rgb(x, -40)[0]);
                    return { text: errorAgainstCanvas(frame, [label], true).worst, row: row.sort((a, b) => a - b) };
                },
                { webgpu, name }
            );
            expect(result.text).toBeLessThanOrEqual(3);
            expect(result.row).toBeNear([30, 30, 200, 200], 2);
        }
    );

    test("before the post-processes, text has the colours that a material would", async () => {
        const [text, mesh] = await inLab(async (webgpu) => {
            const set = await textLab({ webgpu });
            set.text({ text: " ", background: "#808080", inset: 12, afterPostProcesses: false }, [0, 2, 0]);
            set.plane("white", null, [0, -2, 0]).material.emissiveColor.setAll(128 / 255);
            new BABYLON.DefaultRenderingPipeline("pipeline", true, set.scene, [set.camera]).imageProcessing.exposure = 2;
            const frame = await set.settle();
            return [frame.rgb(0, 40), frame.rgb(0, -40)];
        }, webgpu);
        expect(mesh[0]).toBeGreaterThan(160);
        expect(text).toBeNear(mesh, 3);
    });

    test("icons, leaders, boxes and wrapped lines stand where they are told, in one draw", async () => {
        const result = await inLab(async (webgpu) => {
            const set = await textLab({ webgpu });
            const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="2"><path d="M0 0h4v2H0z" fill="#0f0"/></svg>';
            const look = {
                color: "#f00",
                haloWidth: 0,
                leader: true,
                gap: 50,
                placements: ["top"],
                background: "#00f",
                cornerRadius: 0,
            };
            const label = set.text(
                {
                    ...look,
                    text: "one two three",
                    maxWidth: 40,
                    icon: `data:image/svg+xml,${encodeURIComponent(svg)}`,
                    iconSize: 20,
                },
                [0, -3, 0]
            );
            set.text({ text: "", icon: "dot", color: "#ff0", iconSize: 12, haloWidth: 0 }, [3, -3, 0]);
            await set.scene.whenReadyAsync();
            const counter = new BABYLON.SceneInstrumentation(set.scene).drawCallsCounter;
            set.drawFrame();
            const frame = await set.readFrame();
            const leader = [-45, -20, -5].map((y) => frame.rgb(-1, y)[0] + frame.rgb(0, y)[0]);
            return {
                draws: counter.current,
                icon: frame.box("green", 0, 0.7),
                dot: frame.box("yellow"),
                box: frame.box("blue"),
                leader,
                rect: label.screenRect,
            };
        }, webgpu);
        expect(result).toMatchObject({
            draws: 1,
            icon: { width: 20, height: 10, x: 0, y: -60 },
            dot: { width: 12, height: 12, x: 60, y: -60 },
        });
        expect([result.box.width, result.box.height, result.box.y - result.box.height / 2]).toEqual([
            result.rect.width,
            result.rect.height,
            0,
        ]);
        expect([result.rect.width <= 48, result.rect.height > 50]).toEqual([true, true]);
        // The line is 1.5 pixels wide, over a background whose red is 0.
        expect(result.leader).toBeNear([382, 382, 382], 20);
    });

    test("text that changes in every frame is right in each, and its texture does not grow", async () => {
        const result = await inLab(async (webgpu) => {
            const set = await textLab({ webgpu });
            const labels = [3, 0, -3].map((y) => set.text({ text: "0", font: "30px sans-serif" }, [0, y, 0]));
            await set.settle();
            const texels = () => set.engine.getLoadedTexturesCache().reduce((sum, { width, height }) => sum + width * height, 0);
            const before = texels();
            let worst = 0;
            for (let frame = 0; frame < 120; frame++) {
                labels.forEach((label, index) => (label.text = `${frame * 3 + index} metres`));
                set.drawFrame();
                if (frame % 7 === 0) worst = Math.max(worst, errorAgainstCanvas(await set.readFrame(), labels).worst);
            }
            return [worst, texels() - before];
        }, webgpu);
        expect(result).toBeNear([0, 0], 3);
    });

    test("a texture that grows keeps what it has", async () => {
        const worst = await inLab(async (webgpu) => {
            const set = await textLab({ webgpu });
            const label = set.text({ text: "First", priority: 1, background: "#468", cornerRadius: 0, group: null });
            await set.settle();
            const items = Array.from({ length: 400 }, (_, index) => ({ text: `Crowd number ${index}`, position: v(0, 3, 0) }));
            label.attachedNode.addBehavior(new BillboardKit.LabelSetBehavior({ items, group: null, fadeTime: 0 }));
            const frame = await set.settle();
            const widest = Math.max(...set.engine.getLoadedTexturesCache().map(({ width }) => width));
            return [errorAgainstCanvas(frame, [label], true).worst, widest];
        }, webgpu);
        expect(worst).toBeNear([0, 4096], 3);
    });
});

test("text stays sharp after a change of ratio, in a larger screenshot, and after a lost context", async () => {
    const page = await open(LAB);
    const errors = await page.evaluate(async () => {
        const set = await textLab();
        const { engine, camera } = set;
        const labels = [set.text({ text: "Sharp 東京" }, [0.31, 2.17, 0])];
        await set.settle();
        engine.setHardwareScalingLevel(0.5);
        set.drawFrame();
        const results = [errorAgainstCanvas(await set.readFrame(), labels)];

        engine.runRenderLoop(() => set.scene.render());
        const image = new Image();
        image.src = await BABYLON.CreateScreenshotUsingRenderTargetAsync(engine, camera, { width: 600, height: 600 });
        engine.stopRenderLoop();
        await image.decode();
        const pen = new OffscreenCanvas(600, 600).getContext("2d");
        pen.scale(1, -1);
        pen.drawImage(image, 0, -600);
        engine.setHardwareScalingLevel(1 / 3);
        await set.settle();
        results.push(errorAgainstCanvas(new Picture(pen.getImageData(0, 0, 600, 600).data, 600, 600), labels));

        const loser = engine._gl.getExtension("WEBGL_lose_context");
        const next = (observable) => new Promise((resolve) => observable.addOnce(resolve));
        await Promise.all([next(engine.onContextLostObservable), loser.loseContext()]);
        await Promise.all([next(engine.onContextRestoredObservable), setTimeout(() => loser.restoreContext())]);
        return [...results, errorAgainstCanvas(await set.settle(), labels)].map(({ worst }) => worst);
    });
    expect(errors).toBeNear([0, 0, 0], 3);
});

test.each(["added first", "loaded first"])("a web font that is %s is taken up", async (order) => {
    const result = await inLab(async (order) => {
        const set = await textLab();
        const family = order.replace(" ", "");
        const label = set.text({ text: "iiiii", font: `20px ${family}, serif` });
        await set.settle();
        const before = label.screenRect.width;
        const face = new FontFace(family, 'local("DejaVu Sans Mono"), local("Liberation Mono"), local("Courier New")');
        if (order === "added first") document.fonts.add(face);
        document.fonts.add(await face.load());
        await document.fonts.ready;
        const isAskedFor = BillboardKit.NeedsFrame(set.scene);
        const frame = await set.settle();
        return [isAskedFor && label.screenRect.width / before > 1.5, errorAgainstCanvas(frame, [label]).worst <= 3];
    }, order);
    expect(result).toEqual([true, true]);
});

test("an icon that does not load costs one warning, and removing the labels frees their texture", async () => {
    const result = await inLab(async () => {
        const set = await textLab();
        const warnings = [];
        const { Warn } = BABYLON.Logger;
        BABYLON.Logger.Warn = (message) => warnings.push(message);
        const textures = set.engine.getLoadedTexturesCache().length;
        const labels = [2, -2].map((y) => set.text({ text: "Shop", icon: "data:,nothing" }, [0, y, 0]));
        await set.scene.whenReadyAsync();
        const { worst } = errorAgainstCanvas(await set.settle(), labels);
        BABYLON.Logger.Warn = Warn;
        const listed = set.scene.textures.length + set.scene.meshes.length + set.scene.materials.length;
        for (const label of labels) label.attachedNode.dispose();
        return [warnings, worst <= 3, listed, set.engine.getLoadedTexturesCache().length - textures];
    });
    expect(result).toEqual([[expect.stringContaining('icon "data:,nothing" is left out')], true, 0, 0]);
});

test("a label hears of the pointer, keeps its click from the mesh below, and lets a drag through", async () => {
    const page = await open(LAB, { viewport: { width: 200, height: 200 } });
    await page.evaluate(async () => {
        const set = (globalThis.set = await textLab());
        const log = (globalThis.log = []);
        const wall = set.plane("blue", null, [0, 0, 1], 12);
        const places = new BillboardKit.LabelSetBehavior({ items: [{ text: "Harbour", position: v(0, 0, -1) }] });
        wall.addBehavior(places);
        places.onPointerObservable.add(({ type, item }) => log.push(`${type} ${item.text}`));
        const { POINTERPICK, POINTERTAP, POINTERDOWN } = BABYLON.PointerEventTypes;
        const names = { [POINTERPICK]: "pick", [POINTERTAP]: "tap", [POINTERDOWN]: "down" };
        set.scene.onPointerObservable.add(({ type }) => names[type] && log.push(names[type]));
        await set.settle();
    });
    const logOf = async (action) => (await action(), page.evaluate(() => globalThis.log.splice(0)));
    expect(await logOf(() => page.mouse.click(100, 100))).toEqual(["enter Harbour", "down", "click Harbour"]);
    const drag = async () => {
        await page.mouse.down();
        await page.mouse.move(100, 150);
        await page.mouse.up();
    };
    expect(await logOf(drag)).toEqual(["down", "leave Harbour"]);
    await page.waitForTimeout(400);
    expect((await logOf(() => page.mouse.click(100, 150))).sort()).toEqual(["down", "pick", "tap"]);
    const moveUnder = () =>
        page.evaluate(() => {
            globalThis.set.scene.meshes[0].position.y = -2.5;
            globalThis.set.drawFrame();
        });
    expect(await logOf(moveUnder)).toEqual(["enter Harbour"]);
});

test("a label that nobody observes leaves taps alone, and one that is covered takes no click", async () => {
    const page = await open(LAB, { viewport: { width: 200, height: 200 } });
    await page.evaluate(async () => {
        const { scene, text, plane, settle, addCamera, camera } = await textLab();
        const log = (globalThis.log = []);
        plane("blue", null, [0, 0, 1], 12);
        scene.onPointerObservable.add(() => log.push("tap"), BABYLON.PointerEventTypes.POINTERTAP);
        for (const y of [0, -3]) text({ text: "Below", group: null }, [0, y, 0]).onPointerObservable.add(() => log.push("label"));
        text({ text: "On top", group: null, priority: 1 });
        const inset = Object.assign(addCamera([0, 50, -10], [0, 50, 0]), { viewport: new BABYLON.Viewport(0, 0, 1, 0.4) });
        scene.activeCameras = [camera, inset];
        await settle();
    });
    for (const y of [100, 100, 160]) await page.mouse.click(100, y);
    expect(await page.evaluate(() => globalThis.log)).toEqual(["tap", "tap", "tap"]);
});

test("labels stay clear of an element on a canvas that the page has scaled", async () => {
    const shown = await inLab(async () => {
        const { scene, canvas, text, settle } = await textLab();
        Object.assign(canvas.style, { transform: "scale(2)", transformOrigin: "0 0" });
        const style = "position: absolute; left: 180px; top: 180px; width: 40px; height: 40px";
        const panel = document.body.appendChild(Object.assign(document.createElement("div"), { style }));
        BillboardKit.GetLabelLayout(scene).keepClear = [panel];
        const labels = [text({ text: "Under" }), text({ text: "Clear" }, [4.5, -4.5, 0])];
        await settle();
        panel.remove();
        canvas.style.transform = "";
        return labels.map(({ isShown }) => isShown);
    });
    expect(shown).toEqual([false, true]);
});

test("a change to a label in a utility layer asks the scene below for a frame", async () => {
    const asked = await inLab(async () => {
        const { scene, settle } = await textLab();
        const label = new BillboardKit.TextLabelBehavior({ text: "Handle" });
        new BABYLON.TransformNode("place", new BABYLON.UtilityLayerRenderer(scene).utilityLayerScene).addBehavior(label);
        await settle();
        const before = BillboardKit.NeedsFrame(scene);
        label.text = "Another";
        return [label.isShown, before, BillboardKit.NeedsFrame(scene)];
    });
    expect(asked).toEqual([true, false, true]);
});

test("under a frame graph, each camera has its text after its post-processes, even with no mesh", async () => {
    const boxes = await inLab(async () => {
        const { scene, camera, addCamera, text, settle } = await textLab();
        text({ text: "\u200b", font: "0px serif", background: "#f00", inset: 10, cornerRadius: 0 });
        const graph = new BABYLON.FrameGraph(scene);
        const add = (Task, inputs, ...more) => {
            const task = Object.assign(new Task("task", graph, ...more), inputs);
            graph.addTask(task);
            return task;
        };
        const options = { types: [0], formats: [5], samples: 1 };
        const picture = graph.textureManager.createRenderTargetTexture("picture", { size: { width: 200, height: 200 }, options });
        let targetTexture = add(BABYLON.FrameGraphClearTextureTask, { targetTexture: picture }).outputTexture;
        for (const [index, each] of [camera, addCamera([0, 0, 10])].entries()) {
            each.viewport = new BABYLON.Viewport(index / 2, 0, 0.5, 1);
            const inputs = { camera: each, targetTexture, objectList: { meshes: [], particleSystems: [] } };
            targetTexture = add(BABYLON.FrameGraphObjectRendererTask, inputs, scene).outputTexture;
        }
        add(BABYLON.FrameGraphBlackAndWhiteTask, {
            sourceTexture: targetTexture,
            targetTexture: BABYLON.backbufferColorTextureHandle,
        });
        scene.frameGraph = graph;
        await graph.buildAsync();
        const frame = await settle();
        return [frame.box("red", 0, 0.5), frame.box("red", 0.5, 1)];
    });
    expect(boxes).toEqual([-50, 50].map((x) => ({ x, y: 0, width: 20, height: 20 })));
});

test.each(["before", "after"])("WebGPU's snapshots, turned on %s a label, follow it and keep the other passes", async (when) => {
    const result = await inLab(async (when) => {
        const { engine, plane, text, settle, loop } = await textLab({ webgpu: true });
        plane("blue", null, [0, 3, 0]);
        await loop();
        engine.snapshotRendering = when === "before";
        await loop();
        const label = text({ text: "\u200b", font: "0px serif", background: "#f00", inset: 10, cornerRadius: 0 });
        await settle();
        engine.snapshotRendering = true;
        await loop();
        label.attachedNode.position.x = 2;
        const frame = await settle();
        engine.snapshotRendering = false;
        return [frame.box("red").x, frame.box("blue").width];
    }, when);
    expect(result).toEqual([40, 40]);
});

test("in a headset, each eye sees the text where it sees its anchor, at its size in pixels", async () => {
    const page = await open(LAB, { viewport: { width: 400, height: 200 } });
    const eyes = await page.evaluate(async () => {
        await load("iwer/build/iwer.js");
        new globalThis.IWER.XRDevice(globalThis.IWER.metaQuest3, { stereoEnabled: true }).installRuntime({ forceInstall: true });
        const { engine, scene, camera, plane, text } = await textLab({ width: 400 });
        camera.position.set(0, 0, 0);
        camera.setTarget(v(0, 0, 1));
        camera.minZ = 0.1;
        plane("green", null, [0.1, 1.4, 0.6], 0.06);
        text({ text: "\u200b", font: "0px serif", background: "#f00", inset: 10, cornerRadius: 0 }, [0.1, 1.7, 0.6]);
        const helper = await BABYLON.WebXRExperienceHelper.CreateAsync(scene);
        engine.runRenderLoop(() => scene.render());
        await helper.enterXRAsync("immersive-vr", "local-floor");
        await scene.whenReadyAsync();
        const picture = await frameInHeadset(scene);
        await helper.exitXRAsync();
        engine.stopRenderLoop();
        return [0, 0.5].map((left) => ["red", "green"].map((colour) => picture.box(colour, left, left + 0.5)));
    });
    for (const [label, mesh] of eyes) expect([label.x, label.width, label.height]).toBeNear([mesh.x, 20, 20], 1);
    expect(Math.abs(eyes[1][1].x - eyes[0][1].x - 200)).toBeGreaterThan(5);
});

test("an icon that fails goes to the observers of those that use it, and is drawn once a later try has it", async () => {
    const result = await inLab(async () => {
        const { scene, loop } = await lab();
        const pen = Object.assign(new OffscreenCanvas(8, 8).getContext("2d"), { fillStyle: "red" });
        pen.fillRect(0, 0, 8, 8);
        const address = URL.createObjectURL(await pen.canvas.convertToBlob());
        // While it is broken, each load gets what is no image.
        const source = Object.getOwnPropertyDescriptor(HTMLImageElement.prototype, "src");
        let isBroken = true;
        Object.defineProperty(HTMLImageElement.prototype, "src", {
            ...source,
            set(url) {
                source.set.call(this, isBroken ? "data:," : url);
            },
        });
        const look = { iconSize: 20, fadeTime: 0, group: null };
        const behaviors = [
            new BillboardKit.TextLabelBehavior({ ...look, icon: address }),
            new BillboardKit.LabelSetBehavior({ ...look, items: [{ text: "", position: v(3, 0, 0), icon: address }] }),
            new BillboardKit.TextLabelBehavior(look),
        ];
        const errors = behaviors.map(() => []);
        behaviors.forEach((behavior, index) => {
            new BABYLON.TransformNode("place", scene).addBehavior(behavior);
            behavior.onErrorObservable.add(({ message }) => errors[index].push(/icon .* is left out/.test(message)));
        });
        const waits = await Promise.allSettled(behaviors.map((behavior) => behavior.whenReadyAsync()));
        const outcomes = waits.map(({ status }) => status);
        await loop();
        await scene.whenReadyAsync();
        const before = (await loop()).colour();
        isBroken = false;
        await behaviors[1].whenReadyAsync();
        Object.defineProperty(HTMLImageElement.prototype, "src", source);
        return { errors, outcomes, before, redColumns: (await loop()).box("red").width };
    });
    expect(result).toEqual({
        errors: [[true], [true], []],
        outcomes: ["rejected", "rejected", "fulfilled"],
        before: "black",
        // Two icons of 20.
        redColumns: 40,
    });
});
