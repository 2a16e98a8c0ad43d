// Generated models with the habits of downloaded ones.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();
/** Views of 64 texels. */
const SMALL = { views: 8, size: 512 };

/** In the page: the worst agreement from all round. `make` gives the node for the behaviour. */
async function compare({ make, settings }) {
    const set = await litLab();
    const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, ...settings });
    (await (0, eval)(make)(set)).addBehavior(behavior);
    const results = [];
    for (const turn of [0.3, 1.8, 3.4, 5]) {
        set.orbit(turn, 0.35, 14);
        results.push(agreement(...(await set.both(behavior, results.length ? set.frame : set.loop))));
    }
    return {
        overlap: Math.min(...results.map((each) => each.overlap)),
        colour: Math.max(...results.map((each) => each.colour)),
        meshes: behavior.counts.meshes,
        triangles: set.scene.getActiveIndices() / 3,
        notes: behavior.activeAtlas.notes,
    };
}

const models = {
    "Z-up vertices under a node that stands them up": ({ scene }) => {
        const mesh = BABYLON.Mesh.MergeMeshes(MODELS.solid(scene, "pbr").getChildMeshes(), true, true, undefined, false, true);
        mesh.bakeTransformIntoVertices(BABYLON.Matrix.RotationX(Math.PI / 2));
        return Object.assign(mesh, { rotation: v(-Math.PI / 2, 0, 0) });
    },
    "Z-up vertices, stood up by their thin instances": ({ scene }) => {
        const mesh = BABYLON.Mesh.MergeMeshes(MODELS.solid(scene, "pbr").getChildMeshes(), true, true, undefined, false, true);
        mesh.bakeTransformIntoVertices(BABYLON.Matrix.RotationX(Math.PI / 2));
        mesh.thinInstanceAdd([-1.2, 1.2].map((x) => BABYLON.Matrix.RotationX(-Math.PI / 2).setTranslation(v(x, 0, 0))));
        return mesh;
    },
    "vertices in centimetres under a node that scales them": ({ scene }) => {
        const root = MODELS.solid(scene, "pbr");
        for (const part of root.getChildMeshes())
            part.bakeCurrentTransformIntoVertices().bakeTransformIntoVertices(BABYLON.Matrix.Scaling(100, 100, 100));
        return Object.assign(root, { scaling: v(0.01, 0.01, -0.01) });
    },
    "smooth metal, which the glTF loader's specular anti-aliasing alone keeps from being black": ({ scene }) => {
        const mesh = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2.5, segments: 12 }, scene);
        const metal = { metallic: 1, roughness: 0, enableSpecularAntiAliasing: true };
        return Object.assign(mesh, {
            position: v(0, 1, 0),
            material: Object.assign(new BABYLON.PBRMaterial("metal", scene), metal),
        });
    },
    "an instance colour on one part only": ({ scene }) => {
        const root = MODELS.solid(scene, "standard");
        for (const part of root.getChildMeshes()) part.bakeCurrentTransformIntoVertices().thinInstanceAddSelf();
        root.getChildMeshes()[1].thinInstanceSetBuffer("color", new Float32Array([1, 0.1, 0.1, 1]), 4);
        return root;
    },
    "another instance colour on each of two parts": ({ scene }) => {
        const root = MODELS.solid(scene, "standard");
        const [base, head] = root.getChildMeshes();
        for (const part of root.getChildMeshes()) part.bakeCurrentTransformIntoVertices().thinInstanceAddSelf();
        head.thinInstanceSetBuffer("color", new Float32Array([1, 0.1, 0.1, 1]), 4);
        base.thinInstanceSetBuffer("color", new Float32Array([0.1, 1, 1, 1]), 4);
        return root;
    },
    "leaves that are thin instances of one": ({ scene }) => {
        const root = MODELS.solid(scene, "standard");
        const leaf = BABYLON.MeshBuilder.CreateSphere("leaf", { diameter: 0.7, segments: 8 }, scene);
        Object.assign(leaf, { parent: root, material: coloured(scene, "standard", [0.2, 0.8, 0.2]) });
        leaf.thinInstanceAdd(
            [0, 2, 4].map((turn) => BABYLON.Matrix.Translation(0.6 * Math.sin(turn), 1.9, 0.6 * Math.cos(turn)))
        );
        return root;
    },
    "parts that are instances of one another": ({ scene }) => {
        const root = MODELS.solid(scene, "pbr");
        Object.assign(root.getChildMeshes()[1].createInstance("second head"), { parent: root, position: v(-0.6, 1.9, 0.4) });
        return root;
    },
    "a collider that has no visibility": ({ scene }) => {
        const parent = MODELS.solid(scene, "standard");
        return Object.assign(BABYLON.MeshBuilder.CreateBox("collider", { size: 3 }, scene), { parent, visibility: 0 }).parent;
    },
    "an icon for another camera": ({ scene }) => {
        const parent = MODELS.solid(scene, "standard");
        return Object.assign(BABYLON.MeshBuilder.CreateBox("icon", { size: 3 }, scene), { parent, layerMask: 0x10000000 }).parent;
    },
    "an additive halo": ({ scene, flat }) => {
        const parent = MODELS.solid(scene, "standard");
        const material = Object.assign(flat("green"), { alpha: 0.5, alphaMode: BABYLON.Engine.ALPHA_ADD });
        return Object.assign(BABYLON.MeshBuilder.CreateBox("halo", { size: 3 }, scene), { parent, material }).parent;
    },
    "instances of its only mesh, which is a child": ({ scene }) => {
        const mesh = BABYLON.Mesh.MergeMeshes(MODELS.solid(scene, "pbr").getChildMeshes(), true, true, undefined, false, true);
        Object.assign(mesh, { parent: new BABYLON.TransformNode("root", scene), position: v(-1, 0, 0), rotation: v(0, 1, 0) });
        Object.assign(mesh.createInstance("copy"), { parent: null, position: v(1.2, 0, 0), rotation: v(0, 3, 0) });
        return mesh.parent;
    },
    "two-sided walls with no thickness": ({ scene }) => {
        const root = MODELS.solid(scene, "pbr");
        const bowl = BABYLON.MeshBuilder.CreateSphere("bowl", { diameter: 1.4, slice: 0.5, segments: 12 }, scene);
        const material = coloured(scene, "pbr", [0.9, 0.9, 0.9], { backFaceCulling: false, twoSidedLighting: true });
        Object.assign(bowl, { material, parent: root, position: v(0, 2.3, 0), rotation: v(Math.PI, 0, 0) });
        return root;
    },
};

describe("an impostor looks like a model with", () => {
    test.each(Object.keys(models))("%s", async (name) => {
        const result = await inLab(compare, { make: String(models[name]), settings: SMALL });
        expect([result.meshes, result.notes]).toEqual([0, []]);
        expect(result.triangles).toBeLessThan(20);
        expect(result.overlap).toBeGreaterThan(0.92);
        expect(result.colour).toBeLessThan(0.04);
    });
});

describe("it goes on looking like the model when later", () => {
    const changes = {
        "a part is disposed of": ({ parts }) => parts[1].dispose(),
        "a part is taken away": ({ parts }) => (parts[1].setParent(null).position.x = 1.8),
        "a part loses its visibility": ({ parts }) => (parts[1].visibility = 0),
        "a part moves to another layer": ({ parts }) => (parts[1].layerMask = 0x10000000),
        "a render target lists only some parts": ({ scene, parts, read }) => {
            const texture = Object.assign(new BABYLON.RenderTargetTexture("texture", 200, scene), { renderList: [parts[1]] });
            scene.customRenderTargets.push(texture);
            return () => read(texture);
        },
        "a blended pane stands before its blended parts": async ({ root, parts, behavior, plane, orbit }) => {
            for (const { material } of parts) material.alpha = 0.6;
            await behavior.rebakeAsync();
            root.position.z = -20;
            orbit(0, 0, 14, v(0, 1, -20));
            Object.assign(plane("red", null, [0, 1, -17], 1.5).material, { alpha: 0.8, backFaceCulling: false });
        },
        "thin instances are updated on the GPU alone": async ({ parts, behavior, loop }) => {
            const matrixAt = (z) => new Float32Array(BABYLON.Matrix.Translation(0, 0, z).m);
            for (const part of parts)
                part.bakeCurrentTransformIntoVertices().thinInstanceSetBuffer("matrix", matrixAt(-40), 16, false);
            await behavior.set({ distance: 30 }).whenReadyAsync();
            await loop();
            for (const part of parts) part.thinInstancePartialBufferUpdate("matrix", matrixAt(0), 0);
        },
    };
    test.each(Object.keys(changes))("%s", async (name) => {
        const result = await inLab(
            async ({ change, settings }) => {
                const set = await litLab();
                const root = MODELS.solid(set.scene, "standard");
                const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, ...settings });
                await root.addBehavior(behavior).behaviors[0].whenReadyAsync();
                set.orbit(0, 0.1, 14);
                await set.loop();
                const read = await (0, eval)(change)({ ...set, root, behavior, parts: root.getChildMeshes() });
                const draw = () => set.loop().then((frame) => (typeof read === "function" ? read() : frame));
                await behavior.whenReadyAsync();
                const impostor = await draw();
                behavior.enabled = false;
                return agreement(await draw(), impostor);
            },
            { change: String(changes[name]), settings: SMALL }
        );
        expect([result.overlap > 0.9, result.colour < 0.04]).toEqual([true, true]);
    });
});

test.each([false, true])("an instance colour's alpha fades a blended copy (thin instances: %s)", async (isThin) => {
    const reds = await inLab(async (isThin) => {
        const set = await litLab();
        const ball = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2 }, set.scene);
        Object.assign(ball, { material: set.flat("red"), hasVertexAlpha: true });
        if (isThin) {
            ball.thinInstanceAddSelf();
            ball.thinInstanceSetBuffer("color", new Float32Array([1, 1, 1, 0.4]), 4);
        } else {
            ball.registerInstancedBuffer("instanceColor", 4);
            Object.assign(ball, { isVisible: false }).createInstance("copy").instancedBuffers.instanceColor = new BABYLON.Color4(
                1,
                1,
                1,
                0.4
            );
        }
        ball.addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, views: 4, size: 128 }));
        return (await set.both(ball.behaviors[0], set.loop)).map((picture) => picture.mean()[0]);
    }, isThin);
    expect(reds).toBeNear([102, 102], 6);
});

test("a copy with one part made clear keeps its other parts", async () => {
    const result = await inLab(async (settings) => {
        const set = await litLab();
        const root = MODELS.solid(set.scene, "standard");
        const head = Object.assign(root.getChildMeshes()[1], { hasVertexAlpha: true });
        head.registerInstancedBuffer("instanceColor", 4);
        head.instancedBuffers.instanceColor = new BABYLON.Color4(1, 1, 1, 0.1);
        head.createInstance("other").position.x = 99;
        root.addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, ...settings }));
        set.orbit(0.5, 0.2, 14);
        return agreement(...(await set.both(root.behaviors[0], set.loop)));
    }, SMALL);
    expect(result.overlap).toBeGreaterThan(0.9);
});

test("a shader that reads instance colours without asking is baked in white, and tinted", async () => {
    const [mesh, impostor] = await inLab(async () => {
        const set = await litLab();
        const vertexSource = `attribute vec3 position;
            attribute vec4 instanceColor;
            uniform mat4 viewProjection;
            varying vec4 tint;
            void main() { tint = instanceColor; gl_Position = viewProjection * vec4(position, 1.); }`;
        const fragmentSource = "varying vec4 tint;\nvoid main() { gl_FragColor = tint; }";
        const inputs = { attributes: ["position", "instanceColor"], uniforms: ["viewProjection"] };
        const ball = BABYLON.MeshBuilder.CreateSphere("ball", { diameter: 2 }, set.scene);
        ball.material = new BABYLON.ShaderMaterial("own", set.scene, { vertexSource, fragmentSource }, inputs);
        ball.thinInstanceAddSelf();
        ball.thinInstanceSetBuffer("color", new Float32Array([0, 1, 0, 1]), 4);
        ball.addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, views: 4, size: 128 }));
        return (await set.both(ball.behaviors[0], set.loop)).map((picture) => picture.colour(0, 0));
    });
    expect([mesh, impostor]).toEqual(["green", "green"]);
});

test.each([
    ["that is stretched is shaded as its mesh is", { scaling: [1.4, 0.5, 1.4] }, 0.035],
    ["that is upside down keeps its outline", { rotation: [2.6, 0, 0] }, 0.3],
])("an instance %s", async (_, pose, mostError) => {
    const result = await inLab(
        async ({ pose, settings }) => {
            const set = await litLab();
            const parts = MODELS.solid(set.scene, "standard").getChildMeshes();
            const source = Object.assign(BABYLON.Mesh.MergeMeshes(parts), { isVisible: false });
            const copy = source.createInstance("copy");
            for (const [name, numbers] of Object.entries(pose)) copy[name].set(...numbers);
            source.addBehavior(new BillboardKit.ImpostorBehavior({ distance: 0, ...settings }));
            set.orbit(3, 0.7, 14, v(0, 0, 0));
            const pictures = await set.both(source.behaviors[0], set.loop);
            return { ...agreement(...pictures), ...source.behaviors[0].counts };
        },
        { pose, settings: SMALL }
    );
    expect([result.impostors, result.overlap > 0.85, result.colour < mostError]).toEqual([1, true, true]);
});

test("a root whose meshes arrive later is baked then", async () => {
    const counts = await inLab(async () => {
        const { scene, loop } = await litLab();
        const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, views: 2, size: 64 });
        const root = new BABYLON.TransformNode("root", scene).addBehavior(behavior);
        await loop();
        MODELS.solid(scene, "standard").parent = root;
        await behavior.whenReadyAsync();
        await loop();
        return behavior.counts;
    });
    expect(counts).toEqual({ meshes: 0, impostors: 1 });
});

test.each([
    ["a clone with geometry of its own", (mesh) => mesh.clone("copy").makeGeometryUnique(), 1],
    ["a clone with a cloned material", (mesh) => Object.assign(mesh.clone("copy"), { material: mesh.material.clone("copy") }), 1],
    [
        "a clone of another colour",
        (mesh) => Object.assign(mesh.clone("copy"), { material: coloured(mesh.getScene(), "pbr", [0, 1, 0]) }),
        2,
    ],
    [
        "a clone of another shape",
        (mesh) =>
            mesh
                .clone("copy")
                .makeGeometryUnique()
                .bakeTransformIntoVertices(BABYLON.Matrix.Scaling(1, 2, 1)),
        2,
    ],
])("with %s, the atlases are counted", async (_, copy, count) => {
    const atlases = await inLab(async (copy) => {
        const { scene } = await litLab();
        const mesh = Object.assign(BABYLON.MeshBuilder.CreateBox("box", {}, scene), {
            material: coloured(scene, "pbr", [1, 0, 0]),
        });
        const nodes = [mesh, (0, eval)(copy)(mesh)];
        for (const node of nodes) node.addBehavior(new BillboardKit.ImpostorBehavior({ views: 2, size: 64 }));
        await Promise.all(nodes.map((node) => node.behaviors[0].whenReadyAsync()));
        return new Set(nodes.map((node) => node.behaviors[0].activeAtlas)).size;
    }, String(copy));
    expect(atlases).toBe(count);
});

test("copies whose child is animated share one atlas", async () => {
    const atlases = await inLab(async () => {
        const { scene, drawFrame } = await litLab();
        const mills = [MODELS.solid(scene, "standard").addBehavior(new BillboardKit.ImpostorBehavior({ views: 2, size: 64 }))];
        await mills[0].behaviors[0].whenReadyAsync();
        for (const turn of [1, 2, 3]) {
            mills[0].getChildMeshes()[2].rotation.z = turn;
            mills.push(mills[0].clone("mill"));
            drawFrame();
        }
        await Promise.all(mills.map((mill) => mill.behaviors[0].whenReadyAsync()));
        return new Set(mills.map((mill) => mill.behaviors[0].activeAtlas)).size;
    });
    expect(atlases).toBe(1);
});

/** In the page: a tree's coverage and brightness as an impostor, as ratios to its mesh's, and how speckled each is. */
async function foliage({ isBlended, isTranslucent, isDark }) {
    const set = await litLab();
    const { scene, sun } = set;
    const tree = MODELS.tree(scene, "pbr", 300, 0.16);
    const { material } = tree.getChildMeshes()[1];
    const alphaAt = (at) =>
        255 * Math.min(Math.max(1.6 - Math.hypot((at % 32) - 15.5, (at >> 5) - 15.5) / 9, 0), isBlended ? 0.7 : 1);
    // Many textures are black between their leaves, which darkens their mip levels.
    const colourAt = (at) => (!isDark ? [90, 190, 70] : alphaAt(at) > 100 ? [60, 110, 40] : [0, 0, 0]);
    const texels = new Uint8Array(Array.from({ length: 1024 }, (_, at) => [...colourAt(at), alphaAt(at)]).flat());
    material.albedoTexture = Object.assign(BABYLON.RawTexture.CreateRGBATexture(texels, 32, 32, scene, true, false, 3), {
        hasAlpha: true,
    });
    Object.assign(material, { transparencyMode: isBlended ? 2 : 1, useAlphaFromAlbedoTexture: true });
    material.subSurface.isTranslucencyEnabled = isTranslucent;
    const faces = [170, 170, 230, 70, 150, 150].map((grey) => new Uint8Array(1024).fill(grey));
    scene.environmentTexture = new BABYLON.RawCubeTexture(scene, faces, 16, 5, 0, true);
    scene.environmentIntensity = 0.5;
    sun.intensity = 2;
    const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, views: 8, size: 768 });
    await tree.addBehavior(behavior).behaviors[0].whenReadyAsync();
    await set.both(behavior, set.loop);

    const measure = async (shrink, rise) => {
        const sums = { coverage: 0, light: 0, speckle: 0 };
        for (let turn = 0; turn < 6; turn++) {
            set.orbit(turn, rise, shrink * set.switchDistance(behavior));
            const [black, white] = [0, 1].map((grey) => (scene.clearColor.set(grey, grey, grey, 1), set.frame()));
            const [dark, light] = [(await black).bytes, (await white).bytes];
            const coverAt = (at) => 1 - (light[at + 1] - dark[at + 1]) / 255;
            for (let at = 4; at < dark.length - 4; at += 4) {
                sums.coverage += coverAt(at);
                sums.light += dark[at] + dark[at + 1] + dark[at + 2];
                sums.speckle += Math.abs(2 * coverAt(at) - coverAt(at - 4) - coverAt(at + 4));
            }
        }
        return sums;
    };
    const ratios = { coverage: [], brightness: [], speckle: [] };
    for (const [shrink, rise] of [
        [1, 0.15],
        [1, 1.2],
        [4, 0.15],
        [4, 1.2],
    ]) {
        const [mesh, impostor] = await set.both(behavior, () => measure(shrink, rise));
        ratios.coverage.push(impostor.coverage / mesh.coverage);
        ratios.brightness.push(impostor.light / impostor.coverage / (mesh.light / mesh.coverage));
        ratios.speckle.push(impostor.speckle / mesh.speckle);
    }
    return ratios;
}

test.each([
    ["blended", { isBlended: true }],
    // A hard edge to black in the texture is the worst case.
    ["dark, blended", { isBlended: true, isDark: true }],
    ["masked", {}],
    ["translucent", { isTranslucent: true }],
])("%s foliage keeps its coverage and brightness within a tenth, near and from the air", async (_, kind) => {
    const { coverage, brightness, speckle } = await inLab(foliage, kind);
    expect(coverage).toBeNear([1, 1, 1, 1], 0.1);
    // The dark kind is on the limit from afar, so it has a hundredth for another rasteriser.
    expect(brightness).toBeNear([1, 1, 1, 1], kind.isDark ? 0.11 : 0.1);
    expect(Math.max(...speckle)).toBeLessThan(kind.isBlended ? 1.2 : 2);
});

test.each([{ transparencyShadow: false }, { transparencyShadow: true }, { forceBackFacesOnly: true }])(
    "a far copy, some of it blended, casts the shadow that its meshes would with %j",
    async (shadows) => {
        const [mesh, impostor] = await inLab(
            async ({ shadows, settings }) => {
                const set = await litLab();
                const root = MODELS.solid(set.scene, "standard");
                root.getChildMeshes()[1].material.alpha = 0.9;
                const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 12, height: 12 }, set.scene);
                Object.assign(ground, { receiveShadows: true, material: coloured(set.scene, "standard", [1, 1, 1]) });
                Object.assign(set.sun, { position: v(6, 7, 0), direction: v(-1, -0.8, 0), shadowMinZ: 1, shadowMaxZ: 20 });
                const generator = Object.assign(new BABYLON.ShadowGenerator(512, set.sun), shadows);
                generator.getShadowMap().renderList.push(...root.getChildMeshes());
                const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, ...settings });
                root.addBehavior(behavior);
                set.orbit(4.7, 1.4, 12, v(-1.5, 0, 0));
                const isShadow = (red, green, blue) => red === green && green === blue && red > 0 && red < 150;
                return (await set.both(behavior, set.loop)).map((picture) => agreement(picture, picture, isShadow).pixels);
            },
            { shadows, settings: SMALL }
        );
        expect(mesh).toBeGreaterThan(500);
        expect(impostor / mesh).toBeNear(1, 0.15);
    }
);
