// What a game does to a sprite's look, in pixels: colours, flashes, fades, blending and layers.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();

/** In the page: a small lab with a sheet of one flat colour, 16 texels square. */
async function lookLab(options) {
    BABYLON.Effect.PersistentMode = true;
    const set = await lab({ width: 100, height: 100, ...options });
    const sheetOf = async (rectangles, more) =>
        BillboardKit.LoadSpriteSheetAsync(await spriteLab.painted("flat.png", 16, 16, ...rectangles), set.scene, {
            pivot: { x: 0.5, y: 0.5 },
            ...more,
        });
    const flatSheet = (colour) => sheetOf([[colour, 0, 0, 16, 16]]);
    const sprite = (sheet, settings, x = 0) => {
        const mesh = BillboardKit.CreateSprite("sprite", { sheet, height: 2, lit: false, ...settings });
        mesh.position.x = x;
        return mesh;
    };
    return { ...set, sheetOf, flatSheet, sprite };
}

describe.each([
    ["WebGL2", false],
    ["WebGPU", true],
])("on %s", (_, webgpu) => {
    const run = (code, more) => inLab(new Function("options", `return (${code})(options, ${lookLab})`), { webgpu, ...more });

    test.each(["Standard", "PBR", "Background"])(
        "instances of one draw each have their colour, flash and fade: %s",
        async (kind) => {
            const { means, draws, hits } = await run(
                async ({ kind, ...options }, lookLab) => {
                    const set = await lookLab(options);
                    const sheet = await set.flatSheet("#c86432");
                    const source = set.sprite(sheet, {}, -4);
                    if (kind === "PBR")
                        source.material = Object.assign(new BABYLON.PBRMaterial("own"), {
                            unlit: true,
                            albedoTexture: sheet.texture,
                        });
                    if (kind === "Background") {
                        source.material = new BABYLON.BackgroundMaterial("own");
                        Object.assign(source.material, { diffuseTexture: sheet.texture, useRGBColor: true, enableNoise: false });
                    }
                    const looks = [
                        { color: new BABYLON.Color3(0.5, 1, 2) },
                        { flashColor: "#0000ff" },
                        { color: "#ffffff80" },
                        { color: "#ffffff00" },
                    ];
                    looks.forEach((look, index) => {
                        const copy = source.createInstance("copy");
                        copy.position.x = 2 * index - 2;
                        copy.behaviors[0].set(look);
                    });
                    const picture = await set.loop();
                    const hits = [2, 4].map((x) => set.scene.pickWithRay(new BABYLON.Ray(v(x, 0, -10), v(0, 0, 1))).hit);
                    return {
                        means: [-40, -20, 0, 20, 40].flatMap((x) => picture.mean(x, 0)),
                        draws: spriteLab.countDraws(set),
                        hits,
                    };
                },
                { kind }
            );
            expect(means).toBeNear([200, 100, 50, 100, 100, 100, 0, 0, 255, 100, 50, 25, 0, 0, 0], 3);
            expect([draws, hits]).toEqual([1, [true, false]]);
        }
    );

    test("fog covers a tint and a flash as it covers a material's colour, and thin instances take the behaviour's", async () => {
        const [tinted, thin, twin] = await run(async (options, lookLab) => {
            const { scene, flatSheet, sprite, plane, loop } = await lookLab(options);
            Object.assign(scene, { fogMode: 3, fogStart: 0, fogEnd: 21, fogColor: new BABYLON.Color3(0, 0, 1) });
            const look = { color: new BABYLON.Color3(1, 0, 0), flashColor: new BABYLON.Color4(0, 1, 0, 0.25) };
            const sheet = await flatSheet("#fff");
            sprite(sheet, look, -3);
            sprite(sheet, look).thinInstanceAdd(BABYLON.Matrix.Translation(0, 3, 0));
            plane("white", null, [3, 0, 0]).material.emissiveColor.set(0.75, 0.25, 0);
            const picture = await loop();
            return [picture.rgb(-30, 0), picture.rgb(0, 30), picture.rgb(30, 0)];
        });
        expect([...tinted, ...thin]).toBeNear([...twin, ...twin], 3);
    });

    test("a fading sprite's shadow and glow fade with it", async () => {
        const { shades, glows } = await run(async (options, lookLab) => {
            const { scene, flatSheet, sprite, plane, loop } = await lookLab(options);
            const sun = new BABYLON.DirectionalLight("sun", v(1, 0, 1), scene);
            Object.assign(sun, { shadowFrustumSize: 12, shadowMinZ: 0, shadowMaxZ: 40, position: v(-10, 0, -10) });
            const mesh = sprite(await flatSheet("#f00"), { lit: true, height: 3 }, -3);
            mesh.position.z = -3;
            new BABYLON.ShadowGenerator(512, sun).addShadowCaster(mesh);
            const wall = Object.assign(plane("black", null, [0, 0, 0], 10), { receiveShadows: true });
            wall.material = Object.assign(new BABYLON.StandardMaterial("wall"), { specularColor: BABYLON.Color3.Black() });
            const shades = [];
            for (const alpha of [1, 0.5, 0]) {
                mesh.behaviors[0].color.a = alpha;
                const picture = await loop(2);
                shades.push(
                    [-4, 4].flatMap((x) => [-4, 4].map((y) => picture.mean(x, y)[1])).reduce((sum, green) => sum + green / 4, 0)
                );
            }
            wall.dispose();
            mesh.position.set(0, 0, 0);
            mesh.material.emissiveColor.set(1, 1, 1);
            new BABYLON.GlowLayer("glow", scene, { mainTextureFixedSize: 128 });
            const glows = [];
            for (const color of ["#ffffff", "#00ff00", "#ffffff80"]) {
                mesh.behaviors[0].color = color;
                glows.push((await loop()).mean(22, 0));
            }
            return { shades, glows };
        });
        expect([shades[0], shades[1] / shades[2]]).toBeNear([0, 0.5], 0.12);
        expect(glows[0][0]).toBeGreaterThan(20);
        expect([...glows[1], glows[2][0]]).toBeNear([0, glows[0][1], 0, glows[0][0] / 2], 4);
    });

    test("a soft edge is cut, blended or added as asked, and a cut-out keeps its outline at a visibility of 0.99", async () => {
        const colours = await run(async (options, lookLab) => {
            const { scene, sheetOf, sprite, loop } = await lookLab(options);
            scene.clearColor.set(0, 0, 0.8, 1);
            const sheet = await sheetOf([
                ["#ff000040", 0, 0, 16, 8],
                ["#f00", 0, 8, 16, 8],
            ]);
            ["cutout", "alpha", "additive"].forEach((blending, index) => sprite(sheet, { blending }, 2 * index - 4));
            sprite(sheet, {}, 2).visibility = 0.99;
            const picture = await loop();
            return [-40, -20, 0, 20].map((x) => [...picture.rgb(x, 5), ...picture.rgb(x, -5)]);
        });
        expect(colours.flat()).toBeNear(
            [
                [0, 0, 204, 255, 0, 0],
                [64, 0, 153, 255, 0, 0],
                [64, 0, 204, 255, 0, 204],
                [0, 0, 204, 252, 0, 2],
            ].flat(),
            3
        );
    });

    test.each([
        ["near", 1, {}],
        ["a thousand times as far as the near plane", 100, {}],
        ["leaning back", 1, { mode: "spherical" }],
        ["blended", 1, { blending: "alpha" }],
    ])(
        "followers cover their leader in the order in which they joined, with no pixel of it: %s",
        async (_name, unit, settings) => {
            const counts = await run(
                async ({ unit, settings, ...options }, lookLab) => {
                    const { flatSheet, sheetOf, sprite, camera, loop } = await lookLab(options);
                    // They are made in the order in which the last would lose a tie.
                    const top = sprite(await sheetOf([["#00f", 0, 0, 8, 16]], { pivot: { x: 0.5, y: 0.45 } }), {
                        ...settings,
                        height: 6 * unit,
                    });
                    const middle = sprite(await flatSheet("#0f0"), { ...settings, height: 5 * unit });
                    const body = sprite(await flatSheet("#f00"), { ...settings, height: 4 * unit });
                    for (const layer of [middle, top]) layer.behaviors[0].follows = body;
                    const counts = [];
                    for (const angle of [0, 0.7, 2.1]) {
                        camera.position.set(7 * unit * Math.sin(angle), 7 * unit, -7 * unit * Math.cos(angle));
                        camera.setTarget(v(0, 0, 0));
                        const picture = await loop(2);
                        counts.push([
                            picture.box("red").width,
                            picture.box("green", 0.33, 0.48).width,
                            picture.colour(-8, 0),
                            picture.colour(8, 0),
                        ]);
                    }
                    return counts;
                },
                { unit, settings }
            );
            expect(counts).toEqual(Array(3).fill([0, 0, "blue", "green"]));
        }
    );

    test("each thin instance has a loop of its own, also once saved", async () => {
        const rows = await run(async (options, lookLab) => {
            const { scene, engine, sprite, loop, drawFrame } = await lookLab(options);
            const mesh = sprite(await spriteLab.character(scene), { clip: "walk" });
            engine.getDeltaTime = () => 0;
            for (const [index, isLooping] of [undefined, true, false].entries()) {
                mesh.thinInstanceAdd(BABYLON.Matrix.RotationY(Math.PI).setTranslationFromFloats(3 * index - 3, -1, 0));
                mesh.behaviors[0].setThinInstanceClip(index, "walk", 0, isLooping);
            }
            engine.getDeltaTime = () => 250;
            drawFrame();
            engine.getDeltaTime = () => 0;
            const read = async () => loop().then((picture) => [-30, 0, 30].map((x) => picture.colour(x, 0)));
            const rows = [await read()];
            mesh.behaviors[0].loop = false;
            rows.push(await read());
            rows.push(BABYLON.SceneSerializer.Serialize(scene).meshes[0].metadata.billboardKit.thinClips.loops);
            return rows;
        });
        expect(rows).toEqual([
            ["red", "red", "yellow"],
            ["yellow", "red", "yellow"],
            ["shared", "always", "once"],
        ]);
    });

    test("the feet are the lowest solid texels of the standing clip, and an animated GIF says that it is one", async () => {
        const { box, notes } = await run(async (options, lookLab) => {
            const { scene, sheetOf } = await lookLab(options);
            const { box } = await sheetOf(
                [
                    ["#f00", 2, 2, 4, 8],
                    ["#f00", 6, 4, 8, 1],
                    ["#0002", 0, 10, 9, 2],
                ],
                { pivot: "feet" }
            );
            const picture = [0x21, 0xf9, 4, 0, 9, 0, 0, 0, 0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 1, 0];
            const gif = [..."GIF89a"]
                .map((letter) => letter.charCodeAt(0))
                .concat(1, 0, 1, 0, 0x80, 0, 0, 255, 0, 0, 0, 0, 0, picture, picture, 0x3b);
            return {
                box,
                notes: (await BillboardKit.LoadSpriteSheetAsync(new File([Uint8Array.from(gif)], "run.gif"), scene)).notes,
            };
        });
        expect(box).toEqual({ width: 14, height: 10, pivot: { x: 4 / 14, y: 0.8 } });
        expect(notes).toEqual([expect.stringMatching(/^"run.gif" is animated, and only its first picture is read/)]);
    });

    test.each(["a first instance", "a pre-pass", "a light", "fog"])(
        "a sprite and a trail are drawn in every frame that a plain mesh is, after %s",
        async (change) => {
            const missed = await run(
                async ({ change, ...options }, lookLab) => {
                    const set = await lookLab({ ...options, parallel: !options.webgpu });
                    const { scene, engine, flatSheet, sprite, plane, loop, drawFrame, readFrame } = set;
                    BABYLON.Effect.PersistentMode = false;
                    engine.releaseEffects();
                    const meshes = [sprite(await flatSheet("#f00"), { lit: true }, -3), plane("red", null, [3, 0, 0])];
                    for (const { material } of meshes)
                        Object.assign(material, { disableLighting: false, emissiveColor: BABYLON.Color3.Red() });
                    const flier = new BABYLON.TransformNode("flier").addBehavior(
                        new BillboardKit.TrailBehavior({ lifetime: 1e4, endWidth: 1, material: meshes[1].material })
                    );
                    engine.getDeltaTime = () => 16;
                    for (const y of [-2, 2]) [(flier.position.y = y), drawFrame()];
                    await loop();
                    if (change === "a first instance") for (const mesh of meshes) mesh.createInstance("copy").position.y = 3;
                    if (change === "a pre-pass") new BABYLON.MotionBlurPostProcess("blur", scene, 1, set.camera);
                    if (change === "a light") new BABYLON.PointLight("lamp", v(0, 0, 9), scene);
                    if (change === "fog") Object.assign(scene, { fogMode: 3, fogStart: 20, fogEnd: 90 });
                    const missed = [];
                    for (let frame = 0; frame < 25; frame++) {
                        await new Promise((resolve) => setTimeout(resolve, 6));
                        drawFrame();
                        const picture = await readFrame();
                        const [hasSprite, hasTrail, hasTwin] = [-30, 0, 30].map((x) => picture.rgb(x, 0)[0] > 100);
                        if (hasTwin && !(hasSprite && hasTrail)) missed.push([frame, hasSprite, hasTrail]);
                        if (frame === 24 && !hasTwin) missed.push("the twin is not drawn");
                    }
                    return missed;
                },
                { change }
            );
            expect(missed).toEqual([]);
        }
    );
});
