// Sprites in pixels. The twin table has them with every engine feature.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";
import { noise, picture, pixelOf, sheetFiles } from "../support/sheets.js";

const inLab = useLab();
const sent = (files) =>
    Promise.all(files.map(async (file) => [file.name, Buffer.from(await file.arrayBuffer()).toString("base64")]));

describe.each([false, true])("with WebGPU %s", (webgpu) => {
    const FRAMES = [
        { name: "plain", image: noise(12, 12, 1) },
        { name: "trimmed", image: noise(5, 7, 2, [4, 1, 3, 4]), trim: true, padding: 1 },
        { name: "turned", image: noise(9, 4, 3, [1, 6, 2, 2]), trim: true, rotate: true },
        { name: "small", image: noise(4, 6, 4) },
    ];

    test.each([
        ["CreateSprite", false, 1],
        ["CreateSprite", true, 3],
        ["a plane with a PBR material", true, 1],
        ["a plane with an alpha-tested material that has another opacity", false, 1],
        ["a plane that only emits", false, 3],
        ["a mirrored parent", false, 1],
    ])("each frame is its picture, texel for texel: %s, right-handed %s, %i pixels a texel", async (kind, rightHanded, zoom) => {
        const rows = await inLab(
            async ({ files, kind, zoom, ...engine }) => {
                const set = await lab({ width: 160, height: 48, ...engine });
                const sheet = await BillboardKit.LoadSpriteSheetAsync(spriteLab.filesOf(files), set.scene, {
                    pixelArt: zoom > 1,
                });
                const material = kind.includes("PBR")
                    ? Object.assign(new BABYLON.PBRMaterial("own"), {
                          unlit: true,
                          albedoTexture: sheet.texture,
                          transparencyMode: 1,
                      })
                    : Object.assign(set.flat("black"), { emissiveTexture: sheet.texture });
                if (kind.includes("opacity")) material.transparencyMode = 1;
                spriteLab.flatten(set, 6 * zoom);
                sheet.frameNames.forEach((clip, index) => {
                    const x = ((40 * index - 60) / (6 * zoom)) * (engine.rightHanded ? -1 : 1);
                    if (kind.includes("plane")) {
                        const plane = Object.assign(set.plane("white", null, [x, 0, 0]), { material });
                        plane.addBehavior(new BillboardKit.SpriteBehavior({ sheet, clip }));
                        return;
                    }
                    const mesh = spriteLab.unlit(sheet, { clip }, [x, -1, 0]);
                    if (kind.includes("parent"))
                        mesh.parent = Object.assign(new BABYLON.TransformNode("root"), { scaling: v(1, 1, -1) });
                });
                const shot = await set.loop();
                return Array.from({ length: 48 }, (_, y) => Array.from({ length: 160 }, (_, x) => shot.rgb(x - 80, 23 - y)));
            },
            { files: await sent(sheetFiles(FRAMES)), kind, zoom, rightHanded, webgpu }
        );
        const expected = picture(160, 48, (x, y) => {
            const { image } = FRAMES[Math.floor(x / 40)];
            return pixelOf(
                image,
                Math.floor(((x % 40) - 20) / zoom) + image.width / 2,
                Math.floor((y - 24) / zoom) - 6 + image.height
            );
        });
        const errors = rows.flatMap((row, y) =>
            row.flatMap((rgb, x) => rgb.map((value, at) => Math.abs(value - pixelOf(expected, x, y)[at])))
        );
        expect(errors.filter((error) => error > 2).length).toBe(0);
    });

    test.each([false, true])(
        "an off-centre pivot stays on its node under a mirrored parent, right-handed %s",
        async (rightHanded) => {
            const rows = await inLab(
                async (engine) => {
                    const set = await lab({ width: 64, height: 64, ...engine });
                    const image = await spriteLab.painted("a.png", 16, 8, ["#f00", 0, 0, 8, 8], ["#0f0", 8, 0, 8, 8]);
                    const load = (x) =>
                        BillboardKit.LoadSpriteSheetAsync(image, set.scene, { pixelArt: true, pivot: { x, y: 1 } });
                    const sheet = await load(0.25);
                    const root = Object.assign(new BABYLON.TransformNode("root"), { scaling: v(1, 1, -1) });
                    spriteLab.flatten(set, 8);
                    const source = spriteLab.unlit(sheet, { height: 1 }, [0, 2, 0]);
                    const mesh = spriteLab.unlit(sheet, { height: 1 }, [0, 0.5, 0]);
                    const instance = Object.assign(source.createInstance("instance"), { position: v(0, -1, 0) });
                    const redressed = spriteLab.unlit(await load(0.9), { height: 1 }, [0, -2.5, 0]);
                    for (const each of [mesh, instance, redressed]) each.parent = root;
                    await set.loop();
                    BillboardKit.GetBillboard(redressed).sheet = sheet;
                    const shot = await set.loop();
                    return [20, 8, -4, -16].map((y) =>
                        [-6, -3, 2, 5, 10, 13].map((x) => [shot.rgb(x, y).slice(0, 2), set.scene.pick(32.5 + x, 31.5 - y).hit])
                    );
                },
                { rightHanded, webgpu }
            );
            const [clear, red, green] = [
                [[0, 0], false],
                [[255, 0], true],
                [[0, 255], true],
            ];
            expect(rows).toEqual(Array(4).fill([clear, red, red, green, green, clear]));
        }
    );

    test("no neighbour bleeds in at any distance, and no edge is darker", async () => {
        const solid = (name, colour) => ({ name, image: picture(37, 45, () => [...colour, 255]) });
        const frames = [solid("a", [0, 255, 0]), solid("red", [255, 0, 0]), solid("b", [0, 0, 255]), solid("c", [0, 255, 255])];
        const colours = await inLab(
            async ({ files, webgpu }) => {
                const set = await lab({ webgpu });
                const sheet = await BillboardKit.LoadSpriteSheetAsync(spriteLab.filesOf(files), set.scene);
                for (let step = 0; step < 24; step++) {
                    const options = { clip: "red", height: 1.9 * 0.86 ** step, roll: step / 7 };
                    spriteLab.unlit(sheet, options, [1.63 * (step % 6) - 4, 2.1 * Math.floor(step / 6) - 4.5, 0]);
                }
                const { bytes } = await set.loop();
                return [
                    ...new Set(Array.from({ length: 200 * 200 }, (_, at) => bytes.subarray(4 * at, 4 * at + 3).join())),
                ].sort();
            },
            { files: await sent(sheetFiles(frames)), webgpu }
        );
        expect(colours).toEqual(["0,0,0", "255,0,0"]);
    });

    test("pixel art has hard texels whose edges move smoothly, by parts of a pixel", async () => {
        const widths = await inLab(async (webgpu) => {
            const set = await lab({ webgpu });
            const file = await spriteLab.painted("bar.png", 8, 8, ["#00f", 0, 0, 8, 8], ["#f00", 3, 0, 1, 8]);
            const mesh = spriteLab.unlit(
                await BillboardKit.LoadSpriteSheetAsync(file, set.scene, { pixelArt: true }),
                { height: 3 },
                [0, -1, 0]
            );
            const results = [];
            for (const shift of [0, 0.2, 0.4, 0.6]) {
                mesh.position.x = shift / 20;
                const shot = await set.loop(2);
                const reds = Array.from({ length: 40 }, (_, x) => shot.rgb(x - 20, 5)[0] / 255);
                results.push([reds.reduce((sum, red) => sum + red), reds.filter((red) => red > 0.02 && red < 0.98).length]);
            }
            return results;
        }, webgpu);
        for (const [width, softPixels] of widths) {
            expect(width).toBeNear(7.5, 0.05);
            expect(softPixels).toBeLessThanOrEqual(2);
        }
    });

    /** Each column has its own heading, and the upper row its second step. */
    test.each([
        ["clones", 8, false],
        ["instances", 1, true],
        ["thin instances", 1, false],
        ["thin instances", 1, true],
        ["thin instances on the CPU", 1, true],
    ])(
        "%s each have their own direction and time, in %i draws, and a click goes through a clear texel (right-handed %s)",
        async (kind, draws, rightHanded) => {
            const result = await inLab(
                async ({ kind, ...engine }) => {
                    const set = await lab(engine);
                    const { scene } = set;
                    spriteLab.flatten(set, 20);
                    const sheet = await spriteLab.character(scene);
                    const toRight = engine.rightHanded ? -1 : 1;
                    const headings = [v(0, 0, -1), v(toRight, 0, 0), v(0, 0, 1), v(-toRight, 0, 0)];
                    const copies = [0, 1].flatMap((row) =>
                        headings.map(({ x, z }, column) => ({
                            at: v((2.5 * column - 3.75) * toRight, 2.5 * row - 2, 0),
                            yaw: Math.atan2(x, z),
                            time: 0.1 * row,
                        }))
                    );
                    const source = spriteLab.unlit(sheet, { halfLife: kind.includes("CPU") ? 0.001 : 0 });
                    source.rotation.y = 0;
                    if (kind.includes("thin")) {
                        source.thinInstanceEnablePicking = true;
                        source.thinInstanceAdd(copies.map(({ at, yaw }) => BABYLON.Matrix.RotationY(yaw).setTranslation(at)));
                        await set.loop(1);
                        for (const index of [4, 5, 6]) BillboardKit.GetBillboard(source).setThinInstanceClip(index, "walk", 0.1);
                        await set.loop(1);
                        BillboardKit.GetBillboard(source).setThinInstanceClip(7, "walk", 20.1);
                    } else {
                        copies.forEach(({ at, yaw, time }, index) => {
                            const copy =
                                index === 0
                                    ? source
                                    : kind === "clones"
                                      ? source.clone("clone")
                                      : source.createInstance("instance");
                            Object.assign(copy, { position: at, rotation: v(0, yaw, 0) });
                            BillboardKit.GetBillboard(copy).time = time;
                        });
                    }
                    const shot = await set.loop();
                    const draws = spriteLab.countDraws(set);
                    set.plane("black", null, [0, 0, 1], 20).name = "wall";
                    await set.loop(1);
                    const points = copies.flatMap(({ at }) =>
                        [-10, 10].map((side) => [20 * at.x * toRight + side, 20 * at.y + 20])
                    );
                    const isWall = ([x, y]) => scene.pick(100 + x, 100 - y).pickedMesh.name === "wall";
                    return { draws, seen: points.map((point) => shot.colour(...point)), through: points.map(isWall) };
                },
                { kind, rightHanded, webgpu }
            );
            const first = ["red", "red", "black", "green", "blue", "blue", "green", "black"];
            const seen = [...first, ...first.map((colour) => (colour === "black" ? colour : "yellow"))];
            expect(result).toEqual({ draws, seen, through: seen.map((colour) => colour === "black") });
        }
    );

    test("thin instances play in the shader as a node does on the CPU, and hold still under a trembling camera", async () => {
        const { pairs, trembled } = await inLab(async (webgpu) => {
            const set = await lab({ webgpu });
            const colours = ["#f00", "#0f0", "#00f", "#ff0"];
            const image = await spriteLab.painted(
                "a.png",
                16,
                4,
                ...colours.map((colour, index) => [colour, 4 * index, 0, 4, 4])
            );
            const frames = [30, 250, 100, 70].map((duration, index) => ({ frame: { x: 4 * index, y: 0, w: 4, h: 4 }, duration }));
            const frameTags = [{ name: "go", from: 0, to: 3, direction: "pingpong", repeat: "3" }];
            const data = new File([JSON.stringify({ frames, meta: { frameTags } })], "a.json");
            const sheet = await BillboardKit.LoadSpriteSheetAsync([data, image], set.scene);
            const meshes = [-2, 2].map((x) => spriteLab.unlit(sheet, {}, [x, -1, 0]));
            meshes[1].thinInstanceAddSelf();
            const pairs = [];
            for (const [time, loop] of [0, 0.03, 0.3, 0.44, 0.5, 0.82, 1.1, 9]
                .map((time) => [time, null])
                .concat([
                    [-0.1, true],
                    [9.3, true],
                    [5, false],
                ])) {
                for (const mesh of meshes) BillboardKit.GetBillboard(mesh).set({ loop, time });
                const shot = await set.loop(1);
                pairs.push([shot.colour(-40, 0), shot.colour(40, 0)]);
            }
            for (const mesh of meshes) mesh.dispose();

            const crowd = spriteLab.unlit(await spriteLab.character(set.scene), {}, [0, -1, 0]);
            crowd.thinInstanceAdd(BABYLON.Matrix.RotationY(-Math.PI / 4));
            const trembled = [];
            for (const x of [0.1, -0.1, 0.1, -0.1, 2, -2]) {
                set.camera.position.x = x;
                trembled.push((await set.loop(1)).colour(10 - 20 * x, 0));
            }
            return { pairs, trembled };
        }, webgpu);
        const expected = ["red", "green", "blue", "yellow", "blue", "red", "blue", "yellow", "green", "blue", "green"];
        expect(pairs).toEqual(expected.map((colour) => [colour, colour]));
        expect(new Set(trembled.slice(0, 4)).size).toBe(1);
        expect(trembled.slice(4).sort()).toEqual(["green", "red"]);
    });

    test.each(["node", "thin instance", "node with a ShadowDepthWrapper"])(
        "of a %s, a mirror shows the back, and the shadow is the sun's view",
        async (kind) => {
            const result = await inLab(
                async ({ kind, webgpu }) => {
                    const set = await lab({ webgpu });
                    const { scene } = set;
                    const hero = spriteLab.unlit(await spriteLab.character(scene));
                    if (kind === "thin instance") hero.thinInstanceAddSelf();
                    if (kind.includes("Wrapper"))
                        hero.material.shadowDepthWrapper = new BABYLON.ShadowDepthWrapper(hero.material, scene);
                    const mirror = new BABYLON.MirrorTexture("mirror", 200, scene);
                    Object.assign(mirror, { mirrorPlane: new BABYLON.Plane(0, 0, 1, -3), renderList: [hero] });
                    scene.customRenderTargets.push(mirror);
                    const sun = Object.assign(new BABYLON.DirectionalLight("sun", v(1, -1, 0), scene), {
                        position: v(-5, 5, 0),
                        shadowFrustumSize: 8,
                    });
                    new BABYLON.ShadowGenerator(256, sun).addShadowCaster(hero);
                    const ground = Object.assign(BABYLON.MeshBuilder.CreateGround("ground", { width: 12, height: 12 }), {
                        receiveShadows: true,
                    });
                    ground.material = new BABYLON.StandardMaterial("ground");
                    spriteLab.flatten(set, 20);
                    const front = (await set.loop()).colour(0, 20);
                    const back = (await set.read(mirror)).colour(0, 20);
                    // From above, with +Z up the screen. The character looks toward -Z, and its profile stands on that side.
                    set.camera.position.set(0, 10, -0.001);
                    set.camera.setTarget(v(0, 0, 0));
                    const above = await set.loop();
                    return { front, back, shadow: [-10, 10].map((z) => above.colour(20, z)) };
                },
                { kind, webgpu }
            );
            expect(result).toEqual({ front: "red", back: "blue", shadow: ["black", "white"] });
        }
    );

    test.each([
        [false, false, "its own"],
        [true, false, "its own"],
        [false, true, "its own"],
        [true, true, "its own"],
        [false, false, "culled PBR"],
        [true, false, "culled PBR"],
    ])(
        "a normal map has red to the right and green up, also mirrored (right-handed %s, under a mirrored parent %s, %s material)",
        async (rightHanded, isUnderMirror, material) => {
            const lit = await inLab(
                async (engine) => {
                    const set = await lab(engine);
                    const image = await spriteLab.painted("a.png", 16, 16, ["#fff", 0, 0, 16, 16]);
                    // The upper half leans up, and the lower half to the right.
                    const normalMap = await spriteLab.painted(
                        "n.png",
                        16,
                        16,
                        ["#80f0c0", 0, 0, 16, 8],
                        ["#f080c0", 0, 8, 16, 8]
                    );
                    const clips = { stand: { frames: { front: ["a"], right: ["a"] } } };
                    const sheet = await BillboardKit.LoadSpriteSheetAsync(image, set.scene, { normalMap, clips });
                    const toRight = engine.rightHanded ? -1 : 1;
                    for (const side of [-1, 1]) {
                        const mesh = BillboardKit.CreateSprite("sprite", { sheet, height: 2, normalBend: 0 });
                        Object.assign(mesh, {
                            position: v(2 * side * toRight, -1, 0),
                            rotation: v(0, (side * toRight * Math.PI) / 2, 0),
                        });
                    }
                    const root = Object.assign(new BABYLON.TransformNode("root"), {
                        scaling: v(1, 1, engine.isUnderMirror ? -1 : 1),
                    });
                    for (const mesh of set.scene.meshes) mesh.parent = root;
                    const light = new BABYLON.DirectionalLight("light", v(0, -1, 0), set.scene);
                    if (engine.material === "culled PBR") {
                        const pbr = Object.assign(new BABYLON.PBRMaterial("pbr", set.scene), {
                            albedoTexture: sheet.texture,
                            bumpTexture: sheet.normalTexture,
                            invertNormalMapX: !engine.rightHanded,
                            invertNormalMapY: !engine.rightHanded,
                            metallic: 0,
                            roughness: 1,
                            directIntensity: 2,
                        });
                        for (const mesh of set.scene.meshes) mesh.material = pbr;
                    }
                    const litBy = async (direction) => {
                        light.direction = direction;
                        const shot = await set.loop(2);
                        return [-40, 40].flatMap((x) => [10, -10].map((y) => shot.colour(x, y) === "white"));
                    };
                    return [await litBy(v(0, -1, 0)), await litBy(v(-toRight, 0, 0)), await litBy(v(toRight, 0, 0))];
                },
                { webgpu, rightHanded, isUnderMirror, material }
            );
            expect(lit).toEqual([
                [true, false, true, false],
                [false, false, false, true],
                [false, true, false, false],
            ]);
        }
    );
});

test.each(["instance", "clone"])(
    "GPUPicker has the frame's outline, beside a plain mesh, for a second sprite that is a(n) %s",
    async (kind) => {
        const names = await inLab(async (kind) => {
            const set = await lab();
            const source = spriteLab.unlit(await spriteLab.character(set.scene), {}, [-2, -1, 0]);
            source.rotation.y = Math.PI / 2;
            const instance = Object.assign(kind === "clone" ? source.clone(kind) : source.createInstance(kind), {
                position: v(2, -1, 0),
                rotation: v(0, -Math.PI / 2, 0),
            });
            const wall = set.plane("white", null, [0, 0, 1], 20);
            await set.loop();
            const picker = new BABYLON.GPUPicker();
            picker.setPickingList([source, instance, wall]);
            set.engine.runRenderLoop(() => set.scene.render());
            const found = [];
            for (const x of [50, 70, 130, 150]) found.push((await picker.pickAsync(x, 100))?.mesh.name);
            set.engine.stopRenderLoop();
            picker.dispose();
            return found;
        }, kind);
        expect(names).toEqual(["white", "sprite", kind, "white"]);
    }
);

test("an emissive map shows in the dark, and glows in a glow layer", async () => {
    const seen = await inLab(async () => {
        const set = await lab();
        const image = await spriteLab.painted("a.png", 16, 16, ["#fff", 0, 0, 16, 16]);
        const emissiveMap = await spriteLab.painted("e.png", 16, 16, ["#f00", 8, 0, 8, 16]);
        BillboardKit.CreateSprite("lamp", {
            sheet: await BillboardKit.LoadSpriteSheetAsync(image, set.scene, { emissiveMap }),
            height: 2,
        });
        const plain = await set.loop();
        new BABYLON.GlowLayer("glow", set.scene, { blurKernelSize: 16 });
        const glowing = await set.loop();
        return [
            plain.colour(-10, 20),
            plain.colour(10, 20),
            plain.rgb(22, 20)[0],
            glowing.rgb(22, 20)[0] > 40,
            glowing.rgb(-22, 20)[0] > 40,
        ];
    });
    expect(seen).toEqual(["black", "red", 0, true, false]);
});

test("pixel art comes and goes on a mesh that has been drawn with no warning", async () => {
    const warned = await inLab(async () => {
        const set = await lab();
        const sheet = await spriteLab.character(set.scene);
        const plane = set.plane("quadrants", null);
        await set.loop();
        const { Warn } = BABYLON.Logger;
        const messages = [];
        BABYLON.Logger.Warn = (message) => messages.push(message);
        plane.addBehavior(new BillboardKit.SpriteBehavior({ sheet }));
        await set.loop();
        plane.removeBehavior(plane.behaviors[0]);
        await set.loop();
        BABYLON.Logger.Warn = Warn;
        return messages;
    });
    expect(warned).toEqual([]);
});

test("while its shader compiles, a sprite shows nothing of its neighbours", async () => {
    const colours = await inLab(async () => {
        const set = await lab({ parallel: true });
        spriteLab.unlit(await spriteLab.character(set.scene));
        const seen = new Set();
        for (let frame = 0; frame < 500 && !seen.has("red"); frame++) {
            await new Promise((resolve) => setTimeout(resolve, 5));
            set.drawFrame();
            const shot = await set.readFrame();
            for (const colour of ["red", "green", "blue", "yellow"]) if (shot.box(colour).width > 0) seen.add(colour);
        }
        return [...seen];
    });
    expect(colours).toEqual(["red"]);
});

test("a sheet's wrong image is found by its data file's name, and a sheet from a URL is saved as that URL", async () => {
    const files = sheetFiles(["a"], { name: "my hero", image: "C:\\art\\export.png" });
    const result = await inLab(
        async (given) => {
            const { scene } = await lab();
            const served = spriteLab.filesOf(given);
            // As a development server does, this answers any other address with a page.
            const { fetch } = window;
            window.fetch = async (url) =>
                new Response(served.find(({ name }) => url.startsWith(`art/${name}`)) ?? "<!doctype html>");
            try {
                const sheet = await BillboardKit.LoadSpriteSheetAsync("art/my hero.json?v=1", scene, { fps: 4 });
                served.pop();
                const missing = await BillboardKit.LoadSpriteSheetAsync("art/my hero.json", scene).catch(
                    (error) => error.message
                );
                return [spriteLab.unlit(sheet).serialize().metadata.billboardKit.sheet, missing];
            } finally {
                window.fetch = fetch;
            }
        },
        await sent(files)
    );
    expect(result).toEqual([
        { source: "art/my hero.json?v=1", options: { fps: 4 } },
        expect.stringContaining('Sprite sheet "art/my hero.json": there is no image at "art/export.png", "art/my hero.png"'),
    ]);
});
