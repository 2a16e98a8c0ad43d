// Trails among other things: textures that taper, water, a stopped clock and a walker's bob.
/* global compareWithShape, distanceToLine, evenTrail, trailLab */
import { describe, expect, test } from "@jest/globals";
import { useBrowser, useLab } from "../support/pages.js";

const inLab = useLab(useBrowser());

describe.each([false, true])("WebGPU: %s", (webgpu) => {
    test("a blended trail sorts with water, whatever other trails its material has, and takes one draw where it can", async () => {
        const result = await inLab(async (webgpu) => {
            const set = await trailLab({ webgpu });
            const water = set.plane("blue", null, [0, 0, 5], 100);
            water.material.alpha = 0.75;
            set.flier((time) => [4 * time - 2, 2, 0], evenTrail(1));
            const far = set.flier((time) => [40 * time - 20, -20, 90], evenTrail(10));
            await set.fly(1);
            const picture = await set.readFrame();
            const drawsOf = (isWaterShown) => (
                (water.isVisible = isWaterShown),
                spriteLab.countDraws(set) - Number(isWaterShown)
            );
            const draws = [drawsOf(true), drawsOf(false)];
            far.clear();
            return [...picture.rgb(0, 40), ...picture.rgb(0, -40), ...draws, drawsOf(true)];
        }, webgpu);
        expect(result.slice(0, 6)).toBeNear([255, 0, 0, 64, 0, 191], 2);
        expect(result.slice(6)).toEqual([2, 1, 1]);
    });

    test("the core of a texture runs straight down a trail that tapers", async () => {
        const offsets = await inLab(async (webgpu) => {
            const set = await trailLab({ webgpu });
            const rows = Array.from({ length: 32 }, (_, row) => (row === 15 || row === 16 ? [255, 0, 0, 255] : [0, 0, 255, 255]));
            const diffuseTexture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array(rows.flat()), 1, 32, set.scene, false);
            const material = Object.assign(set.flat("white"), { diffuseTexture });
            set.flier((time) => [80 * time - 4, 0, 0], { ...evenTrail(3, [1, 1, 1, 1]), endWidth: 0, lifetime: 0.1, material });
            await set.fly(0.1, 30);
            const picture = await set.readFrame();
            return [0.45, 0.55, 0.65, 0.75, 0.85]
                .map((left) => picture.box("red", left, left + 0.01))
                .map(({ y, height }) => (height ? y : NaN));
        }, webgpu);
        expect(offsets).toBeNear([0, 0, 0, 0, 0], 0.5);
    });
});

test("while the clock is stopped, a trail stays on the path of a node that is still moved", async () => {
    const counts = await inLab(async () => {
        const set = await trailLab();
        const trail = set.flier(() => [3, 0, 0], evenTrail(0.5, [1, 0, 0, 0.5]));
        await set.fly(0.1);
        set.scene.animationTimeScale = 0;
        set.engine.getDeltaTime = () => 16;
        const corners = Array.from({ length: 41 }, (_, step) => [3 * Math.cos(step / 10), 3 * Math.sin(step / 10)]);
        for (const [x, y] of corners) {
            trail.attachedNode.position.set(x, y, 0);
            set.drawFrame();
        }
        await set.loop(2);
        const isAtEnd = (x, y) => [corners[0], corners[40]].some(([endX, endY]) => Math.hypot(x - endX, y - endY) < 0.4);
        return compareWithShape(await set.readFrame(), (x, y) => (isAtEnd(x, y) ? 0 : 0.25 - distanceToLine(corners, x, y)));
    });
    expect(counts).toMatchObject({ missing: 0, stray: 0, doubled: 0 });
    expect(counts.inside).toBeGreaterThan(1500);
});

test.each([30, 60, 240])("a walker's bob of 5 cm leaves a wide blended trail smooth, at %i frames a second", async (rate) => {
    const { inside, missing, stray, doubled } = await inLab(async (rate) => {
        const set = await trailLab();
        set.flier((time) => [1.5 * time - 6, 0.05 * Math.sin(4 * Math.PI * time), 0], evenTrail(1.5, [1, 0, 0, 0.5]));
        await set.fly(8, rate);
        return compareWithShape(await set.readFrame(), (_, y) => 0.75 - Math.abs(y), 0.12);
    }, rate);
    expect([missing, stray]).toEqual([0, 0]);
    expect(doubled / inside).toBeLessThan(0.002);
});
