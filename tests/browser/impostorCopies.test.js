// Impostors in an app: every kind of copy, the life of a bake, and files.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";
import { SLOW_ENGINES } from "../support/tables.js";

const inLab = useLab();
/** Views of 48 texels. */
const TINY = { views: 6, size: 288 };

describe.each(SLOW_ENGINES)("every copy switches on its own (WebGPU: %s)", (webgpu) => {
    const kinds = ["clones", "instances", "earlier instances", "instantiateHierarchy", "thin instances", "thin trunk and crown"];
    test.each(kinds)("%s", async (kind) => {
        const result = await inLab(
            async ({ webgpu, kind, settings }) => {
                const set = await litLab({ webgpu });
                const { scene, camera, engine } = set;
                camera.position.set(0, 6, -12);
                camera.setTarget(v(0, 0, 6));
                const isHierarchy = kind === "instantiateHierarchy" || kind === "thin trunk and crown";
                let root = MODELS.solid(scene, "standard");
                const parts = root.getChildMeshes();
                if (!isHierarchy) root = BABYLON.Mesh.MergeMeshes(parts, true);
                const meshes = isHierarchy ? parts : [root];
                const behavior = new BillboardKit.ImpostorBehavior({ distance: 19, fadeDistance: 1, ...settings });
                if (kind !== "earlier instances") root.addBehavior(behavior);

                // The first is near and the rest are far. One is stretched, and one mirrored where there are no tints, as Babylon needs.
                const isThin = kind.startsWith("thin");
                const places = [
                    [0, 0],
                    [-3, 9],
                    [0, 12],
                    [3, 9],
                ];
                const scales = [v(1, 1, 1), v(1.2, 0.7, 1), v(1, 1, 1), v(isThin || kind === "instances" ? 1 : -1, 1, 1)];
                const tints = [
                    [1, 1, 1, 1],
                    [0.2, 1, 1, 1],
                    [1, 0.2, 1, 1],
                    [1, 1, 1, 1],
                ];
                const matrices = new Float32Array(
                    places.flatMap(([x, z], index) => [
                        ...BABYLON.Matrix.Compose(scales[index], BABYLON.Quaternion.FromEulerAngles(0, index, 0), v(x, 0, z)).m,
                    ])
                );
                const untouched = matrices.join();
                if (isThin) {
                    for (const mesh of meshes) {
                        mesh.bakeCurrentTransformIntoVertices().thinInstanceSetBuffer("matrix", matrices);
                        mesh.thinInstanceSetBuffer("color", new Float32Array(tints.flat()), 4);
                        mesh.thinInstanceEnablePicking = true;
                    }
                } else {
                    if (kind === "instances") root.registerInstancedBuffer("color", 4);
                    places.forEach(([x, z], index) => {
                        const copy =
                            index === 0
                                ? root
                                : kind === "clones"
                                  ? root.clone("copy")
                                  : isHierarchy
                                    ? root.instantiateHierarchy()
                                    : root.createInstance("copy");
                        Object.assign(copy, {
                            name: `copy ${index}`,
                            position: v(x, 0, z),
                            scaling: scales[index],
                            rotation: v(0, index, 0),
                            rotationQuaternion: null,
                        });
                        if (kind === "instances") copy.instancedBuffers.color = new BABYLON.Color4(...tints[index]);
                    });
                }
                if (kind === "earlier instances") root.addBehavior(behavior);

                const behaviors = scene.getNodes().flatMap((node) => node.behaviors);
                const draw = async (enabled) => {
                    for (const each of behaviors) await each.set({ enabled }).whenReadyAsync();
                    await set.loop();
                    engine._drawCalls.fetchNewFrame();
                    const picture = await set.frame();
                    const counts = ["meshes", "impostors"].map((key) =>
                        behaviors.reduce((sum, each) => sum + each.counts[key], 0)
                    );
                    return { picture, counts, draws: engine._drawCalls.current, triangles: scene.getActiveIndices() / 3 };
                };
                const [truth, switched] = [await draw(false), await draw(true)];
                const hit = scene.pickWithRay(new BABYLON.Ray(v(0, 0.4, 20), v(0, 0, -1)));
                const atlases = new Set(behaviors.map((each) => each.activeAtlas)).size;
                camera.position.z = 4;
                await set.frame();
                return {
                    ...agreement(truth.picture, switched.picture),
                    counts: [truth.counts, switched.counts, [behaviors.reduce((sum, each) => sum + each.counts.impostors, 0)]],
                    extraDraws: switched.draws - meshes.length,
                    triangles: switched.triangles - truth.triangles / 4,
                    picked: isThin ? hit.thinInstanceIndex : (hit.pickedMesh.parent ?? hit.pickedMesh).name,
                    atlases,
                    isUntouched: matrices.join() === untouched,
                };
            },
            { webgpu, kind, settings: TINY }
        );
        expect(result).toMatchObject({
            counts: [[4, 0], [1, 3], [0]],
            extraDraws: 1,
            // The near thin instance has a quad too, which its shader collapses.
            triangles: kind.startsWith("thin") ? 8 : 6,
            picked: kind.startsWith("thin") ? 2 : "copy 2",
            atlases: 1,
            isUntouched: true,
        });
        expect(result.overlap).toBeGreaterThan(0.93);
        expect(result.colour).toBeLessThan(0.04);
    });
});

/** In the page: a ball at the origin with an impostor that is always drawn, and whether it shows at a pixel. */
const BALL = `async (settings) => {
    const set = await litLab();
    const ball = BABYLON.MeshBuilder.CreateSphere("ball", { segments: 8 }, set.scene);
    ball.material = set.flat("red");
    const behavior = new BillboardKit.ImpostorBehavior({ distance: 0, ...settings });
    const census = () => [...["meshes", "materials", "cameras", "geometries", "textures", "rootNodes"].map((list) => set.scene[list].length), set.engine.getLoadedTexturesCache().length, set.scene.onAfterRenderObservable.observers.length];
    return { ...set, ball, behavior, census, colourAt: async (x = 0) => (await set.loop()).colour(x, 0) };
}`;
const withBall = (code, settings = TINY) => inLab(`(async () => (${code})(await (${BALL})(${JSON.stringify(settings)})))()`);

test("it follows a copy that moves, hides or goes, and edits to thin instances", async () => {
    const seen = await withBall(async ({ ball, behavior, colourAt }) => {
        await ball.addBehavior(behavior).behaviors[0].whenReadyAsync();
        const copy = ball.clone("copy");
        const seen = [];
        const changes = [
            () => (copy.position.x = 1.5),
            () => (copy.isVisible = false),
            () => (copy.isVisible = true),
            () => copy.getScene().removeMesh(copy),
            () => copy.getScene().addMesh(copy),
            () => copy.dispose(),
            () => ball.thinInstanceAdd(BABYLON.Matrix.Translation(1.5, 0, 0)),
            () => ball.thinInstanceSetMatrixAt(0, BABYLON.Matrix.Identity()),
            () => (ball.position.x = 1.5),
        ];
        for (const change of changes) seen.push((change(), await colourAt(59)));
        return [...seen, behavior.counts];
    });
    expect(seen).toEqual(["red", "black", "red", "black", "red", "black", "red", "black", "red", { meshes: 0, impostors: 1 }]);
});

test.each([false, true])("a tween of the distance never falls back on the meshes (thin instances: %s)", async (isThin) => {
    const result = await withBall(
        `async ({ ball, behavior, scene, loop, frame }) => {
            if (${isThin}) ball.thinInstanceAddSelf();
            await ball.addBehavior(behavior).behaviors[0].whenReadyAsync();
            await loop();
            const seen = [];
            for (const distance of [1, 2, 3, 20, 4]) {
                behavior.distance = distance;
                seen.push([(await frame()).colour(0, 0), scene.getActiveIndices() > 6, behavior.counts.meshes]);
            }
            return seen;
        }`
    );
    const [far, near] = [
        ["red", false, 0],
        ["red", true, 1],
    ];
    expect(result).toEqual([far, far, far, near, far]);
});

describe.each([false, true])("thin instances: %s", (isThin) => {
    test.each([0, 100])("maxDistance fades a copy out, and ends its picking (distance: %i)", async (distance) => {
        const seen = await withBall(
            `async ({ ball, behavior, scene, loop }) => {
                if (${isThin}) Object.assign(ball, { thinInstanceEnablePicking: true }).thinInstanceAddSelf();
                await ball.addBehavior(behavior.set({ distance: ${distance}, fadeDistance: 2 })).behaviors[0].whenReadyAsync();
                const seen = [];
                // The camera is 10 away.
                for (const maxDistance of [13, 11, 9.9, Infinity]) {
                    await behavior.set({ maxDistance }).whenReadyAsync();
                    const red = (await loop()).mean()[0] / 255;
                    const { meshes, impostors } = behavior.counts;
                    seen.push([red, Number(scene.pick(100, 100).hit), meshes + impostors]);
                }
                return seen.flat();
            }`
        );
        expect(seen).toBeNear([1, 1, 1, 0.5, 1, 1, 0, 0, 0, 1, 1, 1], 0.1);
    });

    test("a null level of detail ends it", async () => {
        const seen = await withBall(
            `async ({ ball, behavior, camera, colourAt }) => {
                if (${isThin}) ball.thinInstanceAddSelf();
                await ball.addLODLevel(11, null).addBehavior(behavior).behaviors[0].whenReadyAsync();
                const near = await colourAt();
                camera.position.z = -12;
                return [near, await colourAt()];
            }`
        );
        expect(seen).toEqual(["red", "black"]);
    });
});

test("the scene's lists, events and exports never meet what the kit draws", async () => {
    const { met, before, after } = await withBall(async ({ ball, behavior, scene, loop, census }) => {
        await loop();
        const listed = () => {
            const { meshes, materials } = BABYLON.SceneSerializer.Serialize(scene);
            return [...census().slice(0, 6), meshes.length, materials.length, scene.getActiveMeshes().length];
        };
        const [met, before] = [[], listed()];
        for (const kind of ["Mesh", "Material", "Texture", "Geometry", "Camera", "Light", "TransformNode"])
            scene[`onNew${kind}AddedObservable`].add(({ name }) => met.push(`${kind} ${name}`));
        await ball.addBehavior(behavior).behaviors[0].whenReadyAsync();
        await loop();
        return { met, before, after: listed() };
    });
    expect([met, after]).toEqual([[], before]);
});

test("zooming brings the mesh back, in perspective and without", async () => {
    const counts = await withBall(async ({ ball, behavior, camera, frame }) => {
        await ball.addBehavior(behavior.set({ distance: null })).behaviors[0].whenReadyAsync();
        const flat = (half) => ({ mode: 1, orthoLeft: -half, orthoRight: half, orthoTop: half, orthoBottom: -half });
        const counts = [];
        // The ball is 39, 67, 40 and 67 pixels wide, and a view 48.
        for (const lens of [{ fov: 0.5 }, { fov: 0.3 }, flat(2.5), flat(1.5)])
            counts.push((Object.assign(camera, lens), await frame(), behavior.counts.meshes));
        return counts;
    });
    expect(counts).toEqual([0, 1, 0, 1]);
});

test("frozen active meshes, a mirror and GPUPicker all see a far copy", async () => {
    const result = await withBall(async ({ ball, behavior, scene, colourAt, read, loop }) => {
        await ball.addBehavior(behavior).behaviors[0].whenReadyAsync();
        const mirror = Object.assign(new BABYLON.MirrorTexture("mirror", 64, scene), {
            mirrorPlane: new BABYLON.Plane(0, 0, 1, -2),
            renderList: [ball],
        });
        scene.customRenderTargets.push(mirror);
        await loop();
        const picker = new BABYLON.GPUPicker();
        picker.setPickingList([ball]);
        const picking = picker.pickAsync(100, 100);
        await loop(10);
        const seen = [(await read(mirror)).colour(0, 0), (await picking)?.mesh.name];
        await new Promise((resolve) => scene.freezeActiveMeshes(false, resolve));
        seen.push(await colourAt());
        behavior.distance = 100;
        return [...seen, await colourAt(), behavior.counts];
    });
    expect(result).toEqual(["red", "ball", "red", "red", { meshes: 1, impostors: 0 }]);
});

test("a bake is spread over frames, in which the mesh is drawn, and leaves the scene as it was", async () => {
    const result = await withBall(async ({ ball, loop, frame, census }) => {
        const truth = await loop();
        const [before, progress, frames] = [census(), [], []];
        const onProgress = (share) => (progress.push(share), frames.push(frame()));
        const atlas = await BillboardKit.BakeImpostorAsync(ball, { views: 6, size: 288, onProgress });
        const pictures = await Promise.all(frames);
        return {
            before,
            after: census(),
            progress,
            changed: pictures.map((each) => each.compare(truth).different),
            atlas: [atlas.layout, atlas.views, atlas.size, atlas.textureBytes],
        };
    });
    expect(result.after).toEqual(result.before);
    expect([result.progress.length > 3, result.progress.at(-1), Math.max(...result.changed)]).toEqual([true, 1, 0]);
    expect(result.progress).toEqual(result.progress.toSorted());
    // Albedo, and normals at half its size each way.
    expect(result.atlas).toEqual(["hemisphere", 6, 288, (1.25 * 288 * 288 * 4 * 4) / 3]);
});

test("an impostor that is turned off and on is drawn again once the scene is ready", async () => {
    const counts = await withBall(async ({ ball, scene, loop, drawFrame }) => {
        const impostor = new BillboardKit.ImpostorBehavior({ distance: 0, views: 2, size: 64 });
        await ball.addBehavior(impostor).behaviors.at(-1).whenReadyAsync();
        impostor.enabled = false;
        await loop();
        impostor.enabled = true;
        await scene.whenReadyAsync();
        drawFrame();
        return impostor.counts;
    });
    expect(counts).toEqual({ meshes: 0, impostors: 1 });
});

test("a bake that fails goes to onErrorObservable, and is the reason of whenReadyAsync", async () => {
    const [observed, rejection] = await withBall(async ({ ball }) => {
        const impostor = new BillboardKit.ImpostorBehavior({ views: 2, size: 64 });
        const observed = [];
        impostor.onErrorObservable.add(({ message }) => observed.push(message));
        ball.material.alpha = 0;
        ball.addBehavior(impostor);
        const rejection = await impostor.whenReadyAsync().catch(({ message }) => message);
        return [observed, rejection];
    });
    const told = expect.stringContaining("there is nothing to draw");
    expect([observed, rejection]).toEqual([[told], told]);
});

test("an atlas gives the sphere round its model in the model's space, whichever axis is up", async () => {
    const sphere = await withBall(async ({ scene }) => {
        const box = BABYLON.MeshBuilder.CreateBox("box", { width: 2, height: 4, depth: 4 }, scene);
        box.bakeTransformIntoVertices(BABYLON.Matrix.Translation(1, 2, 3)).rotation.x = -Math.PI / 2;
        const { center, radius } = await BillboardKit.BakeImpostorAsync(box, { views: 2, size: 128 });
        return { center: center.asArray(), radius };
    });
    expect(sphere.center).toBeNear([1, 2, 3]);
    // Half the diagonal is 3, and a view has a margin.
    expect([sphere.radius >= 3, sphere.radius < 3.5]).toEqual([true, true]);
});

test("cancelling, removing or disposing during a bake, or after it, leaks nothing", async () => {
    const result = await withBall(async ({ ball, behavior, loop, census, scene }) => {
        const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
        await loop();
        const [censuses, errors] = [[census()], []];
        const controller = new AbortController();
        await BillboardKit.BakeImpostorAsync(ball, { signal: controller.signal, onProgress: () => controller.abort() }).catch(
            (error) => errors.push(error.name)
        );
        censuses.push(census());
        const copy = ball.clone("copy");
        await BillboardKit.BakeImpostorAsync(copy, { onProgress: () => copy.dispose() }).catch((error) =>
            errors.push(error.message)
        );
        censuses.push(census());
        for (const wait of [() => pause(30), () => behavior.whenReadyAsync().then(loop)]) {
            ball.addBehavior(behavior);
            await wait();
            ball.removeBehavior(behavior);
            await pause(600);
            censuses.push(census());
        }
        await BillboardKit.BakeImpostorAsync(ball, { onProgress: () => scene.dispose() }).catch((error) =>
            errors.push(error.message)
        );
        return { censuses, errors };
    });
    for (const each of result.censuses) expect(each).toEqual(result.censuses[0]);
    expect(result.errors).toEqual([
        "AbortError",
        'Impostor on "copy": it was disposed during the bake.',
        'Impostor on "ball": it was disposed during the bake.',
    ]);
});

test("rebakeAsync takes up a changed material for every copy", async () => {
    const seen = await withBall(async ({ ball, behavior, colourAt }) => {
        await ball.addBehavior(behavior).behaviors[0].whenReadyAsync();
        ball.createInstance("copy").position.x = 1.5;
        ball.material.emissiveColor.set(0, 1, 0);
        const before = await colourAt(59);
        await behavior.rebakeAsync();
        return [before, await colourAt(59), await colourAt()];
    });
    expect(seen).toEqual(["red", "green", "green"]);
});

test("bad input is refused by name, and the mesh goes on being drawn", async () => {
    const result = await withBall(async ({ ball, behavior, scene, colourAt, engine }) => {
        const messages = [];
        const attach = (node, options) =>
            node
                .addBehavior(new BillboardKit.ImpostorBehavior(options))
                .behaviors[0].whenReadyAsync()
                .catch((error) => messages.push(error.message));
        await attach(new BABYLON.TransformNode("empty", scene));
        await attach(ball, { views: 64, size: 64 });
        await attach(ball, { size: 16384 });
        const colour = await colourAt();
        ball.material.alpha = 0;
        await attach(ball, { views: behavior.views, size: behavior.size });
        return { messages, colour, most: engine.getCaps().maxTextureSize };
    });
    expect(result.messages).toEqual([
        expect.stringContaining('Impostor on "empty": there is nothing to draw'),
        expect.stringContaining("size 64 leaves under 8 texels for each view"),
        expect.stringContaining(`size 16384 is too large for this device, whose textures end at ${result.most}`),
        expect.stringContaining("its materials show no pixel"),
    ]);
    expect(result.colour).toBe("red");
});

describe("an atlas that is given", () => {
    test.each(["file", ".babylon", "glTF", "right-handed glTF"])(
        "needs no geometry, and comes back from a %s, saved once",
        async (route) => {
            const result = await inLab(
                async ({ route, settings }) => {
                    await load("babylonjs-loaders/babylonjs.loaders.js", "babylonjs-serializers/babylonjs.serializers.js");
                    const { BakeImpostorAsync, LoadImpostorAsync, ImpostorBehavior } = BillboardKit;
                    const options = { rightHanded: route.startsWith("right") };
                    let set = await litLab(options);
                    const model = MODELS.solid(set.scene, "standard");
                    model.position.y = -1;
                    const truth = await set.loop();
                    const baked = await BakeImpostorAsync(model, { ...settings, layout: "ring", views: 16 });
                    const atlas = await LoadImpostorAsync(URL.createObjectURL(await baked.toBlobAsync()), set.scene);
                    model.dispose();
                    for (const y of [-1, 50, 60])
                        Object.assign(new BABYLON.TransformNode("marker", set.scene), { position: v(0, y, 0) }).addBehavior(
                            new ImpostorBehavior({ atlas, distance: 0 })
                        );
                    await set.loop();

                    let text = "";
                    if (route === ".babylon")
                        text = JSON.stringify({
                            ...BABYLON.SceneSerializer.Serialize(set.scene),
                            cameras: [],
                            lights: [],
                            activeCameraID: undefined,
                        });
                    if (route.endsWith("glTF")) {
                        BillboardKit.RegisterBillboardExporter();
                        BillboardKit.RegisterBillboardLoader();
                        const shouldExportNode = (node) => node.name === "marker";
                        text = (await BABYLON.GLTF2Export.GLTFAsync(set.scene, "scene", { shouldExportNode })).files[
                            "scene.gltf"
                        ];
                    }
                    if (text) {
                        set = await litLab(options);
                        BillboardKit.EnableBillboards(set.scene);
                        await BABYLON.AppendSceneAsync(`data:${text}`, set.scene, {
                            pluginExtension: route === ".babylon" ? route : ".gltf",
                        });
                        set.drawFrame();
                    }
                    const behaviors = set.scene.getNodes().flatMap((node) => node.behaviors);
                    await Promise.all(behaviors.map((each) => each.whenReadyAsync()));
                    return {
                        ...agreement(truth, await set.loop()),
                        saved: [text.split('"data"').length - 1, text.includes('"impostors"')],
                        shared: [behaviors.length, new Set(behaviors.map((each) => each.atlas)).size],
                    };
                },
                { route, settings: TINY }
            );
            expect(result).toMatchObject({ saved: [route === "file" ? 0 : 1, false], shared: [3, 1] });
            expect([result.overlap > 0.93, result.colour < 0.04]).toEqual([true, true]);
        }
    );

    test.each([1, 2])("in the fixture of version %i draws as it did", async (version) => {
        const colours = await inLab(async (version) => {
            const set = await litLab();
            const atlas = await BillboardKit.LoadImpostorAsync(`/tests/fixtures/version${version}.impostor`, set.scene);
            await new BABYLON.TransformNode("marker", set.scene)
                .addBehavior(new BillboardKit.ImpostorBehavior({ atlas, distance: 0 }))
                .behaviors[0].whenReadyAsync();
            const picture = await set.loop();
            return [picture.colour(-20, 0), picture.colour(20, 0), picture.colour(0, 40)];
        }, version);
        // It is of a red ball at x = -0.5 and a green one at 0.5, both unlit and 1 across.
        expect(colours).toEqual(["red", "green", "black"]);
    });
});

test("a lost context, during the bake or after it, leaves the impostor whole", async () => {
    const seen = await withBall(async ({ ball, behavior, engine, colourAt }) => {
        const lose = async () => {
            const extension = engine._gl.getExtension("WEBGL_lose_context");
            const restored = new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve));
            engine.onContextLostObservable.addOnce(() => setTimeout(() => extension.restoreContext(), 50));
            extension.loseContext();
            await restored;
        };
        let losing;
        const atlas = await BillboardKit.BakeImpostorAsync(ball, { views: 6, size: 288, onProgress: () => (losing ??= lose()) });
        await ball.addBehavior(behavior.set({ atlas })).behaviors[0].whenReadyAsync();
        const before = await colourAt();
        await lose();
        return [before, await colourAt(), behavior.counts];
    });
    expect(seen).toEqual(["red", "red", { meshes: 0, impostors: 1 }]);
});

// The woods' 10,000 trees as meshes would be 150 million triangles in one frame.
test.each([
    [2000, 2000],
    [2001, 1],
])("while the atlas of %i thin instances goes to the GPU, %i are drawn as meshes", async (count, asMeshes) => {
    const drawn = await inLab(
        async ({ count, settings }) => {
            const { scene, camera, drawFrame } = await litLab({});
            camera.position.set(0, 0, -5);
            camera.setTarget(v(0, 0, 0));
            const box = BABYLON.MeshBuilder.CreateBox("box", {}, scene);
            const atlas = await BillboardKit.BakeImpostorAsync(box, settings);
            // The first is near, and the rest are far.
            const places = Array.from({ length: count }, (_, index) =>
                BABYLON.Matrix.Translation(0, 0, index && 40 + index / 100)
            );
            box.thinInstanceSetBuffer("matrix", new Float32Array(places.flatMap(({ m }) => [...m])));
            await scene.whenReadyAsync();
            const trianglesOfFrame = () => {
                drawFrame();
                return scene.getActiveIndices() / 3;
            };
            const withoutKit = trianglesOfFrame();

            const behavior = new BillboardKit.ImpostorBehavior({ atlas, distance: 20 });
            box.addBehavior(behavior, true);
            const uploading = trianglesOfFrame();
            await behavior.whenReadyAsync();
            drawFrame();
            return { withoutKit, uploading, counts: behavior.counts };
        },
        { count, settings: TINY }
    );
    expect(drawn).toEqual({ withoutKit: 12 * count, uploading: 12 * asMeshes, counts: { meshes: 1, impostors: count - 1 } });
});
