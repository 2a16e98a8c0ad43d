// The manual's samples that only define a function. tests/package/samples.test.js runs the others, and frameworks.test.js those of its page.
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "@jest/globals";
import { bundleForLab } from "../support/bundleForLab.js";
import { root } from "../support/chromium.js";
import { samplesIn } from "../support/manual.js";
import { useLab } from "../support/pages.js";

const inLab = useLab();
const FOLDER = join(root, ".cache/manualFunctions");

/**
 * Runs a function in the page, with the exports of a page's samples and a lab.
 * @param wanted which of the page's samples define something. The page's other samples give only their imports.
 */
async function withSamples(name, wanted, use) {
    const codes = samplesIn("ts").flatMap(({ page, code }) => (basename(page, ".md") === name ? code : []));
    const importsOf = (code) => code.match(/^import [^;]*;$/gm)?.join("\n") ?? "";
    const file = join(FOLDER, `${name}.ts`);
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, codes.map((code) => (wanted.test(code) ? code : importsOf(code))).join("\n"));
    const bundle = await bundleForLab(file);
    return inLab(`(async () => {
        const set = await lab();
        Object.assign(globalThis, { scene: set.scene, engine: set.engine });
        return (${use})(${bundle}, set);
    })()`);
}

test("enter swaps one level for the next", async () => {
    const colours = await withSamples("games", /function enter/, async ({ enter }, { scene, plane, shoot }) => {
        const levels = ["red", "blue"].map((colour) => {
            // Edge-on, unless its billboard comes back.
            const mesh = plane(colour);
            mesh.rotation.y = Math.PI / 2;
            const level = `data:${JSON.stringify(BABYLON.SceneSerializer.SerializeMesh(mesh))}`;
            mesh.dispose(false, true);
            return level;
        });
        const seen = [];
        for (const level of levels) {
            await enter(level);
            seen.push((await shoot()).colour(10, 10), scene.meshes.length);
        }
        return seen;
    });
    expect(colours).toEqual(["red", 1, "blue", 1]);
});

test("drawOnDemand draws while a trail dies, but not in a pause or afterwards", async () => {
    const drawn = await withSamples(
        "games",
        /function setPaused/,
        async ({ setPaused, drawOnDemand }, { scene, engine, plane }) => {
            const bolt = plane("red", null).addBehavior(new BillboardKit.TrailBehavior({ lifetime: 0.2 }));
            await scene.whenReadyAsync();
            let moves = 3;
            /** Runs the loop until it has been idle for 20 turns. @returns whether it drew */
            const runToRest = async () => {
                const first = scene.getFrameId();
                for (let idle = 0; idle < 20;) {
                    const before = scene.getFrameId();
                    await new Promise((resolve) => engine.onEndFrameObservable.addOnce(resolve));
                    idle = scene.getFrameId() === before ? idle + 1 : 0;
                }
                return scene.getFrameId() > first;
            };
            setPaused(true);
            drawOnDemand(() => moves-- > 0 && ++bolt.position.x > 0);
            const seen = [await runToRest(), await runToRest()];
            setPaused(false);
            seen.push(await runToRest(), await runToRest());
            engine.stopRenderLoop();
            return seen;
        }
    );
    expect(drawn).toEqual([true, false, true, false]);
});

test("the file of bakeFile shows the model through useFile", async () => {
    const colours = await withSamples("impostors", /function bakeFile/, async ({ bakeFile, useFile }, { scene, flat, shoot }) => {
        globalThis.tree = Object.assign(BABYLON.MeshBuilder.CreateBox("tree", { size: 2 }, scene), { material: flat("green") });
        const file = await bakeFile(new AbortController().signal);
        globalThis.tree.dispose();
        const marker = await useFile(URL.createObjectURL(file));
        await marker.behaviors[0].whenReadyAsync();
        const picture = await shoot();
        return [picture.colour(15, 15), picture.colour(30, 30)];
    });
    expect(colours).toEqual(["green", "black"]);
}, 120_000);

test("showWhenReady gives an overlay in the first frame, and a copy keeps a TeamFlag's team", async () => {
    const seen = await withSamples("settings", /^export/m, async ({ showWhenReady, TeamFlag }, { scene, plane, readFrame }) => {
        plane("blue", null, [0, 0, -1]);
        globalThis.player = plane("red", null);
        await showWhenReady();
        scene.render();
        const flag = plane("green", null, [4, 0, 0]).addBehavior(new TeamFlag("owls"));
        return [(await readFrame()).colour(), flag.clone("copy").behaviors[0].team];
    });
    expect(seen).toEqual(["red", "owls"]);
});

test("showAsLabel draws a TextRenderer only while its label has a place", async () => {
    const lit = await withSamples(
        "labels",
        /function showAsLabel/,
        async ({ showAsLabel }, { scene, engine, plane, loop, shoot }) => {
            await load("babylonjs-addons/babylonjs.addons.js");
            const text = await globalThis.ADDONS.TextRenderer.CreateTextRendererAsync(solidFont(scene), engine);
            text.addParagraph("a");
            showAsLabel(text, 1, 1);
            scene.getMeshByName("room").behaviors[0].fadeTime = 0;
            await loop(8);
            const before = (await shoot()).box("white").width;
            plane("black", null, [0, 0, 0], 0.01).addBehavior(new BillboardKit.LabelBehavior({ priority: 1 }));
            return [before, (await shoot()).box("white").width];
        }
    );
    // One unit is 24 pixels.
    expect(lit).toBeNear([24, 0], 2);
});
