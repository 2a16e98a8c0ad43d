// A lit, solid impostor against its own mesh, under the features that read its normals, depth and lights.
// The flat, unlit subjects of twins.js cannot show those.
import { describe, expect, test } from "@jest/globals";
import { useBrowser, useLab } from "../support/pages.js";

const open = useBrowser();
const inLab = useLab(open);
// The first engine of a page sets the precision of every matrix.
const inLargeWorld = useLab(open);

/** In the page: the agreement of the impostor's picture with the mesh's, and that of the mesh's with and without the feature. */
async function compare({ options, feature, isThin, isBefore, shading = "standard", far = 0 }) {
    const set = await litLab({ width: 120, height: 120, ...options });
    const { scene, camera } = set;
    const root = MODELS.solid(scene, shading);
    const parts = root.getChildMeshes();
    parts[1].material.emissiveColor.set(0.1, 0.3, 0.1);
    const at = v(far, 1, far);
    Object.assign(root, { position: v(far + 0.2, 0, far), rotation: v(0, isThin ? 0 : 0.3, 0) });
    const bake = () => BillboardKit.BakeImpostorAsync(root, { views: 8, size: 512 });
    const atlas = isBefore ? null : await ((globalThis.atlases ??= {})[shading] ??= bake());
    if (isThin) {
        for (const part of parts) {
            part.setParent(null).position.subtractInPlace(root.position);
            part.bakeCurrentTransformIntoVertices().parent = root;
            part.thinInstanceAdd(BABYLON.Matrix.RotationY(0.5));
        }
    }
    const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, atlas, views: 8, size: 512, enabled: !isBefore });
    if (!isBefore) await root.addBehavior(behavior).behaviors[0].whenReadyAsync();
    camera.maxZ = 30;
    set.orbit(3.6, 0.5, 8, at);
    const without = await set.loop();

    const read = await (0, eval)(feature)({ ...set, parts, at });
    if (isBefore) root.addBehavior(behavior);
    const [mesh, impostor] = await set.both(behavior, async () => {
        const frame = await set.loop();
        return typeof read === "function" ? read() : frame;
    });
    return { ...agreement(mesh, impostor), changed: mesh.compare(without).different, drawn: behavior.counts };
}

/** Each sets a feature up, and may give a function that reads a picture in place of the frame. */
const features = {
    "a frame graph with its own lists, and its shadows": async ({ scene, camera, parts, sun }) => {
        const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 4, height: 4 }, scene);
        Object.assign(ground, { receiveShadows: true }).position.y = -0.01;
        Object.assign(sun, { position: v(6, 6, -6), shadowMinZ: 1, shadowMaxZ: 20 });
        const graph = new BABYLON.FrameGraph(scene);
        const add = (Task, inputs) => {
            const task = Object.assign(new BABYLON[`FrameGraph${Task}Task`](Task, graph, scene), inputs);
            return (graph.addTask(task), task);
        };
        const listOf = (...meshes) => ({ meshes, particleSystems: [] });
        const shadows = add("ShadowGenerator", { light: sun, camera, objectList: listOf(...parts) });
        const clear = add("ClearTexture", {
            clearDepth: true,
            color: scene.clearColor,
            targetTexture: BABYLON.backbufferColorTextureHandle,
            depthTexture: BABYLON.backbufferDepthStencilTextureHandle,
        });
        const textures = { targetTexture: clear.outputTexture, depthTexture: clear.outputDepthTexture };
        add("ObjectRenderer", { camera, ...textures, shadowGenerators: [shadows], objectList: listOf(ground, ...parts) });
        scene.frameGraph = graph;
        await graph.buildAsync(false);
    },
    "order-independent transparency": ({ scene, flat }) => {
        scene.useOrderIndependentTransparency = true;
        const water = BABYLON.MeshBuilder.CreateGround("water", { width: 2, height: 2 }, scene);
        Object.assign(water, { material: Object.assign(flat("white"), { alpha: 0.6 }) }).position.y = 0.9;
    },
    glow: ({ scene }) => new BABYLON.GlowLayer("glow", scene, { blurKernelSize: 16, mainTextureFixedSize: 128 }),
    "a glow layer that lists its meshes": ({ scene, parts }) =>
        new BABYLON.GlowLayer("glow", scene, { blurKernelSize: 16, mainTextureFixedSize: 128 }).addIncludedOnlyMesh(parts[1]),
    "the geometry buffer's velocity": ({ scene }) => {
        const buffer = Object.assign(scene.enableGeometryBufferRenderer(), { enableVelocityLinear: true });
        const index = () => buffer.getTextureIndex(BABYLON.GeometryBufferRenderer.VELOCITY_LINEAR_TEXTURE_TYPE);
        return () => pictureOf(buffer.getGBuffer().textures[index()], (value) => 30 + 2000 * Math.abs(value));
    },
    "the geometry buffer's normals": ({ scene }) => {
        const buffer = scene.enableGeometryBufferRenderer();
        return () => pictureOf(buffer.getGBuffer().textures[1], (value) => 127 * Math.abs(value));
    },
    "the geometry buffer's depth": ({ scene }) => {
        const buffer = scene.enableGeometryBufferRenderer();
        return () => pictureOf(buffer.getGBuffer().textures[0], (value) => 100 * (value - 6.5));
    },
    "ambient occlusion from the pre-pass": (set) => ambientOcclusion(set, { radius: 0.6, totalStrength: 1.2, samples: 16 }),
    "a clip plane": ({ scene, at }) => (scene.clipPlane = BABYLON.Plane.FromPositionAndNormal(at, v(0, -1, 0))),
    "logarithmic depth": ({ scene, flat, parts }) => {
        const water = BABYLON.MeshBuilder.CreateGround("water", { width: 2, height: 2 }, scene);
        Object.assign(water, { material: flat("white") }).position.y = 0.9;
        for (const { material } of [water, ...parts]) material.useLogarithmicDepth = true;
    },
    "two viewports": ({ scene, camera, addCamera }) => {
        const other = Object.assign(addCamera([7, 3, 3], [0, 1, 0]), {
            fov: 0.6,
            viewport: new BABYLON.Viewport(0.5, 0, 0.5, 1),
        });
        camera.viewport.width = 0.5;
        scene.activeCameras = [camera, other];
    },
    "a light that includes only its meshes": ({ sun, parts }) => {
        Object.assign(sun, { includedOnlyMeshes: parts }).diffuse.set(0.2, 1, 0.2);
    },
    "a light that excludes its meshes": ({ sun, parts }) => sun.excludedMeshes.push(...parts),
    "a light for another layer": ({ sun }) => (sun.includeOnlyWithLayerMask = 0x10000000),
    "ambient colour": ({ scene, parts }) => {
        scene.ambientColor.set(0.9, 0.1, 0.1);
        for (const { material } of parts) material.ambientColor.set(0.5, 0.5, 0.5);
    },
    "image processing": ({ scene }) =>
        Object.assign(scene.imageProcessingConfiguration, { toneMappingEnabled: true, exposure: 2, contrast: 1.3 }),
    "fog that it is exempt from": ({ scene, parts, flat }) => {
        Object.assign(scene, { fogMode: 2, fogDensity: 0.2 });
        for (const part of parts) part.applyFog = false;
        BABYLON.MeshBuilder.CreateGround("ground", { width: 2, height: 2 }, scene).material = flat("red");
    },
    "shadows and a point light": ({ scene, parts, sun, at }) => {
        const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 4, height: 4 }, scene);
        Object.assign(ground, { receiveShadows: true, position: at.add(v(0, -1.01, 0)) });
        Object.assign(sun, { position: at.add(v(6, 6, -6)), shadowMinZ: 1, shadowMaxZ: 20 });
        new BABYLON.ShadowGenerator(512, sun).getShadowMap().renderList.push(...parts);
        new BABYLON.PointLight("lamp", at.add(v(-2, 1, -1)), scene).intensity = 0.4;
    },
};

async function expectAlike(lab, name, setUp) {
    const result = await lab(compare, { ...setUp, feature: String(features[name] ?? ofPbr[name]) });
    expect([result.drawn, result.changed > 50]).toEqual([{ meshes: 0, impostors: 1 }, true]);
    expect(result.overlap).toBeGreaterThanOrEqual(0.93);
    expect(result.colour).toBeLessThanOrEqual(0.04);
}

const ofPbr = {
    "a dim environment": ({ scene, parts, sun }) => {
        const faces = [0, 1, 2, 3, 4, 5].map(() => new Uint8Array(1024).fill(255));
        scene.environmentTexture = new BABYLON.RawCubeTexture(scene, faces, 16, 5, 0, true);
        for (const { material } of parts) material.environmentIntensity = 0.2;
        sun.setEnabled(false);
    },
    "the geometry buffer's reflectivity": ({ scene }) => {
        const buffer = Object.assign(scene.enableGeometryBufferRenderer(), { enableReflectivity: true });
        const index = () => buffer.getTextureIndex(BABYLON.GeometryBufferRenderer.REFLECTIVITY_TEXTURE_TYPE);
        return () => pictureOf(buffer.getGBuffer().textures[index()], (value) => (value > 1 ? value : 255 * value));
    },
    "no highlights": ({ parts, sun }) => {
        for (const { material } of parts) Object.assign(material, { metallicF0Factor: 0, directIntensity: 2 });
        sun.direction.set(0.4, -0.5, 1);
    },
};

// Each row that comes before the behaviour needs a bake of its own.
const orders = ["after", "before"];

describe.each(orders)("an impostor looks like its mesh when this is turned on %s it:", (when) => {
    const isBefore = when === "before";
    test.each(Object.keys(features))("%s", (name) => expectAlike(inLab, name, { isBefore }));
    test.each(Object.keys(ofPbr))("%s", (name) => expectAlike(inLab, name, { isBefore, shading: "pbr" }));
});

describe("and on WebGPU with", () => {
    test.each(["glow", "a clip plane", "the geometry buffer's normals", "ambient occlusion from the pre-pass"])("%s", (name) =>
        expectAlike(inLab, name, { options: { webgpu: true }, isBefore: true })
    );
});

test.each([false, true])("and a billion units from the origin (thin instances: %s)", (isThin) =>
    expectAlike(inLargeWorld, "shadows and a point light", { options: { largeWorld: true }, far: 1e9, isThin })
);
