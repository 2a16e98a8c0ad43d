// What stands on screen must be right in every frame, while others join it and its buffers, textures and shaders change.
/* global evenTrail, trailLab */
import { describe, expect, test } from "@jest/globals";
import { useBrowser, useLab } from "../support/pages.js";

const inLab = useLab(useBrowser());

/** In the page. Each puts a red witness in the middle of the view, and gives what adds one more of its kind out of the way. */
const KINDS = {
    async trails(set) {
        const diffuseTexture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([255, 0, 0, 255]), 1, 1, set.scene);
        const material = Object.assign(set.flat("white"), { diffuseTexture });
        const settings = { ...evenTrail(1, [1, 1, 1, 1]), material };
        set.flier((time) => [4 * Math.min(time, 1) - 2, 0, 0], settings);
        await set.fly(1);
        return { material, add: (index) => set.flier(() => [index / 20, 4, 0], settings) };
    },
    async sprites(set) {
        const sheet = await spriteLab.character(set.scene);
        const witness = spriteLab.unlit(sheet, {}, [0, -1, 0]);
        const add = (index) => {
            const copy = witness.createInstance("copy");
            copy.position.set(index / 20, 3, 0);
            if (index > 8) BillboardKit.GetBillboard(copy).color = "blue";
        };
        return { material: witness.material, add };
    },
    texts(set) {
        const text = (settings, at) =>
            Object.assign(new BABYLON.TransformNode("text", set.scene), { position: v(...at) }).addBehavior(
                new BillboardKit.TextLabelBehavior({ group: null, ...settings })
            );
        text({ text: " ", background: "red", inset: 12 }, [0, 0, 0]);
        return { add: (index) => text({ text: `Number ${index} of many`, font: "40px serif" }, [0, 4, 0]) };
    },
    async impostors(set) {
        const ball = Object.assign(BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2 }, set.scene), {
            material: set.flat("red"),
        });
        await ball
            .addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, views: 4, size: 128 }))
            .behaviors[0].whenReadyAsync();
        return { material: ball.material, add: (index) => ball.createInstance("copy").position.set(index / 20, 4, 0) };
    },
};

describe.each([
    ["WebGL2", {}],
    ["WebGL2 that compiles in parallel", { parallel: true }],
    ["WebGPU", { webgpu: true }],
])("on %s", (_, options) => {
    test.each(Object.keys(KINDS))("%s never flash while they grow to 70, and their material and the fog change", async (kind) => {
        const wrongFrames = await inLab(
            async ({ options, kind, code }) => {
                const set = await trailLab(options);
                const { material = {}, add } = await (0, eval)(`({ ${code} })`)[kind](set);
                await set.scene.whenReadyAsync();
                await set.loop(3);
                const changes = {
                    20: () => Object.assign(set.scene, { fogMode: BABYLON.Scene.FOGMODE_LINEAR, fogStart: 500, fogEnd: 600 }),
                    40: () => (material.alpha = 0.95),
                    50: () => new BABYLON.PointLight("lamp", v(0, 0, -5), set.scene),
                };
                const wrong = [];
                for (let frame = 0; frame < 70; frame++) {
                    add(frame);
                    changes[frame]?.();
                    set.drawFrame();
                    if ((await set.readFrame()).colour(0, 0) !== "red") wrong.push(frame);
                    await new Promise((resolve) => setTimeout(resolve));
                }
                return wrong;
            },
            { options, kind, code: String(KINDS[kind]) }
        );
        expect(wrongFrames).toEqual([]);
    });
});
