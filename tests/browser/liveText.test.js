// Bars, tweens and the pointer on text labels, and text in a worker.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { ensureFonts } from "../support/chromium.js";
import { LAB, useBrowser, useLab } from "../support/pages.js";

beforeAll(ensureFonts, 600_000);
const open = useBrowser();
const inLab = useLab(open);
const SMALL = { viewport: { width: 200, height: 200 } };

describe.each([false, true])("WebGPU: %s", (webgpu) => {
    test("a bar is as full as it is told, and it, alpha and scale paint nothing again", async () => {
        const result = await inLab(async (webgpu) => {
            const set = await textLab({ webgpu });
            const label = set.text({ text: "I", bar: 0.5, barColor: "#f00", icon: "dot", iconColor: "#00f", haloWidth: 0 });
            const measure = async (settings) => {
                label.set(settings);
                const frame = await set.settle();
                return [frame.box("red").width, frame.box("red").height, frame.box("blue").width];
            };
            const sizes = [await measure({})];
            let uploads = 0;
            const { updateTextureData } = set.engine;
            set.engine.updateTextureData = (...args) => (uploads++, updateTextureData.apply(set.engine, args));
            sizes.push(await measure({ bar: 1 }), await measure({ scale: 2 }), await measure({ bar: 0 }));
            label.alpha = 0.5;
            const faded = (await set.settle()).rgb();
            delete set.engine.updateTextureData;
            return { sizes, faded, uploads };
        }, webgpu);
        // An enlarged dot has a soft edge.
        const dot = expect.closeTo(32, -0.7);
        expect(result.sizes.flat()).toEqual([19, 4, 16, 38, 4, 16, 76, 8, dot, 0, 0, dot]);
        expect([...result.faded, result.uploads]).toBeNear([0, 51, 178, 0], 1.5);
    });

    test("with occlusion, a text shows whose anchor is just outside the view, unless a wall is in the way", async () => {
        const shown = await inLab(async (webgpu) => {
            const set = await textLab({ webgpu });
            set.plane("blue", null, [-3, 2, -5], 3);
            const labels = [4, -4].map((y) =>
                set.text({ text: "Harbour", placements: ["right"], occludedOpacity: 0 }, [-5.3, y, 0])
            );
            await set.settle();
            return labels.map(({ opacity }) => opacity);
        }, webgpu);
        expect(shown).toEqual([0, 1]);
    });
});

test("no halo shows through translucent letters, and dark letters on a box make no blot", async () => {
    const result = await inLab(async () => {
        const set = await textLab();
        const label = set.text({ text: "█", font: "8px sans-serif", color: "rgb(255 255 255 / 50%)", haloWidth: 4, scale: 4 });
        const translucent = (await set.settle()).rgb();
        label.set({ text: "Harbour", font: "14px sans-serif", color: "#123", background: "#fff", haloWidth: 2, scale: 1 });
        const withDefaultHalo = await set.settle();
        label.haloWidth = 0;
        return [...translucent, withDefaultHalo.compare(await set.settle()).different];
    });
    expect(result).toBeNear([127.5, 178.5, 178.5, 0], 2);
});

test("a label that grows under the pointer holds its place, shows the hover cursor, and keeps the pointer through new data", async () => {
    const page = await open(LAB, SMALL);
    await page.evaluate(async () => {
        const set = (globalThis.set = await textLab());
        const log = (globalThis.log = []);
        let font;
        const itemsAt = (tick) => [{ id: "pump", text: `${100 + tick}`, position: v(0, 0, 0), font }];
        const pumps = new BillboardKit.LabelSetBehavior({ items: itemsAt(0) });
        set.text({ text: "Main", priority: 1 }, [1.8, 0, 0]);
        new BABYLON.TransformNode("pumps", set.scene).addBehavior(pumps);
        pumps.onPointerObservable.add(({ type }) => {
            log.push(type);
            font = type === "enter" ? "bold 30px sans-serif" : undefined;
        });
        set.play = () => {
            for (let tick = 0; tick < 60; tick++) {
                pumps.items = itemsAt(tick);
                set.drawFrame();
            }
            return [log.splice(0), pumps.screenRect.width > 45, set.engine.getRenderingCanvas().style.cursor];
        };
        await set.settle();
    });
    await page.mouse.move(100, 100);
    expect(await page.evaluate(() => globalThis.set.play())).toEqual([["enter"], true, "pointer"]);
    await page.mouse.move(100, 180);
    expect(await page.evaluate(() => globalThis.set.play())).toEqual([["leave"], false, ""]);
});

test("a drag that starts on an observed name turns a GeospatialCamera as it does without one, and the app picks nothing", async () => {
    const dragOver = async (isObserved) => {
        const page = await open(LAB, SMALL);
        await page.evaluate(async (isObserved) => {
            const set = (globalThis.set = await textLab());
            const { scene } = set;
            BABYLON.MeshBuilder.CreateSphere("globe", { diameter: 200 }, scene);
            scene.activeCamera = new BABYLON.GeospatialCamera("camera", scene, { planetRadius: 100 });
            scene.activeCamera.attachControl();
            const label = set.text({ text: "Harbour" }, [100, 0, 0]);
            if (isObserved) label.onPointerObservable.add(() => {});
            scene.onPointerObservable.add(() => (set.isHit = scene.pick(100, 100).hit), BABYLON.PointerEventTypes.POINTERDOWN);
            await set.settle();
        }, isObserved);
        await page.mouse.move(100, 100);
        await page.mouse.down();
        await page.mouse.move(130, 100);
        return page.evaluate(() => {
            const { scene, drawFrame, isHit } = globalThis.set;
            drawFrame();
            return [isHit, Math.sign(Math.round(scene.activeCamera.center.y))];
        });
    };
    const [isHit, way] = await dragOver(false);
    expect([isHit, Math.abs(way), await dragOver(true)]).toEqual([true, 1, [false, way]]);
});

test("in a worker, a font that loads later is taken up, and an SVG icon fails with its real cause", async () => {
    async function inWorker() {
        const engine = new BABYLON.Engine(new OffscreenCanvas(200, 200));
        const scene = new BABYLON.Scene(engine);
        new BABYLON.FreeCamera("camera", new BABYLON.Vector3(0, 0, -10), scene);
        const icon = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
        const label = new BillboardKit.TextLabelBehavior({ text: "iiiii", font: "20px Late, serif", haloWidth: 0, icon });
        new BABYLON.TransformNode("place", scene).addBehavior(label);
        label.onErrorObservable.add(() => {});
        const problem = await label.whenReadyAsync().catch(({ message }) => message);
        const face = new FontFace("Late", 'local("DejaVu Sans Mono"), local("Liberation Mono"), local("Courier New")');
        scene.render();
        const before = label.screenRect.width;
        globalThis.fonts.add(face);
        await face.load();
        scene.render();
        postMessage([before < 45, label.screenRect.width, problem]);
    }
    const page = await open(LAB);
    const result = await page.evaluate((code) => {
        const scripts = ["/node_modules/babylonjs/babylon.js", "/dist/umd/billboardKit.js"].map((path) => location.origin + path);
        const worker = new Worker(URL.createObjectURL(new Blob([`importScripts(...${JSON.stringify(scripts)}); (${code})()`])));
        return new Promise((resolve) => (worker.onmessage = worker.onerror = ({ data, message }) => resolve(data ?? message)));
    }, String(inWorker));
    // A letter of those fonts is 0.6 em wide.
    expect(result).toEqual([true, expect.closeTo(60.5, -0.2), expect.stringContaining("a worker cannot decode SVG")]);
});

test("with occlusion, a large set at rest shows what it shows without, but for what a wall hides until it has gone", async () => {
    const [without, behindWall, afterWall] = await inLab(async () => {
        const set = await textLab();
        const random = seeded(2);
        const place = () => v(9 * random() - 4.5, 9 * random() - 4.5, 0);
        const items = Array.from({ length: 6000 }, () => ({ text: "o", position: place(), priority: random() }));
        const node = new BABYLON.TransformNode("map", set.scene);
        const wall = set.plane("blue", null, [-5, 0, -1], 10);
        const labels = new BillboardKit.LabelSetBehavior({ items, fadeTime: 0 });
        const halves = async () => {
            await set.settle();
            return [-1, 1].map((side) => labels.shownItems.filter(({ item }) => side * item.position.x > 1).length);
        };
        node.addBehavior(labels);
        const counts = [await halves()];
        labels.occludedOpacity = 0;
        labels.reset();
        counts.push(await halves());
        wall.position.x = -50;
        return [...counts, await halves()];
    });
    expect(without[0]).toBeGreaterThan(20);
    expect([...behindWall, ...afterWall]).toBeNear([0, without[1], ...without], 4);
});

test("texts that change in every frame leave room for new ones to be painted", async () => {
    const shown = await inLab(async () => {
        const set = await textLab();
        const items = Array.from({ length: 400 }, () => ({ text: "", position: v(0, 0, 0) }));
        const labels = new BillboardKit.LabelSetBehavior({ items, group: null });
        new BABYLON.TransformNode("values", set.scene).addBehavior(labels);
        for (let frame = 0; frame < 6; frame++) {
            items.forEach((item, index) => labels.updateItem(Object.assign(item, { text: `${frame}.${index}` })));
            set.drawFrame();
        }
        return labels.shownItems.length;
    });
    expect(shown).toBe(400);
});
