// Impostors of palms, of copies that move, and on a context that is lost.
import { expect, test } from "@jest/globals";
import { useBrowser, useLab } from "../support/pages.js";

const inLab = useLab(useBrowser());

test.each(["standard", "pbr"])(
    "masked fronds of a %s material are within a tenth of their meshes, near and far",
    async (shading) => {
        const ratios = await inLab(async (shading) => {
            const set = await litLab();
            const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, views: 8, size: 1024 });
            await MODELS.palm(set.scene, shading).addBehavior(behavior).behaviors[0].whenReadyAsync();
            const results = [];
            for (const farness of [1, 2, 4]) {
                const [pixels, light] = [
                    [0, 0],
                    [0, 0],
                ];
                for (const { turn, rise, sun } of randomViews(6)) {
                    set.orbit(turn, rise, farness * set.switchDistance(behavior));
                    set.sun.direction = sun;
                    (await set.both(behavior)).forEach(({ bytes }, which) => {
                        for (let at = 0; at < bytes.length; at += 4) {
                            const sum = bytes[at] + bytes[at + 1] + bytes[at + 2];
                            pixels[which] += Number(sum > 0);
                            light[which] += sum;
                        }
                    });
                }
                results.push(pixels[1] / pixels[0], light[1] / pixels[1] / (light[0] / pixels[0]));
            }
            return results;
        }, shading);
        expect(ratios).toBeNear([1, 1, 1, 1, 1, 1], 0.1);
    }
);

test("copies whose child is a little further on in each share one atlas, and one that differs plainly has its own", async () => {
    const count = await inLab(async () => {
        const { scene } = await litLab();
        const model = MODELS.solid(scene, "standard");
        const copies = [0, 0.01, 0.02, 0.03, 0.8].map((angle) => {
            const copy = model.clone("copy");
            copy.getChildMeshes()[0].rotation.y += angle;
            return copy.addBehavior(new BillboardKit.ImpostorBehavior({ views: 4, size: 128 })).behaviors[0];
        });
        await Promise.all(copies.map((behavior) => behavior.whenReadyAsync()));
        return new Set(copies.map(({ activeAtlas }) => activeAtlas)).size;
    });
    expect(count).toBe(2);
});

test("far instances that stand still are not uploaded again, and one that moves is", async () => {
    const [still, colours] = await inLab(async () => {
        const set = await litLab();
        const box = Object.assign(BABYLON.MeshBuilder.CreateBox("box", {}, set.scene), { material: set.flat("red") });
        await box
            .addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, views: 4, size: 128 }))
            .behaviors[0].whenReadyAsync();
        const copies = Array.from({ length: 500 }, () => box.createInstance("copy"));
        await set.loop(3);
        const { _gl: gl } = set.engine;
        let bytes = 0;
        gl.bufferSubData = (...args) => {
            if (args[0] === gl.ARRAY_BUFFER) bytes += args[2].byteLength;
            WebGL2RenderingContext.prototype.bufferSubData.apply(gl, args);
        };
        const before = (await set.frame()).colour(78, 0);
        delete gl.bufferSubData;
        copies[250].position.x = 2;
        return [bytes, [before, (await set.frame()).colour(78, 0)]];
    });
    expect(still).toBeLessThan(1000);
    expect(colours).toEqual(["black", "red"]);
});

test("an impostor that is added while the context is lost is baked once that is restored", async () => {
    const counts = await inLab(async () => {
        const set = await litLab();
        const { engine } = set;
        const box = Object.assign(BABYLON.MeshBuilder.CreateBox("box", {}, set.scene), { material: set.flat("red") });
        await set.loop();
        const extension = engine._gl.getExtension("WEBGL_lose_context");
        await new Promise((resolve) => (engine.onContextLostObservable.addOnce(resolve), extension.loseContext()));
        const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, views: 4, size: 128 });
        box.addBehavior(behavior);
        setTimeout(() => extension.restoreContext(), 200);
        await behavior.whenReadyAsync();
        await set.loop(3);
        return [behavior.counts, (await set.frame()).colour(0, 0)];
    });
    expect(counts).toEqual([{ meshes: 0, impostors: 1 }, "red"]);
});
