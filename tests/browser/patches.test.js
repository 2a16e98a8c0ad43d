// Patched shaders, on materials that the kit did not write and with a real GPU's habits.
import { describe, expect, test } from "@jest/globals";
import { LAB, useBrowser, useLab } from "../support/pages.js";

const open = useBrowser();
const inLab = useLab(open);

/** In the page: sources of materials that draw red. */
const own = (vertexSource, fragmentSource) =>
    `({ scene }) => new BABYLON.ShaderMaterial("own", scene, ${JSON.stringify({ vertexSource, fragmentSource })}, { attributes: ["position"], uniforms: ["worldViewProjection"] })`;
const PROJECT =
    "vec3 position; uniform mat4 worldViewProjection;\nvoid main() { gl_Position = worldViewProjection * vec4(position, 1.); }";
const RED = "vec4(1., 0., 0., 1.)";
const materials = {
    "medium precision": own(
        `precision mediump float;\nattribute ${PROJECT}`,
        `precision mediump float;\nvoid main() { gl_FragColor = ${RED}; }`
    ),
    "#version 300 es": own(
        `#version 300 es\nprecision highp float;\nin ${PROJECT}`,
        `#version 300 es\nprecision highp float;\nout vec4 colour;\nvoid main() { colour = ${RED}; }`
    ),
    "an early return": own(`attribute ${PROJECT}`, `void main(void)\n{ gl_FragColor = ${RED}; return; }`),
    "a CustomMaterial with its own finalColor": async ({ scene }) => {
        await load("babylonjs-materials/babylonjs.materials.js");
        return new BABYLON.CustomMaterial("custom", scene).Fragment_Before_FragColor(
            "vec4 finalColor = vec4(1., 0., 0., 1.); color = finalColor;"
        );
    },
    NodeMaterial: ({ scene }) => {
        const material = BABYLON.NodeMaterial.CreateDefault("nodes", scene);
        material.getBlockByName("color").value = new BABYLON.Color4(1, 0, 0, 1);
        return material;
    },
    OpenPBR: ({ scene }) =>
        Object.assign(new BABYLON.OpenPBRMaterial("open", scene), {
            baseColor: BABYLON.Color3.Black(),
            specularWeight: 0,
            emissionColor: BABYLON.Color3.Red(),
            emissionLuminance: 1,
        }),
};

describe.each(Object.keys(materials))("with %s", (name) => {
    const reds = {
        "a billboard fades": ["BillboardBehavior", { maxDistance: 11, fadeDistance: 2 }, 127],
        "a label shows": ["LabelBehavior", { fadeTime: 0, sizing: "world" }, 255],
        "an impostor is baked": ["ImpostorBehavior", { distance: 0, views: 4, size: 128 }, 255],
    };
    test.each(Object.keys(reds))("%s", async (row) => {
        const [kind, options, red] = reds[row];
        const result = await inLab(
            async ({ material, kind, options }) => {
                const set = await lab();
                const ball = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2 }, set.scene);
                ball.material = await (0, eval)(material)(set);
                await ball.addBehavior(new BillboardKit[kind](options)).behaviors[0].whenReadyAsync?.();
                await set.loop();
                return [(await set.shoot()).mean()[0], ball.behaviors[0].counts?.meshes ?? 0];
            },
            { material: String(materials[name]), kind, options }
        );
        expect(result).toBeNear([red, 0], 12);
        expect(result[1]).toBe(0);
    });
});

test("a variant that does not compile is dropped with one warning, and every scene gets ready", async () => {
    const page = await open(LAB);
    // It takes a name that the kit adds.
    const clashing = own(
        `attribute ${PROJECT}`,
        `float billboardMain = 1.;\nvoid main() { gl_FragColor = billboardMain * ${RED}; }`
    );
    const result = await page.evaluate(async (material) => {
        const warnings = [];
        BABYLON.Logger.Warn = (text) => warnings.push(text);
        const set = await lab();
        set.plane("red", { maxDistance: 11, fadeDistance: 2 }).material = (0, eval)(material)(set);
        await set.loop();
        const colour = (await set.shoot()).colour();
        await new BABYLON.Scene(set.engine).whenReadyAsync();
        return { colour, warnings, areReady: set.engine.areAllEffectsReady() };
    }, clashing);
    expect(result).toEqual({ colour: "red", warnings: [expect.stringContaining("did not compile with it")], areReady: true });
    expect(page.errors.splice(0).join()).toContain("billboardMain");
});

test("disposed scenes leave no more effects than their twins do", async () => {
    const page = await open(LAB);
    const [twin, kit] = await page.evaluate(async (material) => {
        const left = [];
        for (const options of [null, { maxDistance: 11, fadeDistance: 2 }]) {
            const count = ({ engine }) => Object.keys(engine._compiledEffects).length;
            const before = count(await lab());
            for (let round = 0; round < 4; round++) {
                const set = await lab();
                set.plane("red", options).material = await (0, eval)(material)(set);
                await set.loop();
            }
            const last = await lab();
            await last.loop();
            left.push(count(last) - before);
        }
        return left;
    }, String(materials["a CustomMaterial with its own finalColor"]));
    expect(kit).toBe(twin);
});

test.each([
    ["an impostor", "ImpostorBehavior", { distance: 0, views: 4, size: 128 }],
    ["a fade", "BillboardBehavior", { maxDistance: 11, fadeDistance: 2 }],
])("while shaders compile in parallel, %s is drawn in every frame", async (_, kind, options) => {
    const seen = await inLab(
        async ({ kind, options }) => {
            const { scene, engine, flat, loop, frame } = await litLab({ parallel: true });
            const ball = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2 }, scene);
            ball.material = Object.assign(flat("red"), { disableLighting: false, diffuseColor: BABYLON.Color3.Black() });
            await ball.addBehavior(new BillboardKit[kind](options)).behaviors[0].whenReadyAsync?.();
            const state = async () => [Math.round((await frame()).mean()[0] / 64), scene.getActiveIndices()].join();
            await loop();
            const seen = new Set([await state()]);
            // The short ones end between two looks in one draw.
            for (const compileTime of [100, 0.5]) {
                engine._gl.compileTime = compileTime;
                new BABYLON.PointLight("lamp", v(0, 9, 9), scene).specular.setAll(0);
                for (let count = 0; count < 20; count++) {
                    seen.add(await state());
                    await new Promise((resolve) => setTimeout(resolve, 15));
                }
            }
            return [...seen];
        },
        { kind, options }
    );
    expect(seen).toEqual([expect.stringMatching(kind === "ImpostorBehavior" ? /^4,6$/ : /^2,/)]);
});

describe("within WebGPU's default limits", () => {
    /** In the page: how much of a ball's twin shows with a behaviour. */
    async function shareShown({ kind, options, setUp }) {
        const set = await litLab({ webgpu: true, width: 96, height: 96 });
        const { scene } = set;
        const ball = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2, segments: 8 }, scene);
        const count = ball.getTotalVertices();
        const fill = (kind, ...numbers) => ball.setVerticesData(kind, Array(count).fill(numbers).flat(), false, 4);
        const bumpTexture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([128, 128, 255, 255]), 1, 1, scene);
        ball.material = coloured(scene, "pbr", [1, 1, 1], { bumpTexture });
        fill("tangent", 1, 0, 0, 1);
        const cascades = () => {
            set.camera.maxZ = 30;
            Object.assign(new BABYLON.CascadedShadowGenerator(64, set.sun), { numCascades: 4 }).addShadowCaster(
                set.plane("black", null, [0, -9, 0])
            );
            ball.receiveShadows = true;
        };
        const later = await (0, eval)(setUp)({ ...set, ball, fill, cascades });
        const light = async () => (await set.loop()).bytes.reduce((sum, byte, at) => sum + (at % 4 === 0 ? byte : 0), 0);
        const behavior = new BillboardKit[kind]({ ...options, enabled: false });
        for (const mesh of [ball, ...ball.instances])
            mesh.addBehavior(mesh === ball ? behavior : new BillboardKit[kind]({ ...options, enabled: false }));
        const setEnabled = async (enabled) => {
            for (const mesh of [ball, ...ball.instances]) await mesh.behaviors[0].set({ enabled }).whenReadyAsync?.();
        };
        await setEnabled(true);
        await set.loop();
        await later?.();
        const withKit = await light();
        await setEnabled(false);
        return withKit / (await light());
    }

    const rows = {
        "normal-mapped PBR with tangents and four cascades": ({ cascades }) => cascades(),
        "cascades, fog and instance colours": ({ scene, ball, cascades }) => {
            cascades();
            Object.assign(scene, { fogMode: 2, fogDensity: 0.01 });
            ball.material.bumpTexture = null;
            ball.registerInstancedBuffer("instanceColor", 4);
            ball.createInstance("copy").position.x = 0.01;
            for (const mesh of [ball, ...ball.instances])
                mesh.instancedBuffers.instanceColor = new BABYLON.Color4(1, 0.5, 0.5, 1);
        },
        "skinned instances with tangents and colours": ({ scene, ball, fill }) => {
            ball.skeleton = new BABYLON.Skeleton("skeleton", "skeleton", scene);
            new BABYLON.Bone("bone", ball.skeleton);
            fill("matricesIndices", 0, 0, 0, 0);
            fill("matricesWeights", 1, 0, 0, 0);
            fill("color", 1, 1, 1, 1);
            ball.createInstance("copy");
            ball.isVisible = false;
        },
        "no compatibility mode, and a buffer that grows": ({ engine, scene, ball }) => {
            engine.compatibilityMode = false;
            scene.onDisposeObservable.add(() => (engine.compatibilityMode = true));
            ball.createInstance("copy").position.x = 0.01;
            return () => {
                for (let copy = 0; copy < 70; copy++) ball.createInstance("copy").position.x = copy < 69 ? 0 : 0.4;
            };
        },
    };
    describe.each(Object.keys(rows))("%s", (name) => {
        test.each([
            ["fades", "BillboardBehavior", { maxDistance: 11, fadeDistance: 2, facing: "viewPlane" }, 0.5],
            ["has an impostor", "ImpostorBehavior", { distance: 0, views: 6, size: 384 }, 1],
        ])("%s", async (_, kind, options, share) => {
            expect(await inLab(shareShown, { kind, options, setUp: String(rows[name]) })).toBeNear(share, 0.1);
        });
    });
});
