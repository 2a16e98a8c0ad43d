// An atlas depends on the model alone, at one moment.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();

/** In the page: the largest difference of any texel between the atlases baked with a state and without, and the frames' too. */
async function compare({ state, shading, webgpu }) {
    const bake = async (setUp) => {
        const set = await litLab({ webgpu, width: 64, height: 64 });
        const root = MODELS.solid(set.scene, shading === "other" ? "standard" : shading);
        const parts = root.getChildMeshes();
        for (const { material } of parts) material.ambientColor.set(1, 1, 1);
        if (shading === "other") parts[1].material = BABYLON.NodeMaterial.CreateDefault("nodes", set.scene);
        await setUp?.({ ...set, root, parts });
        const before = await set.loop(2);
        const onProgress = () => set.drawFrame();
        const atlas = await BillboardKit.BakeImpostorAsync(root, { views: 3, size: 96, onProgress });
        const changed = before.compare(await set.loop(2)).different;
        return { changed, header: JSON.stringify(atlas._content.header), images: await atlas._content.readImages() };
    };
    const plain = await ((globalThis.plain ??= {})[[shading, webgpu]] ??= bake());
    const { changed, header, images } = await bake((0, eval)(state));
    const differences = Object.keys(plain.images).map((name) =>
        plain.images[name].reduce((most, byte, at) => Math.max(most, Math.abs(byte - images[name]?.[at])), 0)
    );
    return { changed, headers: [plain.header, header].map(JSON.parse), difference: Math.max(...differences) };
}

const states = {
    "ambient occlusion": ({ scene, camera }) => new BABYLON.SSAO2RenderingPipeline("occlusion", scene, 1, [camera]),
    "screen-space reflections": ({ scene, camera }) => new BABYLON.SSRRenderingPipeline("reflections", scene, [camera]),
    "motion blur": ({ scene, camera }) => new BABYLON.MotionBlurPostProcess("blur", scene, 1, camera),
    "a rendering pipeline": ({ scene, camera }) => new BABYLON.DefaultRenderingPipeline("pipeline", true, scene, [camera]),
    "order-independent transparency": ({ scene }) => (scene.useOrderIndependentTransparency = true),
    "image processing": ({ scene }) =>
        Object.assign(scene.imageProcessingConfiguration, { toneMappingEnabled: true, exposure: 3, vignetteEnabled: true }),
    "ambient colour": ({ scene }) => scene.ambientColor.set(1, 0.8, 0.6),
    "other lights": ({ scene, sun }) => (sun.dispose(), new BABYLON.PointLight("lamp", v(1, 1, 1), scene)),
    "no lights": ({ scene }) => (scene.lightsEnabled = false),
    shadows: ({ sun, parts }) => {
        new BABYLON.ShadowGenerator(64, sun).getShadowMap().renderList.push(...parts);
        for (const part of parts) part.receiveShadows = true;
    },
    "an environment": ({ scene }) => {
        const faces = [0, 1, 2, 3, 4, 5].map(() => new Uint8Array(1024).fill(200));
        scene.environmentTexture = new BABYLON.RawCubeTexture(scene, faces, 16, 5, 0, true);
    },
    fog: ({ scene }) => Object.assign(scene, { fogMode: 1, fogDensity: 0.5 }),
    "a clip plane": ({ scene }) => (scene.clipPlane = new BABYLON.Plane(0, 1, 0, -1)),
    wireframes: ({ scene }) => (scene.forceWireframe = true),
    "logarithmic depth": ({ parts }) => parts.forEach(({ material }) => (material.useLogarithmicDepth = true)),
    "frozen materials and meshes": async ({ scene, loop }) => {
        await loop(2);
        scene.freezeMaterials();
        await new Promise((resolve) => scene.freezeActiveMeshes(false, resolve));
    },
    "the aggressive performance priority": ({ scene }) => Object.assign(scene, { performancePriority: 2, autoClear: true }),
    "a hidden, far and scaled root": ({ root }) => {
        Object.assign(root, { position: v(64, 0, 0), scaling: v(2, 2, 2) }).setEnabled(false);
    },
    "outlines and edges": ({ parts }) => parts.forEach((part) => (part.enableEdgesRendering().renderOutline = true)),
};

async function expectSame(name, shading, webgpu = false) {
    const { changed, headers, difference } = await inLab(compare, { state: String(states[name]), shading, webgpu });
    expect(headers[1]).toEqual(headers[0]);
    expect([changed, difference <= 1]).toEqual([0, true]);
}

describe.each(["standard", "pbr", "other"])("the atlas of %s materials is the same, and so is the frame, with", (shading) => {
    // Babylon's default NodeMaterial cannot itself be drawn with depth peeling.
    const names = Object.keys(states).filter((name) => shading !== "other" || name !== "order-independent transparency");
    test.each(names)("%s", (name) => expectSame(name, shading));
});

test.each(["ambient occlusion", "a rendering pipeline", "logarithmic depth"])("and on WebGPU with %s", (name) =>
    expectSame(name, "pbr", true)
);

test("every view has the same moment of a material that moves with a clock", async () => {
    const overlap = await inLab(async () => {
        const set = await litLab();
        let lean = 0.4;
        class Wind extends BABYLON.MaterialPluginBase {
            constructor(material) {
                super(material, "Wind", 200, {}, true, true);
            }
            getUniforms() {
                return { ubo: [{ name: "lean", size: 1, type: "float" }], vertex: "uniform float lean;" };
            }
            bindForSubMesh(buffer) {
                buffer.updateFloat("lean", lean);
            }
            getCustomCode(stage) {
                return stage === "vertex" ? { CUSTOM_VERTEX_UPDATE_POSITION: "positionUpdated.x += lean * position.y;" } : null;
            }
        }
        const post = BABYLON.MeshBuilder.CreateCylinder("post", { height: 2, diameter: 0.6 }, set.scene);
        post.material = coloured(set.scene, "standard", [1, 1, 1]);
        new Wind(post.material);
        const atlas = await BillboardKit.BakeImpostorAsync(post, { views: 8, size: 768, onProgress: () => (lean = -lean * 0.9) });
        lean = 0.4;
        const behavior = new BillboardKit.ImpostorBehavior({ atlas, distance: 0 });
        post.addBehavior(behavior);
        const overlaps = [];
        for (const { turn, rise } of randomViews(6)) {
            set.orbit(turn, rise, 12, v(0, 0, 0));
            overlaps.push(agreement(...(await set.both(behavior, set.loop))).overlap);
        }
        return Math.min(...overlaps);
    });
    expect(overlap).toBeGreaterThan(0.9);
});
