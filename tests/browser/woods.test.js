// The playground's woods, as meshes and as impostors, with its switches turned on in several orders.
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { bundleForLab } from "../support/bundleForLab.js";
import { root } from "../support/chromium.js";
import { useLab } from "../support/pages.js";

const inLab = useLab();

const code = await bundleForLab(join(root, "playground/scenes/woods.ts"));

/** In the page: how the pictures of the meshes and the impostors agree, in blocks of pixels, and those of the meshes and no trees. */
async function compare({ code, webgpu, order }) {
    await load("babylonjs-gui/babylon.gui.js");
    const [width, height] = [192, 128];
    const { engine, read } = await lab({ webgpu, width, height });
    const scene = (0, eval)(code).createScene(engine);
    const gui = scene.getTextureByName("controls");
    const turn = (name, isChecked) => Object.assign(gui.getControlByName(name), { isChecked });
    gui.rootContainer.isVisible = false;
    turn("Walk", false);
    turn("Cascaded shadows", false);
    const camera = scene.activeCamera;
    const sun = scene.getLightByName("sun");
    scene.onBeforeRenderObservable.add(() => sun.direction.set(0.6, -0.8, -0.4));
    camera.setPosition(v(75, 40, 0));
    camera.setTarget(v(0, 0, 0));
    camera.fov = 0.6;
    if (webgpu) camera.outputRenderTarget = new BABYLON.RenderTargetTexture("output", { width, height }, scene);

    const tree = scene.getNodes().find(({ behaviors }) => behaviors.length > 0);
    const behavior = tree.behaviors[0].set({ views: 6, size: 384, distance: 0, enabled: false });
    const draw = async (count = 24) => {
        await behavior.whenReadyAsync();
        // The scene plants its thousands when the behaviour is switched, so it does that first.
        scene.onBeforeRenderObservable.notifyObservers(scene);
        for (const part of tree.getChildMeshes())
            Object.assign(part, { thinInstanceCount: count }).thinInstanceRefreshBoundingInfo();
        for (let frame = 0; frame < 3; frame++) {
            await scene.whenReadyAsync(true);
            engine.beginFrame();
            scene.render();
            engine.endFrame();
        }
        return webgpu
            ? read(camera.outputRenderTarget)
            : new Picture(await engine.readPixels(0, 0, width, height), width, height);
    };
    for (const name of order) {
        if (name === "Impostors") behavior.enabled = true;
        else turn(name, true);
        await draw(1);
    }
    const impostors = await draw();
    const { counts } = behavior;
    behavior.enabled = false;
    const [meshes, bare] = [await draw(), await draw(1)];
    globalThis.pictures = [meshes, impostors];

    const errorOf = (picture) => {
        let sum = 0;
        for (let y = 4 - height / 2; y < height / 2; y += 8)
            for (let x = 4 - width / 2; x < width / 2; x += 8)
                sum += Math.hypot(...picture.mean(x, y).map((value, channel) => value - meshes.mean(x, y)[channel]));
        return sum;
    };
    return { counts, error: errorOf(impostors) / errorOf(bare) };
}

// Each switch comes at each place in the order, and before and after each other one.
const SWITCHES = ["Impostors", "Ambient occlusion", "Cascaded shadows", "Frozen scene"];
const turned = SWITCHES.map((_, first) => [...SWITCHES.slice(first), ...SWITCHES.slice(0, first)]);
const rows = turned.flatMap((order) => [order, order.toReversed()]);

describe.each([false, true])("WebGPU: %s", (webgpu) => {
    test.each(rows)("%s, %s, %s and then %s", async (...order) => {
        const { counts, error } = await inLab(compare, { code, webgpu, order });
        expect(counts).toEqual({ meshes: 0, impostors: 24 });
        expect(error).toBeLessThan(0.18);
    });
});
