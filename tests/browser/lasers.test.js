// Bolts and beams in pixels. The camera stands at z = −10, and sees 10 pixels to a unit of the plane z = 0.
/* global trailLab, evenTrail */
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();

/** In the page: a lab with beams, and the sums of a picture's red in whole pixels. */
async function beamLab(options) {
    const set = await trailLab(options);
    const beam = (material, from, to, settings, mesh = BABYLON.MeshBuilder.CreatePlane("beam", {}, set.scene)) => {
        if (material) mesh.material = material;
        return mesh.addBehavior(new BillboardKit.BeamBehavior({ from: v(...from), to: v(...to), ...settings }));
    };
    const sum = (picture, [left, right], [bottom, top]) => {
        let total = 0;
        for (let x = left; x < right; x++) for (let y = bottom; y < top; y++) total += picture.rgb(x, y)[0] / 255;
        return total;
    };
    const blended = (colour, alpha = 0.999) => Object.assign(set.flat(colour), { alpha });
    return { ...set, beam, sum, blended, all: (picture) => sum(picture, [-50, 50], [-50, 50]) };
}

describe.each([
    ["WebGL2", false],
    ["WebGPU", true],
])("on %s", (_, webgpu) => {
    const run = (code, more) =>
        inLab(new Function("options", `return (${code})(options, ${beamLab})`), { webgpu, width: 100, height: 100, ...more });
    const KINDS = ["mesh", "instance", "thin", "thin on the CPU"];

    /** In the page: gives a model a billboard, and one copy with a matrix. */
    const copyOf = `(model, kind, matrix, settings) => {
        model.addBehavior(new BillboardKit.BillboardBehavior({ ...settings, deadZone: kind === "thin on the CPU" ? 1e-9 : 0 }));
        if (kind.startsWith("thin")) return void model.thinInstanceAdd(matrix);
        const copy = kind === "mesh" ? model : Object.assign(model, { isVisible: false }).createInstance("copy");
        matrix.decompose(copy.scaling, (copy.rotationQuaternion = new BABYLON.Quaternion()), copy.position);
    }`;

    test.each(KINDS)("a round bolt covers the pixels of a real ellipsoid from every angle: %s", async (kind) => {
        const overlaps = await run(
            async ({ kind, copyOf, ...options }) => {
                const { scene, flat, camera, loop } = await trailLab(options);
                const matrix = BABYLON.Matrix.Scaling(2, 6, 2).multiply(BABYLON.Matrix.RotationX(Math.PI / 2));
                const disc = Object.assign(BABYLON.MeshBuilder.CreateDisc("disc", {}, scene), { material: flat("red") });
                (0, eval)(copyOf)(disc, kind, matrix, { mode: "axial", endOn: "round" });
                const solid = BABYLON.MeshBuilder.CreateSphere("solid", { diameter: 2, diameterZ: 6 }, scene);
                solid.material = Object.assign(flat("green"), { alpha: 0.999, alphaMode: 1, depthFunction: 519 });
                const overlaps = [];
                for (const degrees of [0, 3, 15, 45, 90, 179]) {
                    const angle = (degrees * Math.PI) / 180;
                    camera.position.set(6 * Math.sin(angle), 8 * Math.sin(angle), -10 * Math.cos(angle));
                    camera.setTarget(v(0, 0, 0));
                    const { bytes } = await loop(2);
                    const covers = Array.from({ length: 1e4 }, (_, at) => (bytes[4 * at] > 127) + (bytes[4 * at + 1] > 127));
                    overlaps.push(covers.filter((count) => count === 2).length / covers.filter(Boolean).length);
                }
                return overlaps;
            },
            { kind, copyOf }
        );
        expect(Math.min(...overlaps)).toBeGreaterThan(0.85);
    });

    test.each(KINDS)("a shaft fades in proportion as the view nears its axis, and not before: %s", async (kind) => {
        const reds = await run(
            async ({ kind, copyOf, ...options }, beamLab) => {
                const { scene, blended, camera, loop } = await beamLab(options);
                const shaft = Object.assign(BABYLON.MeshBuilder.CreatePlane("shaft", {}, scene), { material: blended("red") });
                (0, eval)(copyOf)(shaft, kind, BABYLON.Matrix.Scaling(3, 8, 1), {
                    mode: "axial",
                    endOn: "fade",
                    endOnAngle: 0.8,
                });
                const reds = [];
                // The angles are taken at the shaft's upper end.
                for (const angle of [1.2, 0.81, 0.6, 0.2]) {
                    camera.position.set(0, 4 + 8 * Math.cos(angle), -8 * Math.sin(angle));
                    camera.setTarget(v(0, 0, 0));
                    reds.push((await loop(2)).rgb()[0]);
                }
                return reds;
            },
            { kind, copyOf }
        );
        expect(reds).toBeNear([255, 255, 191, 64], 3);
    });

    test.each(["opaque", "blended", "an instance"])(
        "a beam under a pixel wide has its own weight at every sub-pixel place: %s",
        async (kind) => {
            const { weights, children, hits } = await run(
                async ({ kind, ...options }, beamLab) => {
                    const { scene, beam, flat, blended, loop, all, plane, sum } = await beamLab(options);
                    const source = beam(kind === "blended" ? blended("red") : flat("red"), [-6, 0, 0], [6, 0, 0], {
                        width: 0.02,
                    });
                    const wire =
                        kind === "an instance" ? Object.assign(source, { isVisible: false }).createInstance("wire") : source;
                    const weights = [];
                    for (let place = 0; place < 6; place++) {
                        const y = (place + 0.2) / 30;
                        wire.behaviors[0].set({ from: v(-6, y, 0), to: v(6, y, 0) });
                        weights.push(all(await loop(2)));
                    }
                    const hits = [0.04, 0.06].map(
                        (above) => scene.pickWithRay(new BABYLON.Ray(v(0, 5.2 / 30 + above, -10), v(0, 0, 1))).hit
                    );
                    // A child that is 100 times as wide as the beam is 2 units wide.
                    Object.assign(plane("red", null, [0, 0, 0], 1), { parent: wire }).scaling.x = 100;
                    const children = sum(await loop(2), [0, 1], [-50, 50]);
                    return { weights, children, hits };
                },
                { kind }
            );
            expect(weights).toBeNear(Array(6).fill(20), 2);
            expect(children).toBeNear(20, 1);
            expect(hits).toEqual([true, false]);
        }
    );

    test("a beam that runs into the distance is untouched where it is wide, and unbroken where it is thin", async () => {
        const { near, far, none } = await run(async (options, beamLab) => {
            const { beam, blended, quadrants, loop, sum, all } = await beamLab(options);
            const material = blended("white");
            // On screen it runs from x = −45 at 5 pixels wide to x = 40 at a tenth of a pixel.
            const mesh = beam(material, [-1.8, 0.004, -6], [80, 0.2, 190], { width: 0.2 });
            const widened = await loop(2);
            const far = [25, 30, 35].map((x) => sum(widened, [x, x + 1], [-50, 50]));
            material.diffuseTexture = quadrants();
            const pictures = [];
            for (const minPixels of [1, 0]) {
                mesh.behaviors[0].minPixels = minPixels;
                pictures.push(await loop(2));
            }
            const near = pictures.map((picture) =>
                Array.from({ length: 400 }, (_, at) => picture.rgb(-45 + (at % 50), (at / 50 - 4) | 0).join())
            );
            mesh.behaviors[0].set({ minPixels: 1, width: 0 });
            return { near, far, none: all(await loop(2)) };
        });
        expect(near[0]).toEqual(near[1]);
        expect(new Set(near[0]).size).toBeGreaterThan(2);
        // The width on screen falls evenly along the screen.
        expect(far).toBeNear(
            [25, 30, 35].map((x) => 5 - (4.9 * (x + 45.5)) / 85),
            0.35
        );
        expect(Math.min(...far)).toBeGreaterThan(0.15);
        expect(none).toBe(0);
    });

    test.each([-10, -11, -40])("a beam of 4 pixels is that wide all along with an end at z = %i", async (z) => {
        const widths = await run(
            async ({ z, ...options }, beamLab) => {
                const { beam, flat, loop, sum } = await beamLab(options);
                beam(flat("red"), [-1, 0, z], [-1, 0, 30], { width: 4, sizing: "pixels", pixelsPerUnit: 1 });
                const picture = await loop(2);
                return [-45, -25, -10, -5].map((x) => sum(picture, [x, x + 1], [-50, 50]));
            },
            { z }
        );
        expect(widths).toBeNear([4, 4, 4, 4], 0.1);
    });

    test("each beam of one draw tiles and scrolls its texture from its own start, and stops with the scene's time", async () => {
        const { rows, drawCalls } = await run(async (options, beamLab) => {
            const { scene, engine, beam, flat, loop, fly } = await beamLab(options);
            // Red in the first half of each repeat, and green in the second.
            const texture = BABYLON.RawTexture.CreateRGBATexture(
                new Uint8Array([255, 0, 0, 255, 0, 255, 0, 255]),
                1,
                2,
                scene,
                false,
                false,
                1
            );
            texture.wrapV = 1;
            const source = beam(Object.assign(flat("white"), { diffuseTexture: texture }), [-4, 3, 0], [4, 3, 0], {
                tileLength: 2,
            });
            const copy = (y, settings) =>
                source.createInstance("copy").behaviors[0].set({ from: v(-4, y, 0), to: v(4, y, 0), ...settings });
            copy(1, { tileLength: 4, scrollSpeed: 2 });
            copy(-1, { tileLength: null });
            copy(-3, { from: v(4, -3, 0), to: v(-1, -3, 0) });
            const read = (picture) =>
                [30, 10, -10, -30].map((y) =>
                    Array.from({ length: 8 }, (_, unit) => picture.colour(10 * unit - 35, y)[0]).join("")
                );
            const rows = [read(await loop(2)), read(await fly(0.5))];
            scene.animationTimeScale = 0;
            rows.push(read(await fly(0.5)));
            const before = engine._drawCalls.current;
            scene.render();
            return { rows, drawCalls: engine._drawCalls.current - before };
        });
        expect(rows[0]).toEqual(["rgrgrgrg", "rrggrrgg", "rrrrgggg", "bbbrgrgr"]);
        expect(rows[1]).toEqual(["rgrgrgrg", "grrggrrg", "rrrrgggg", "bbbrgrgr"]);
        expect(rows[2]).toEqual(rows[1]);
        expect(drawCalls).toBe(1);
    });

    test.each(["mesh", "instance"])("a long blended beam is sorted by the part that is seen: %s", async (kind) => {
        const colours = await run(
            async ({ kind, ...options }, beamLab) => {
                const { beam, blended, plane, loop } = await beamLab(options);
                Object.assign(plane("green", null, [0, 0, 10], 40), { material: blended("green") });
                const source = beam(blended("red"), [-2, 0, -5], [-2, 0, 900], { width: 1 });
                const mesh = kind === "mesh" ? source : Object.assign(source, { isVisible: false }).createInstance("copy");
                const colours = [(await loop(2)).colour(-20, 0)];
                // Its centre is now before the smoke, but only a part behind the smoke is in view.
                mesh.behaviors[0].set({ from: v(0, 24, -30), to: v(0, -4, 40), width: 4 });
                const picture = await loop(2);
                colours.push(picture.colour(0, 0));
                return colours;
            },
            { kind }
        );
        expect(colours).toEqual(["red", "green"]);
    });

    test("trails of a textured material keep their colour in the frame in which a 17th, 33rd or 65th joins", async () => {
        const colours = await run(async (options) => {
            const { scene, flier, fly, flat, drawFrame, readFrame } = await trailLab(options);
            const material = flat("white");
            material.diffuseTexture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([255, 0, 0, 255]), 1, 1, scene);
            const settings = { ...evenTrail(2, [1, 1, 1, 1]), material };
            flier((time) => [8 * time - 4, 0, 0], settings);
            await fly(1);
            const colours = new Set();
            for (let count = 2; count < 70; count++) {
                flier(() => [0, 9, 0], settings);
                drawFrame();
                colours.add((await readFrame()).colour());
            }
            return [...colours];
        });
        expect(colours).toEqual(["red"]);
    });
});
