// Trails in pixels, against the geometry of their paths. The camera sees 10 units of the plane z = 0, 10 pixels to a unit.
/* global evenTrail, trailLab, compareWithShape, distanceToLine */
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();
const whole = { missing: 0, stray: 0 };

describe.each([
    ["WebGL2", false],
    ["WebGPU", true],
])("on %s", (_, webgpu) => {
    const run = (code, more) => inLab(code, { webgpu, width: 100, height: 100, ...more });

    test.each([
        ["left-handed", {}],
        ["right-handed", { rightHanded: true }],
    ])("a circle at 20 frames a second is a ring that is blended once: %s", async (_name, options) => {
        const counts = await run(async (options) => {
            const { flier, fly } = await trailLab(options);
            const circle = (time) => [3 * Math.cos(2 * Math.PI * time), 3 * Math.sin(2 * Math.PI * time), 0];
            flier(circle, { ...evenTrail(1, [1, 0, 0, 0.5]), lifetime: 0.995 });
            // The ends all but meet on the X axis.
            const depthAt = (x, y) => (Math.abs(y) < 0.3 ? 0 : 0.5 - Math.abs(Math.hypot(x, y) - 3));
            return compareWithShape(await fly(1.5), depthAt);
        }, options);
        expect(counts).toMatchObject({ ...whole, doubled: 0 });
        expect(counts.inside).toBeGreaterThan(1400);
    });

    test("a hairpin and a corner keep their width", async () => {
        const counts = await run(async (options) => {
            const { flier, fly } = await trailLab(options);
            const corners = [
                [-7, 2],
                [2, 2],
                [-2, 1.5],
                [-2, -2],
                [7, -3],
            ];
            const path = (time) => {
                const leg = Math.min(Math.floor(4 * time), 3);
                return [...corners[leg].map((from, axis) => from + (corners[leg + 1][axis] - from) * (4 * time - leg)), 0];
            };
            flier(path, evenTrail(1.2));
            return compareWithShape(await fly(1), (x, y) => 0.6 - distanceToLine(corners, x, y), 0.1);
        });
        expect(counts).toMatchObject(whole);
        expect(counts.inside).toBeGreaterThan(1500);
    });

    test("end-on it is a disc, from whichever side the camera crosses its axis", async () => {
        const results = await run(async (options) => {
            const { flier, fly, camera, loop } = await trailLab(options);
            flier((time) => [0, 0, 5 * time], evenTrail(3));
            await fly(1);
            const results = [];
            for (const [x, y] of [
                [0, 0],
                [0.02, 0],
                [-0.02, 0],
                [0, 0.02],
            ]) {
                camera.position.set(x, y, -10);
                results.push(compareWithShape(await loop(1), (x, y) => 1.45 - Math.hypot(x, y), 0.12));
            }
            return results;
        });
        for (const counts of results) expect(counts).toMatchObject({ ...whole, inside: expect.closeTo(555, -2) });
    });

    test("through the camera and past it, in short steps or in one, it never fills the screen", async () => {
        const shares = await run(async (options) => {
            const shares = [];
            for (const [miss, rate] of [
                [0, 20],
                [0.05, 20],
                [0.6, 20],
                [0.05, 1],
            ]) {
                const { flier, fly } = await trailLab(options);
                flier((time) => [miss, miss / 2, 30 * time - 20], evenTrail(2));
                const { bytes } = await fly(1, rate);
                shares.push(bytes.filter((value, at) => at % 4 === 0 && value > 0).length / 100 ** 2);
            }
            return shares;
        });
        // A ribbon as wide as this, left as it is, would cover half or all.
        expect(Math.max(...shares)).toBeLessThan(0.3);
        expect(shares[2]).toBeGreaterThan(0.03);
    });

    test("the tail shrinks within a segment, and width and colour go by age", async () => {
        const [ends, middle] = await run(async (options) => {
            const { flier, fly } = await trailLab(options);
            const path = (time) => [Math.min(8 * time - 4, 4), 0, 0];
            const trail = flier(path, { ...evenTrail(2), lifetime: 1 });
            await fly(1, 2);
            const ends = [];
            for (let count = 0; count < 3; count++) ends.push((await fly(0.1, 10)).box("red").width);
            trail.set({ endWidth: 0, endColor: new BABYLON.Color4(0, 0, 1, 1) });
            // At x = 2.4 the path is half a second old.
            const picture = await fly(0);
            return [ends, [picture.rgb(24, 0), picture.rgb(24, 4), picture.rgb(24, 6)]];
        });
        expect(ends).toBeNear([72, 64, 56], 1);
        expect(middle.flat()).toBeNear([128, 0, 128, 128, 0, 128, 0, 0, 0], 4);
    });

    test("a thin trail is minPixels wide, with the light that it would have had", async () => {
        const column = await run(async (options) => {
            const { flier, fly } = await trailLab(options);
            flier((time) => [8 * time - 4, 0, 0], { ...evenTrail(0.05), minPixels: 2 });
            const picture = await fly(1, 4);
            return [-2, -1, 0, 1].map((y) => picture.rgb(0, y)[0]);
        });
        expect(column).toBeNear([0, 64, 64, 0], 2);
    });

    test("a tiled texture stays where it was laid, and another is stretched from tail to head", async () => {
        const [tiled, stretched] = await run(async (options) => {
            const { flier, fly, flat, quadrants } = await trailLab(options);
            const material = Object.assign(flat("white"), { diffuseTexture: Object.assign(quadrants(), { wrapU: 1 }) });
            const look = { ...evenTrail(2, [1, 1, 1, 1]), lifetime: 0.75, material };
            flier((time) => [8 * time - 4, 2, 0], { ...look, tileLength: 2 });
            flier((time) => [8 * time - 4, -2, 0], look);
            const picture = await fly(1, 4);
            const coloursAt = (y, xs) => [5, -5].flatMap((side) => xs.map((x) => picture.colour(x, y + side)));
            return [coloursAt(20, [-15, -5, 5, 15]), coloursAt(-20, [-15, 5, 15, 35])];
        });
        expect(tiled).toEqual(["red", "green", "red", "green", "blue", "yellow", "blue", "yellow"]);
        expect(stretched).toEqual(["red", "red", "green", "green", "blue", "blue", "yellow", "yellow"]);
    });

    test("each flight of a pooled bullet has the whole texture", async () => {
        const colours = await run(async (options) => {
            const { flier, fly, flat, quadrants } = await trailLab(options);
            const material = Object.assign(flat("white"), { diffuseTexture: quadrants() });
            let [row, start] = [2, 0];
            const trail = flier((time) => [8 * (time - start) - 4, row, 0], { ...evenTrail(2, [1, 1, 1, 1]), material });
            await fly(1, 4);
            trail.emitting = false;
            [row, start] = [-2, 1];
            trail.emitting = true;
            const picture = await fly(1, 4);
            return [25, -15].flatMap((y) => [-20, 20].map((x) => picture.colour(x, y)));
        });
        expect(colours).toEqual(["red", "green", "red", "green"]);
    });

    test("a normal map leans as it does on a plane, whichever way the ribbon is wound", async () => {
        const [plane, ...ribbons] = await run(async (options) => {
            const { scene, flier, fly } = await trailLab(options);
            new BABYLON.DirectionalLight("sun", v(-1, 0, 0.6), scene);
            const material = Object.assign(new BABYLON.StandardMaterial("bumpy", scene), {
                specularColor: BABYLON.Color3.Black(),
                bumpTexture: BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([218, 128, 218, 255]), 1, 1, scene),
            });
            Object.assign(BABYLON.MeshBuilder.CreatePlane("twin", { width: 8, height: 1 }), { material }).position.y = -2;
            [null, v(0, 1, 0), v(0, -1, 0)].forEach((across, row) =>
                flier((time) => [8 * time - 4, 2 * row, 0], { ...evenTrail(1, [1, 1, 1, 1]), material, across })
            );
            const picture = await fly(1, 4);
            return [-20, 0, 20, 40].map((y) => picture.rgb(0, y)[0]);
        });
        expect(ribbons).toBeNear([plane, plane, plane], 8);
    });

    test("it faces a mirror's viewer and a light, from which the camera's ribbon would be edge-on", async () => {
        const { shadow, mirrored } = await run(async (options) => {
            const { scene, flier, fly, read } = await trailLab(options);
            const trail = flier((time) => [12 * time - 6, 0, 0], evenTrail(1));
            const sun = Object.assign(new BABYLON.DirectionalLight("sun", v(0, -1, 0), scene), { position: v(0, 9, 0) });
            const shadows = Object.assign(new BABYLON.ShadowGenerator(256, sun), { transparencyShadow: true });
            Object.assign(sun, { shadowMinZ: 1, shadowMaxZ: 20 });
            shadows.addShadowCaster(trail.mesh);
            const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 10, height: 10 }, scene);
            Object.assign(ground, { receiveShadows: true, material: new BABYLON.StandardMaterial("lit", scene) }).position.y = -3;
            const above = new BABYLON.FreeCamera("above", v(0, -1, 0), scene);
            Object.assign(above, { mode: 1, orthoLeft: -5, orthoRight: 5, orthoTop: 5, orthoBottom: -5 }).rotation.x =
                Math.PI / 2;
            const map = Object.assign(new BABYLON.RenderTargetTexture("map", 100, scene), {
                activeCamera: above,
                renderList: [ground],
            });
            // The camera's image in this mirror is at (0, -11, 1).
            const mirror = Object.assign(new BABYLON.MirrorTexture("mirror", 100, scene), { renderList: [trail.mesh] });
            mirror.mirrorPlane = BABYLON.Plane.FromPositionAndNormal(v(0, -1, 0), v(0, -1, 1));
            scene.customRenderTargets.push(mirror, map);
            await fly(1, 4);
            return { shadow: (await read(map)).box("black"), mirrored: (await read(mirror)).box("red") };
        });
        expect([shadow.width, shadow.height, shadow.y]).toBeNear([100, 10, 0], 1);
        expect([mirrored.width, mirrored.height, Math.abs(mirrored.y)]).toBeNear([100, 100 / 11, 100 / 11], 1);
    });

    test("it follows its material's changes, and tints emission and a shader that has no colours", async () => {
        const colours = await run(async (options) => {
            const { scene, flier, fly, flat, quadrants, loop } = await trailLab(options);
            const sources = options.webgpu
                ? {
                      vertexSource:
                          "uniform worldViewProjection: mat4x4f;\nattribute position: vec3f;\n@vertex\nfn main(input: VertexInputs) -> FragmentInputs {\nvertexOutputs.position = uniforms.worldViewProjection * vec4f(vertexInputs.position, 1.);\n}",
                      fragmentSource:
                          "@fragment\nfn main(input: FragmentInputs) -> FragmentOutputs {\nfragmentOutputs.color = vec4f(1.);\n}",
                  }
                : {
                      vertexSource:
                          "uniform mat4 worldViewProjection;\nattribute vec3 position;\nvoid main() { gl_Position = worldViewProjection * vec4(position, 1.); }",
                      fragmentSource: "void main() { gl_FragColor = vec4(1.); }",
                  };
            const inputs = {
                attributes: ["position"],
                uniforms: ["worldViewProjection"],
                shaderLanguage: Number(options.webgpu),
            };
            const materials = [
                flat("white"),
                Object.assign(new BABYLON.PBRMaterial("pbr", scene), { emissiveColor: BABYLON.Color3.White() }),
                new BABYLON.ShaderMaterial("own", scene, sources, inputs),
            ];
            materials.forEach((material, row) =>
                flier((time) => [8 * time - 4, 2 * row, 0], { ...evenTrail(1, [1, 1, 0, 1]), material })
            );
            await fly(1, 4);
            const before = await loop();
            materials[0].diffuseTexture = quadrants();
            return [...[2, 20, 40].map((y) => before.colour(-20, y)), (await loop()).colour(-20, 2)];
        });
        expect(colours).toEqual(["yellow", "yellow", "yellow", "red"]);
    });

    test("many trails are one draw call, and each is whole when its points have gone round the buffer", async () => {
        const { draws, counts } = await run(async (options) => {
            const { scene, flier, fly } = await trailLab(options);
            for (let row = 0; row < 20; row++) {
                const lifetime = row % 2 ? 0.25 : 0.5;
                flier((time) => [10 * time - 16, row / 2 - 4.75, 0], { ...evenTrail(0.3), lifetime });
            }
            const counter = new BABYLON.SceneInstrumentation(scene).drawCallsCounter;
            const depthAt = (x, y) => {
                const row = Math.round(2 * (y + 4.75));
                return Math.min(0.15 - Math.abs(y + 4.75 - row / 2), 4 - x, x - (row % 2 ? 1.5 : -1));
            };
            return { counts: compareWithShape(await fly(2), depthAt, 0.04), draws: counter.current };
        });
        expect([draws, counts]).toEqual([1, expect.objectContaining({ ...whole, inside: 2250 })]);
    });

    test("a thousand million units from the origin, the ring is the same", async () => {
        const counts = await run(
            async (options) => {
                const { flier, fly, camera } = await trailLab(options);
                const far = 1e9 + 0.37;
                camera.position.addInPlaceFromFloats(far, far, far);
                flier((time) => [far + 3 * Math.cos(7 * time), far + 3 * Math.sin(7 * time), far], {
                    ...evenTrail(1),
                    lifetime: 1,
                });
                flier((time) => [time, 0, 0], evenTrail(1));
                return compareWithShape(await fly(1.2), (x, y) => 0.5 - Math.abs(Math.hypot(x, y) - 3));
            },
            { largeWorld: true }
        );
        expect(counts).toMatchObject(whole);
    });
});

describe("on WebGL2", () => {
    const run = (code) => inLab(code, { width: 100, height: 100 });

    test("a steady frame uploads a trail's new segment and its two open ones, and a screenshot shows it", async () => {
        const { bytes, shot } = await run(async (options) => {
            const { scene, engine, camera, flier, fly, drawFrame } = await trailLab(options);
            for (let index = 0; index < 8; index++) flier((time) => [4 * time - 4, 0, 0], { ...evenTrail(1), lifetime: 1 });
            await fly(1.5);
            const gl = engine._gl;
            let bytes = 0;
            for (const name of ["bufferData", "bufferSubData", "texImage2D", "texSubImage2D"]) {
                gl[name] = (...args) => {
                    if (args[0] !== gl.UNIFORM_BUFFER) bytes += args.find(ArrayBuffer.isView)?.byteLength ?? 0;
                    Object.getPrototypeOf(gl)[name].apply(gl, args);
                };
            }
            const perFrame = [];
            const observer = scene.onAfterRenderObservable.add(() => (perFrame.push(bytes), (bytes = 0)));
            await fly(0.5);
            observer.remove();
            for (const name of ["bufferData", "bufferSubData", "texImage2D", "texSubImage2D"]) delete gl[name];

            const timer = setInterval(drawFrame, 5);
            const image = new Image();
            image.src = await BABYLON.CreateScreenshotUsingRenderTargetAsync(engine, camera, 100);
            clearInterval(timer);
            await image.decode();
            const pen = new OffscreenCanvas(100, 100).getContext("2d");
            pen.drawImage(image, 0, 0);
            return {
                bytes: perFrame.slice(2, 11),
                shot: new Picture(pen.getImageData(0, 0, 100, 100).data, 100, 100).box("red"),
            };
        });
        expect(bytes).toEqual(Array(9).fill(8 * 3 * 80));
        expect(shot).toEqual({ width: 40, height: 10, x: 20, y: 0 });
    });

    test("a shader may read its attributes outside main", async () => {
        const { box, ends } = await run(async (options) => {
            const { scene, flier, fly } = await trailLab(options);
            const vertexSource = `attribute vec3 position;
                attribute vec2 uv;
                uniform mat4 worldViewProjection;
                varying float along;
                float half_of(vec2 uv) { return step(.5, uv.x); }
                float find() { return half_of(uv); }
                vec4 place() { return worldViewProjection * vec4(position, 1.); }
                void main() { along = find(); gl_Position = place(); }`;
            const fragmentSource = "varying float along;\nvoid main() { gl_FragColor = vec4(1., 0., along, 1.); }";
            const inputs = { attributes: ["position", "uv"], uniforms: ["worldViewProjection"] };
            const material = new BABYLON.ShaderMaterial("own", scene, { vertexSource, fragmentSource }, inputs);
            flier((time) => [8 * time - 4, 0, 0], { ...evenTrail(1, [1, 1, 1, 1]), material });
            const picture = await fly(1, 4);
            return {
                box: compareWithShape(picture, (x, y) => Math.min(4 - Math.abs(x), 0.5 - Math.abs(y))),
                ends: [-35, 35].map((x) => picture.rgb(x, 0)[2]),
            };
        });
        expect([box, ends]).toEqual([expect.objectContaining(whole), [0, 255]]);
    });

    test("a thin trail has no gaps where a drawn pixel is larger than a CSS pixel", async () => {
        const gaps = await run(async (options) => {
            const { scene, flier, fly, read } = await trailLab(options);
            const coarse = Object.assign(new BABYLON.RenderTargetTexture("coarse", 50, scene), { renderList: null });
            scene.customRenderTargets.push(coarse);
            flier((time) => [8 * time - 4, 0.6 * time, 0], evenTrail(0.02));
            await fly(1, 4);
            const picture = await read(coarse);
            const isDrawn = (x) => [-2, -1, 0, 1, 2, 3, 4].some((y) => picture.rgb(x, y)[0] > 0);
            return Array.from({ length: 36 }, (_, x) => x - 18).filter((x) => !isDrawn(x));
        });
        expect(gaps).toEqual([]);
    });

    test("a caster that shows nothing leaves the sun's shadow map as tight as it was", async () => {
        const spans = await run(async (options) => {
            const { scene, flier, fly } = await trailLab(options);
            const sun = Object.assign(new BABYLON.DirectionalLight("sun", v(0, -1, 0.2), scene), { position: v(300, 9, 0) });
            const shadows = new BABYLON.ShadowGenerator(64, sun);
            shadows.addShadowCaster(Object.assign(BABYLON.MeshBuilder.CreateBox("crate"), { position: v(300, 0, 0) }));
            const spanAfter = (seconds) => fly(seconds, 4).then(() => sun.orthoRight - sun.orthoLeft);
            const alone = await spanAfter(0);
            shadows.addShadowCaster(flier((time) => [Math.min(time, 0.5), 0, 0], { lifetime: 0.5 }).mesh);
            return [alone, await spanAfter(0), await spanAfter(2)];
        });
        expect(spans).toBeNear([1, 1, 1], 0.01);
    });

    test("a target that would have any mesh has it, and one whose predicate refuses it or throws does not", async () => {
        const colours = await run(async (options) => {
            const { scene, flier, fly, read } = await trailLab(options);
            const choices = [
                { renderListPredicate: () => true },
                { renderList: null, getCustomRenderList: () => null },
                { renderListPredicate: () => false },
                { renderListPredicate: ({ metadata }) => metadata.isReflected },
            ];
            const targets = choices.map((choice) => Object.assign(new BABYLON.RenderTargetTexture("target", 20, scene), choice));
            scene.customRenderTargets.push(...targets);
            flier((time) => [8 * time - 4, 0, 0], evenTrail(2));
            await fly(1, 4);
            return Promise.all(targets.map(async (target) => (await read(target)).colour(0, 0)));
        });
        expect(colours).toEqual(["red", "red", "black", "black"]);
    });

    test("in a frame graph it is drawn with the world, and not again with the gun", async () => {
        const colours = await run(async (options) => {
            const { scene, camera, flier, fly, plane } = await trailLab(options);
            const world = [plane("blue", null, [-2, 0, -1], 3), plane("blue", null, [0, 4, 0], 1)];
            const graph = new BABYLON.FrameGraph(scene);
            let targets = {
                targetTexture: BABYLON.backbufferColorTextureHandle,
                depthTexture: BABYLON.backbufferDepthStencilTextureHandle,
            };
            for (const meshes of [world, [plane("green", null, [3, -3, 0], 1)]]) {
                const clearing = { ...targets, clearDepth: true, clearColor: meshes === world, color: scene.clearColor };
                const clear = Object.assign(new BABYLON.FrameGraphClearTextureTask("clear", graph), clearing);
                const objects = Object.assign(new BABYLON.FrameGraphObjectRendererTask("objects", graph, scene), {
                    camera,
                    targetTexture: clear.outputTexture,
                    depthTexture: clear.outputDepthTexture,
                    objectList: { meshes, particleSystems: [] },
                });
                for (const task of [clear, objects]) graph.addTask(task);
                targets = { targetTexture: objects.outputTexture, depthTexture: objects.outputDepthTexture };
            }
            scene.frameGraph = graph;
            await graph.buildAsync(false);
            flier((time) => [8 * time - 4, 0, 0], evenTrail(1, [1, 0, 0, 0.5]));
            const picture = await fly(1, 4);
            return [picture.rgb(20, 0), picture.rgb(-20, 0)];
        });
        expect(colours.flat()).toBeNear([128, 0, 0, 0, 0, 255], 2);
    });

    test("in a space that moves, it has the motion vectors of a plane that is carried along", async () => {
        const [ribbon, carried, still] = await run(async (options) => {
            const { scene, flier, fly, plane, flat, drawFrame } = await trailLab(options);
            const buffer = Object.assign(scene.enableGeometryBufferRenderer(), { enableVelocity: true });
            const space = new BABYLON.TransformNode("train", scene);
            const material = Object.assign(flat("red"), { transparencyMode: 0 });
            Object.assign(plane("red", null, [0, -3, 0], 2), { parent: space });
            plane("red", null, [0, 3, 0], 2);
            flier((time) => [8 * time - 4, 0, 0], { ...evenTrail(2), material, space });
            await fly(1, 4);
            space.position.x = 1;
            drawFrame();
            const index = buffer.getTextureIndex(BABYLON.GeometryBufferRenderer.VELOCITY_TEXTURE_TYPE);
            const values = await buffer.getGBuffer().textures[index].readPixels();
            return [50, 20, 80].map((y) => values[4 * (100 * y + 55)] / (values instanceof Uint8Array ? 255 : 1));
        });
        expect([ribbon - carried, Math.abs(carried - still) > 0.1]).toEqual([expect.closeTo(0, 1), true]);
    });

    test("it glows in its own colour, unless its mesh is excluded", async () => {
        const [glowing, excluded] = await run(async (options) => {
            const { scene, flier, fly, loop } = await trailLab(options);
            const glow = new BABYLON.GlowLayer("glow", scene, { blurKernelSize: 16, mainTextureFixedSize: 64 });
            const trail = flier((time) => [8 * time - 4, 0, 0], evenTrail(1, [0, 1, 0, 1]));
            await fly(1, 4);
            const glowing = (await loop()).rgb(0, 6);
            glow.addExcludedMesh(trail.mesh);
            return [glowing, (await loop()).rgb(0, 6)];
        });
        expect([glowing[0], glowing[1] > 30, glowing[2], ...excluded]).toEqual([0, true, 0, 0, 0, 0]);
    });

    test("it comes back after a lost context", async () => {
        const box = await run(async (options) => {
            const { engine, flier, fly, loop } = await trailLab(options);
            flier((time) => [8 * time - 4, 0, 0], evenTrail(1));
            await fly(1, 4);
            const context = engine._gl.getExtension("WEBGL_lose_context");
            engine.onContextLostObservable.addOnce(() => setTimeout(() => context.restoreContext()));
            context.loseContext();
            await new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve));
            return (await loop()).box("red");
        });
        expect(box).toEqual({ width: 80, height: 10, x: 0, y: 0 });
    });
});
