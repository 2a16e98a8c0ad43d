// A scene that is saved or exported opens as the same view. The expected picture is that of the scene before it was saved.
import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { PNG } from "pngjs";
import { gltfWith } from "../support/gltf.js";
import { expectValid } from "../support/gltfExport.js";
import { useBrowser, usePlayground } from "../support/pages.js";
import { downloaded, openFile, PLAYGROUND, SCENES } from "../support/playgroundPage.js";
import { isLong } from "../support/tables.js";

const browse = useBrowser();
const open = usePlayground(browse);
const VIEWPORT = { width: 480, height: 420 };

/** Runs in the page. Stops whatever no file holds: the scene's code and controls, and what velocity billboards remember. */
async function standStill() {
    const { scene, engine } = playground;
    engine.skipFrameRender = true;
    scene.getTextureByName("controls")?.dispose();
    scene.activeCamera.useAutoRotationBehavior = false;
    const behaviors = scene.getNodes().flatMap((node) => node.behaviors.filter(({ name }) => name === "Impostor"));
    for (const impostor of behaviors) await impostor.set({ views: 3, size: 192 }).whenReadyAsync();

    // A few frames of the scene's code place what it moves. The woods are planted in the first, and thinned before they are drawn.
    const thin = () => scene.meshes.forEach((mesh) => (mesh.thinInstanceCount &&= Math.min(mesh.thinInstanceCount, 150)));
    scene.onBeforeRenderObservable.add(thin);
    engine.getDeltaTime = () => 100;
    for (let frame = 0; frame < 2; frame++) scene.render();
    delete engine.getDeltaTime;
    // The kit's observers are methods, and no example has a class.
    for (const observer of [...scene.onBeforeRenderObservable.observers])
        if (!/this\./.test(observer.callback)) observer.remove();

    for (const node of scene.getNodes()) {
        for (const behavior of [...node.behaviors]) {
            if (behavior.name === "Sprite") behavior.speed = 0;
            if (behavior.name === "Beam") behavior.scrollSpeed = 0;
            // Where a label stands, and which way a card last flew, depend on what came before. A new behaviour has no such past.
            if (behavior.mode === "velocity" || /Label|Trail|Beam/.test(behavior.name))
                node.removeBehavior(behavior).addBehavior(behavior);
        }
    }
}

/** Runs in the page. Draws until the picture has settled. @returns it as a PNG file in base 64 */
async function settledPicture() {
    const { scene, engine } = playground;
    const behaviors = scene.getNodes().flatMap((node) => node.behaviors);
    await Promise.all(behaviors.map((behavior) => behavior.whenReadyAsync?.()));
    await scene.whenReadyAsync(true);
    // Labels keep clear of the page's caption and the scene's controls, which a file changes.
    playground.kit.GetLabelLayout(scene).keepClear.length = 0;
    let last = "";
    for (let frame = 0, sameCount = 0; sameCount < 2; frame++) {
        if (frame === 60) throw new Error("The scene does not stand still.");
        await new Promise((resolve) => setTimeout(resolve, 50));
        engine.beginFrame();
        scene.render();
        engine.endFrame();
        const picture = engine.getRenderingCanvas().toDataURL();
        sameCount = picture === last && scene.isReady() && !playground.kit.NeedsFrame(scene) ? sameCount + 1 : 0;
        last = picture;
    }
    return last.split(",")[1];
}

const pictureOf = async (page) => PNG.sync.read(Buffer.from(await page.evaluate(settledPicture), "base64")).data;

/** The share of the pixels that differ clearly. */
function difference(a, b) {
    let count = 0;
    for (let at = 0; at < a.length; at += 4)
        if ([0, 1, 2].some((channel) => Math.abs(a[at + channel] - b[at + channel]) > 16)) count++;
    return (4 * count) / a.length;
}

/** Saves the scene that is shown in both formats. */
async function filesOf(page) {
    return {
        babylon: await downloaded(page, () => page.click("#save")),
        glb: await downloaded(page, () => page.click("#export")),
    };
}

async function reopen(page, name, extension, content) {
    await openFile(page, `${name}.${extension}`, content);
    await page.waitForFunction((name) => playground.name === name, name);
    return pictureOf(page);
}

async function openStill(name) {
    const page = await open(name, VIEWPORT, { draws: false });
    await page.evaluate(standStill);
    return page;
}

/** Under half a hundredth of the pixels. One label or one card of any scene has more. */
const SAME = expect.closeTo(0, 2);

test.each(isLong ? SCENES : ["techniques"])(
    "%s opens as the same view from .babylon and from .glb",
    async (name) => {
        const page = await openStill(name);
        const expected = await pictureOf(page);
        const files = await filesOf(page);
        await expectValid(new Uint8Array(files.glb));
        const differences = {};
        for (const [extension, content] of Object.entries(files))
            differences[extension] = difference(await reopen(page, `${name} as ${extension}`, extension, content), expected);
        expect(differences).toEqual({ babylon: SAME, glb: SAME });

        // The control: the picture does show the behaviours.
        await page.evaluate(() => {
            for (const node of playground.scene.getNodes()) if (node.behaviors.length > 0) node.setEnabled(false);
        });
        expect(difference(await pictureOf(page), expected)).not.toEqual(SAME);
    },
    300_000
);

test.each(isLong ? ["techniques", "passes", "village"] : ["sheet"])(
    "%s keeps its view when a file of either format is saved again as either",
    async (name) => {
        const page = await openStill(name);
        const expected = await pictureOf(page);
        const differences = [];
        for (const [first, content] of Object.entries(await filesOf(page))) {
            await reopen(page, `${name} ${first}`, first, content);
            for (const [second, again] of Object.entries(await filesOf(page)))
                differences.push(difference(await reopen(page, `${name} ${first} ${second}`, second, again), expected));
        }
        expect(differences).toEqual([SAME, SAME, SAME, SAME]);
    },
    300_000
);

test("an export with a look of version 1 opens with its camera, fog, shadows and materials", async () => {
    // On a page that has yet to make a shadow.
    const page = await browse(`${PLAYGROUND}#gltf`, { viewport: VIEWPORT });
    await page.waitForFunction(() => window.playground?.scene);
    await page.evaluate(() => (playground.engine.skipFrameRender = true));
    await reopen(page, "look", "glb", readFileSync(new URL("../fixtures/playgroundLook1.glb", import.meta.url)));
    const look = await page.evaluate(() => {
        const { activeCamera, fogEnd, lights, meshes } = playground.scene;
        const casters = lights.flatMap((light) => light.getShadowGenerator()?.getShadowMap().renderList ?? []);
        const materials = new Set(meshes.flatMap((mesh) => mesh.material?.getClassName() ?? []));
        return [activeCamera.target.asArray().map(Math.fround), fogEnd, casters.length, [...materials]];
    });
    // These are the numbers of scenes/passes.ts and props.ts.
    expect(look).toEqual([[2, 2.2, 1].map(Math.fround), 156, 5, ["StandardMaterial"]]);
});

test("a model with indices of 8 bits, an animation, an outline and an exposure keeps them all in both formats", async () => {
    const page = await open("gltf", VIEWPORT, { draws: false });
    const animation = {
        name: "slide",
        channels: [{ sampler: 0, target: { node: 1, path: "translation" } }],
        samplers: [{ input: 3, output: 4 }],
    };
    const model = gltfWith([{ name: "card", mesh: 0 }, { name: "empty" }], { animations: [animation], materials: [{}] });
    model.buffers.push({ uri: `data:application/octet-stream;base64,${btoa("\0\x01\x02\0\x02\x03")}`, byteLength: 6 });
    Object.assign(model.accessors[2], {
        componentType: 5121,
        bufferView: model.bufferViews.push({ buffer: 1, byteLength: 6 }) - 1,
    });
    await openFile(page, "model.gltf", JSON.stringify(model));
    await page.waitForFunction(() => playground.name === "model");
    await page.evaluate(() => {
        playground.scene.imageProcessingConfiguration.exposure = 0.2;
        Object.assign(playground.scene.getMeshByName("card"), { renderOutline: true, outlineWidth: 0.1 });
    });
    const expected = await pictureOf(page);
    const files = await filesOf(page);
    await expectValid(new Uint8Array(files.glb));

    for (const [extension, content] of Object.entries(files)) {
        const change = difference(await reopen(page, `model as ${extension}`, extension, content), expected);
        const kept = await page.evaluate(() => {
            const { animationGroups, imageProcessingConfiguration: shared } = playground.scene;
            const { renderOutline, material } = playground.scene.getMeshByName("card");
            return [
                animationGroups[0].isPlaying,
                renderOutline,
                shared.exposure,
                material.imageProcessingConfiguration === shared,
            ];
        });
        expect({ extension, change, kept }).toEqual({ extension, change: SAME, kept: [true, true, 0.2, true] });
    }
});
