// A few of the histories of unit/histories.test.js in pixels, where shaders, textures and buffers are real.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { histories } from "../support/histories.js";
import { assets } from "../support/historyAssets.js";
import { useLab } from "../support/pages.js";
import { isLong } from "../support/tables.js";

const inLab = useLab();
const asPlain = (files) => Promise.all(files.map(async (file) => [file.name, [...Buffer.from(await file.arrayBuffer())]]));
const plainAssets = { ...assets, hero: await asPlain(assets.hero), slime: await asPlain(assets.slime), atlas: [...assets.atlas] };
const samples = fc.sample(histories(isLong ? 60 : 24), { seed: Number(process.env.SEED ?? 27), numRuns: isLong ? 6 : 3 });

/** A history may leave nothing in sight, and two empty pictures prove nothing. */
const LAST_STEP = { kind: "createSprite", name: "a", sheet: { sheet: "hero" } };

test.each(samples.map((steps, index) => [index, [...steps, LAST_STEP]]))(
    "history %i leaves no trace in the picture or on the GPU",
    async (_, steps) => {
        const { outcome, pictures } = await inLab(
            async ({ steps, plainAssets }) => {
                const { outcomeOf } = await import("/tests/support/world.js");
                const { engine, scene } = await lab({ width: 128, height: 128 });
                scene.dispose();
                BABYLON.SceneLoaderFlags.ShowLoadingScreen = false;
                const filesOf = (list) => list.map(([name, bytes]) => new File([new Uint8Array(bytes)], name));
                const { hero, slime, atlas } = plainAssets;
                const assets = { ...plainAssets, hero: filesOf(hero), slime: filesOf(slime), atlas: new Uint8Array(atlas) };

                const gl = engine._gl;
                const buffers = new Set();
                const { createBuffer, deleteBuffer } = WebGL2RenderingContext.prototype;
                gl.createBuffer = () => [...buffers.add(createBuffer.call(gl))].at(-1);
                gl.deleteBuffer = (buffer) => (buffers.delete(buffer), deleteBuffer.call(gl, buffer));
                const countOnGpu = () => ({ buffers: buffers.size, onGpu: engine.getLoadedTexturesCache().length });

                const pictures = [];
                const look = async (world) => {
                    world.draw();
                    pictures.push(new Picture(await engine.readPixels(0, 0, 128, 128), 128, 128));
                };
                const playAll = async (things, world) => {
                    for (const step of steps) await world.play(step, things);
                };
                const quickens = { Impostor: { views: 2, size: 32 } };
                const outcome = await outcomeOf(
                    { B: BABYLON, kit: BillboardKit, engine, assets, codes: [], countOnGpu, quickens },
                    playAll,
                    look
                );
                const [played, ...others] = pictures;
                return { outcome, pictures: others.map((other) => played.compare(other)) };
            },
            { steps, plainAssets }
        );
        for (const [claim, [got, expected]] of Object.entries(outcome)) expect({ [claim]: got }).toEqual({ [claim]: expected });
        expect(pictures.map(({ lit, different }) => [lit > 0, different])).toEqual(Array(2).fill([true, 0]));
    }
);

test("a scene whose only text label comes and goes links its shader once, and gathers no readiness checks", async () => {
    const counts = await inLab(async () => {
        const { engine, scene, plane, shoot } = await lab();
        const mesh = plane("red", null);
        let links = 0;
        engine.onBeforeShaderCompilationObservable.add(() => links++);
        const counts = [];
        for (let round = 0; round < 4; round++) {
            const behaviors = [new BillboardKit.TextLabelBehavior({ text: "a" }), new BillboardKit.BillboardBehavior()];
            for (const behavior of behaviors) mesh.addBehavior(behavior);
            await shoot();
            for (const behavior of behaviors) mesh.removeBehavior(behavior);
            await shoot();
            counts.push([links, scene._isReadyChecks.length]);
        }
        return counts;
    });
    expect(counts[0][0]).toBeGreaterThan(0);
    expect(counts).toEqual(Array(4).fill(counts[0]));
});

test("an app that draws on demand shows a new sprite, and each sheet that it is then given", async () => {
    const colours = await inLab(async () => {
        const { scene, drawFrame, readFrame } = await lab({ parallel: true });
        scene.ambientColor.setAll(1);
        new BABYLON.HemisphericLight("light", v(0, 0, -1), scene).intensity = 3;
        const load = async (colour) =>
            BillboardKit.LoadSpriteSheetAsync(await spriteLab.painted("a.png", 8, 8, [colour, 0, 0, 8, 8]), scene);
        const sheets = [await load("#f00"), await load("#0f0")];
        const [sprite] = BillboardKit.CreateSprite("still", { sheet: sheets[0], height: 2 }).behaviors;
        const colours = [];
        for (const index of [0, 1, 0]) {
            sprite.sheet = sheets[index];
            let colour;
            while (BillboardKit.NeedsFrame(scene)) {
                drawFrame();
                colour = (await readFrame()).colour(0, 20);
                await new Promise((resolve) => setTimeout(resolve, 10));
            }
            colours.push(colour);
        }
        return colours;
    });
    expect(colours).toEqual(["red", "green", "red"]);
});
