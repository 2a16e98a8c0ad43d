// An impostor against its own mesh, in pixels, with the light moved after the bake.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();
/** Quick to bake, with views of 96 texels. The defaults give 160. */
const SMALL = { views: 8, size: 768 };

/** In the page: the worst agreement over seeded views at the switching distance. `prepare` is the source of a function. */
async function compare({ options = {}, shading = "standard", settings = {}, prepare = "() => {}", count = 3 }) {
    const set = await litLab(options);
    const root = MODELS.solid(set.scene, shading);
    const afterBake = await (0, eval)(prepare)({ ...set, root, parts: root.getChildMeshes() });
    const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, ...settings });
    root.addBehavior(behavior);
    await behavior.whenReadyAsync();
    await afterBake?.();
    const distance = set.switchDistance(behavior);
    if (options.orthographic) {
        const half = distance * Math.tan(set.camera.fov / 2);
        Object.assign(set.camera, { mode: 1, orthoLeft: -half, orthoRight: half, orthoTop: half, orthoBottom: -half });
    }
    const results = [];
    for (const { turn, rise, sun } of randomViews(count, settings.layout)) {
        set.orbit(turn, rise, distance);
        set.sun.direction = sun;
        const pictures = await set.both(behavior, results.length ? set.frame : set.loop);
        results.push(agreement(...pictures));
    }
    return {
        overlap: Math.min(...results.map((each) => each.overlap)),
        colour: Math.max(...results.map((each) => each.colour)),
        notes: behavior.activeAtlas.notes,
        drawn: behavior.counts,
    };
}

async function expectAlike(setUp) {
    const result = await inLab(compare, { ...setUp, prepare: setUp.prepare?.toString() });
    expect(result.drawn).toEqual({ meshes: 0, impostors: 1 });
    expect(result.overlap).toBeGreaterThanOrEqual(0.93);
    expect(result.colour).toBeLessThanOrEqual(0.04);
    return result;
}

describe("a solid's outline overlaps by 0.93, and its colours are within 4%", () => {
    test.each([
        ["StandardMaterial, with the defaults", { count: 12 }],
        ["PBR, with the defaults", { shading: "pbr", count: 12 }],
        ["right-handed", { options: { rightHanded: true }, settings: SMALL }],
        ["orthographic", { options: { orthographic: true }, settings: SMALL }],
        ["a sphere of views", { settings: { layout: "sphere" }, count: 10 }],
        ["a ring of views", { settings: { layout: "ring", views: 24, size: 480 }, count: 10 }],
        ["WebGPU", { options: { webgpu: true }, settings: SMALL }],
        ["WebGPU, PBR, right-handed", { options: { webgpu: true, rightHanded: true }, shading: "pbr", settings: SMALL }],
    ])("%s", async (_, setUp) => void (await expectAlike(setUp)));

    const cases = {
        "turned, stretched and mirrored":
            ({ root }) =>
            () => {
                root.rotation.set(0.1, 2, 0);
                root.scaling.set(-1.1, 0.8, 0.7);
            },
        "under a point light and fog": ({ scene }) => {
            new BABYLON.PointLight("lamp", v(2, 3, 1), scene).intensity = scene.materials[0].albedoColor ? 8 : 0.5;
            Object.assign(scene, { fogMode: 2, fogDensity: 0.04, fogColor: new BABYLON.Color3(0, 0.6, 0) });
        },
        "with emission and vertex colours": ({ parts }) => {
            parts[0].material.emissiveColor.set(0.1, 0.4, 0.1);
            const heights = parts[1].getVerticesData("position").filter((_, at) => at % 3 === 1);
            parts[1].setVerticesData(
                "color",
                [...heights].flatMap((y) => [1, 0.5 + y * 0.9, 0.5 - y * 0.9, 1])
            );
        },
        "with a multi-material": ({ parts, scene }) => {
            const merged = BABYLON.Mesh.MergeMeshes(parts.slice(0, 2), true, true, undefined, false, true);
            merged.parent = scene.transformNodes[0];
        },
        "with an unlit part": ({ parts }) => {
            const { material } = parts[1];
            Object.assign(
                material,
                material.albedoColor
                    ? { unlit: true }
                    : { disableLighting: true, emissiveColor: new BABYLON.Color3(0.2, 0.9, 0.6) }
            );
        },
        "skinned and morphed, as it stands": ({ parts: [base, head], scene }) => {
            base.skeleton = new BABYLON.Skeleton("skeleton", "skeleton", scene);
            new BABYLON.Bone("bone", base.skeleton).setPosition(v(0.4, 0, 0));
            base.setVerticesData("matricesIndices", Array(96).fill(0));
            base.setVerticesData(
                "matricesWeights",
                Array.from({ length: 96 }, (_, at) => Number(at % 4 === 0))
            );
            const target = BABYLON.MorphTarget.FromMesh(head, "small", 1);
            target.setPositions(head.getVerticesData("position").map((value) => value * 0.7));
            (head.morphTargetManager = new BABYLON.MorphTargetManager(scene)).addTarget(target);
        },
        "under a reversed depth buffer": ({ engine, scene }) => {
            engine.useReverseDepthBuffer = true;
            scene.onDisposeObservable.add(() => (engine.useReverseDepthBuffer = false));
        },
    };
    describe.each(["standard", "pbr"])("%s", (shading) => {
        test.each(Object.keys(cases))(
            "%s",
            async (name) => void (await expectAlike({ shading, settings: SMALL, prepare: cases[name] }))
        );
    });

    test("metal, in an environment that is set after the bake", async () => {
        const prepare = ({ parts, scene }) => {
            Object.assign(parts[1].material, { metallic: 1, roughness: 0.35 });
            const faces = [0, 1, 2, 3, 4, 5].map((face) =>
                new Uint8Array(1024).map((_, at) => (at % 4 === 3 || at % 4 === face % 3 ? 255 : 60))
            );
            return () => void (scene.environmentTexture = new BABYLON.RawCubeTexture(scene, faces, 16, 5, 0, true));
        };
        await expectAlike({ shading: "pbr", settings: SMALL, prepare });
    });

    test("any other material is baked with its lit colour, and says so", async () => {
        const prepare = ({ parts, scene }) => {
            const vertexSource =
                "attribute vec3 position; uniform mat4 worldViewProjection; varying vec3 place;\nvoid main() { place = position; gl_Position = worldViewProjection * vec4(position, 1.); }";
            const fragmentSource = "varying vec3 place;\nvoid main() { gl_FragColor = vec4(.5 + .8 * place, 1.); }";
            parts[1].material = new BABYLON.ShaderMaterial(
                "own",
                scene,
                { vertexSource, fragmentSource },
                { attributes: ["position"], uniforms: ["worldViewProjection"] }
            );
            parts[2].material = Object.assign(BABYLON.NodeMaterial.CreateDefault("nodes", scene), { ignoreAlpha: true });
        };
        const { notes } = await expectAlike({ settings: SMALL, prepare });
        expect(notes).toEqual([
            expect.stringContaining('ShaderMaterial "own" is baked with its lit colour'),
            expect.stringContaining('NodeMaterial "nodes"'),
        ]);
    });
});

describe.each([false, true])("WebGPU: %s", (webgpu) => {
    test("a leafy tree keeps its coverage within 10%, down to a sixteenth of the size", async () => {
        const ratios = await inLab(async (webgpu) => {
            const set = await litLab({ webgpu });
            // So sparse that most of the crown is holes, which is what thins out.
            const behavior = new BillboardKit.ImpostorBehavior({ distance: 0 });
            const tree = MODELS.tree(set.scene, "standard", 500).addBehavior(behavior);
            await behavior.whenReadyAsync();
            // The mesh is measured at four times the resolution, because the rasteriser loses leaves that are smaller than a pixel.
            const fine = Object.assign(new BABYLON.RenderTargetTexture("fine", 800, set.scene), {
                renderList: tree.getChildMeshes(),
            });
            const [random, ratios] = [seeded(3), []];
            for (const shrink of [1, 2, 4, 8, 16]) {
                // As many as fill the picture, each turned its own way, because one small tree is a poor sample.
                const side = Math.max(shrink, 2);
                const places = Array.from({ length: side * side }, (_, index) => {
                    const [x, y] = [index % side, Math.floor(index / side)].map(
                        (cell) => 2.2 * (cell - (side - 1) / 2) + 0.2 * random()
                    );
                    return [...BABYLON.Matrix.RotationY(7 * random()).setTranslation(v(x, y, 0)).m];
                });
                for (const mesh of tree.getChildMeshes()) mesh.thinInstanceSetBuffer("matrix", new Float32Array(places.flat()));
                set.orbit(0, 0.4, shrink * set.switchDistance(behavior));
                const [, picture] = await set.both(behavior, async () => {
                    set.scene.customRenderTargets = behavior.enabled ? [] : [fine];
                    return set.loop(2);
                });
                const truth = await set.read(fine);
                ratios.push((16 * agreement(picture, picture).pixels) / agreement(truth, truth).pixels);
            }
            return ratios;
        }, webgpu);
        expect(ratios).toBeNear([1, 1, 1, 1, 1], 0.1);
    });

    test.each([
        ["plain", "standard"],
        ["filtered", "pbr"],
        ["cascaded", "standard"],
        ["cascaded", "pbr"],
        ...(webgpu
            ? []
            : [
                  ["blurred", "standard"],
                  ["spot", "standard"],
                  ["point", "standard"],
              ]),
    ])("a %s shadow is cast and received (%s)", async (kind, shading) => {
        const result = await inLab(
            async ({ webgpu, kind, shading, settings }) => {
                const set = await litLab({ webgpu });
                const { scene, camera } = set;
                camera.maxZ = 30;
                const root = MODELS.solid(scene, shading);
                const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 12, height: 12 }, scene);
                ground.material = coloured(scene, "standard", [1, 1, 1], { specularColor: BABYLON.Color3.Black() });
                ground.position.y = -0.01;
                const beam = BABYLON.MeshBuilder.CreateBox("beam", { width: 0.35, height: 0.1, depth: 4 }, scene);
                beam.position.set(1.9, 2.8, 0);
                beam.layerMask = 0x10000000;
                const [from, toward] = [v(6, 7, 1), v(-6, -6, -1).normalize()];
                const light =
                    kind === "spot"
                        ? new BABYLON.SpotLight("spot", from, toward, 1.2, 0, scene)
                        : kind === "point"
                          ? new BABYLON.PointLight("point", from, scene)
                          : set.sun;
                if (light !== set.sun) set.sun.dispose();
                Object.assign(
                    light,
                    { position: from, shadowMinZ: 1, shadowMaxZ: 20, intensity: 0.8 },
                    kind !== "point" && { direction: toward }
                );
                const generator = new (kind === "cascaded" ? BABYLON.CascadedShadowGenerator : BABYLON.ShadowGenerator)(
                    1024,
                    light
                );
                Object.assign(
                    generator,
                    { bias: 0.003, normalBias: 0.02 },
                    { filtered: { filter: 6 }, blurred: { filter: 5 } }[kind]
                );
                if (kind === "cascaded" && shading === "pbr") generator.numCascades = 2;
                const parts = root.getChildMeshes();
                for (const mesh of [...parts, beam]) generator.addShadowCaster(mesh);
                for (const mesh of [...parts, ground]) mesh.receiveShadows = true;
                const atlas = await ((globalThis.atlases ??= {})[shading] ??= BillboardKit.BakeImpostorAsync(root, settings));
                const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, atlas });
                root.addBehavior(behavior);
                await behavior.whenReadyAsync();

                set.orbit(0.9, 0.6, set.switchDistance(behavior));
                ground.isVisible = false;
                const received = await set.both(behavior, set.loop);
                light.shadowEnabled = false;
                const unshadowed = await set.loop();
                Object.assign(light, { shadowEnabled: true });
                ground.isVisible = true;
                beam.setEnabled(false);
                set.orbit(3.6, 1.1, 12, v(-1, 0, 0));
                const cast = await set.both(behavior, set.loop);
                return {
                    cast: agreement(...cast, (red, green, blue) => red === green && green === blue && red > 0 && red < 150),
                    received: agreement(...received).colour,
                    unshadowed: agreement(received[0], unshadowed).colour,
                    casters: generator.getShadowMap().renderList.length,
                };
            },
            { webgpu, kind, shading, settings: SMALL }
        );
        expect([result.casters, result.cast.pixels > 500]).toEqual([4, true]);
        expect(result.cast.overlap).toBeGreaterThanOrEqual(0.8);
        expect(result.received).toBeLessThan(Math.min(0.04, 0.7 * result.unshadowed));
    });

    test("it meets the ground and another impostor where its mesh does, in the picture and in the depth map", async () => {
        const result = await inLab(
            async ({ webgpu, settings }) => {
                const set = await litLab({ webgpu });
                const root = MODELS.solid(set.scene, "standard");
                const water = BABYLON.MeshBuilder.CreateGround("water", { width: 9, height: 9 }, set.scene);
                Object.assign(water, { material: set.flat("black") }).position.y = 0.9;
                const atlas = await ((globalThis.atlases ??= {}).standard ??= BillboardKit.BakeImpostorAsync(root, settings));
                const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, atlas });
                root.addBehavior(behavior);
                const twin = root.clone("twin");
                [twin.position.x, twin.rotation.y] = [0.4, 2];
                await behavior.whenReadyAsync();
                set.orbit(1, 0.7, set.switchDistance(behavior));
                set.camera.maxZ = 20;
                const map = set.scene.enableDepthRenderer(set.camera, false, true).getDepthMap();
                const [pictures, depths] = [[], []];
                for (const enabled of [false, true]) {
                    for (const each of [root, twin]) await each.behaviors[0].set({ enabled }).whenReadyAsync();
                    pictures.push(await set.loop());
                    depths.push(await map.readPixels());
                }
                const step = depths[0].length / 200 ** 2;
                const errors = [...depths[0]].flatMap((depth, at) =>
                    at % step === 0 && pictures[0].bytes[(4 * at) / step + 2] > 0 ? 20 * Math.abs(depth - depths[1][at]) : []
                );
                return { ...agreement(...pictures), depthError: errors.sort((a, b) => a - b)[errors.length >> 1] };
            },
            { webgpu, settings: SMALL }
        );
        expect([result.overlap > 0.93, result.colour < 0.04]).toEqual([true, true]);
        // About a texel of the atlas.
        expect(result.depthError).toBeLessThan(0.03);
    });
});

test.each(["solid", "tree"])(
    "over an orbit and through the switch, no step of a %s is over 1.5 times its mesh's largest",
    async (model) => {
        const ratios = await inLab(async (model) => {
            const set = await litLab();
            const behavior = new BillboardKit.ImpostorBehavior();
            MODELS[model](set.scene, "standard", 500).addBehavior(behavior);
            await behavior.whenReadyAsync();
            const distance = set.switchDistance(behavior);
            set.orbit(0, 0, 0.95 * distance);
            await set.both(behavior, set.loop);
            const paths = [
                (share) => [1.5 * share, 0.3 + 0.4 * share, 1.01 * distance],
                (share) => [1, 0.4, (0.8 + 0.3 * share) * distance],
            ];
            const ratios = [];
            for (const path of paths) {
                const kinds = new Set();
                const [mesh, impostor] = await set.both(behavior, async () => {
                    const pictures = [];
                    for (let frame = 0; frame <= 60; frame++) {
                        set.orbit(...path(frame / 60));
                        pictures.push(await set.frame());
                        if (behavior.enabled) kinds.add(Object.values(behavior.counts).join());
                    }
                    return Math.max(...pictures.slice(1).map((picture, index) => stepBetween(picture, pictures[index])));
                });
                ratios.push({ ratio: impostor / mesh, kinds: [...kinds] });
            }
            return ratios;
        }, model);
        expect(ratios.map(({ kinds }) => kinds)).toEqual([["0,1"], ["1,0", "1,1", "0,1"]]);
        expect(Math.max(...ratios.map(({ ratio }) => ratio))).toBeLessThanOrEqual(1.5);
    }
);

test("a blended material lets through as much as its mesh does", async () => {
    const reds = await inLab(async (settings) => {
        const set = await litLab();
        const ball = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2 }, set.scene);
        ball.material = Object.assign(set.flat("red"), { alpha: 0.4 });
        ball.addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, ...settings }));
        return (await set.both(ball.behaviors[0], set.loop)).map((picture) =>
            [-16, -8, 0, 8, 16].reduce((sum, x) => sum + picture.mean(x)[0] / 5, 0)
        );
    }, SMALL);
    expect(reds).toBeNear([102, 102], 15);
});
