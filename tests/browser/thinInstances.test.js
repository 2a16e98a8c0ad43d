import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { anyOptions, seeded, transform, triple } from "../support/arbitraries.js";
import { useLab } from "../support/pages.js";
import { isLong, SLOW_ENGINES } from "../support/tables.js";

const inLab = useLab();

/** Seeded scenes over every setting without memory, as plain data for the page. */
const scenes = fc
    .sample(
        fc.record({
            options: anyOptions,
            mesh: transform(false),
            parent: transform(true),
            instances: fc.array(transform(false), { minLength: 5, maxLength: 5 }),
            pivot: triple(-0.5, 0.5),
            eye: triple(12, 20),
        }),
        seeded(isLong ? 48 : 12)
    )
    .map(({ options, ...rest }, index) => {
        const settings = {
            ...options,
            enabled: true,
            thinInstances: "each",
            overlay: false,
            halfLife: 0,
            deadZone: 0,
            fadeDistance: 0,
            mode: ["spherical", "cylindrical", "axial"][index % 3],
        };
        Object.assign(settings, {
            referenceDistance: options.referenceDistance ?? 25,
            pixelsPerUnit: 12,
            maxDistance: index % 5 ? Infinity : Math.hypot(...rest.eye) + 2,
        });
        if (settings.sizing === "distance") settings.maxScale = 2;
        return {
            ...rest,
            settings: Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, value?.asArray?.() ?? value])),
            material: index % 4 < 2 ? "standard" : "pbr",
            rightHanded: index % 7 < 2,
            orthographic: index % 8 === 5,
        };
    });

// The viewer on the axis, at an instance, and straight behind a limited or half-weighted one.
const upright = { at: [0, 0, 0], turn: [0, 0, 0], scale: [1, 1, 1] };
const degenerate = [
    [{}, [0, 14, 0]],
    [{ maxTilt: 1 }, [0, -14, 0]],
    [{ mode: "cylindrical", depthOffset: 3, roll: 1, front: [0, 1, -1] }, [0, 14, 0]],
    [{ mode: "axial", axis: [0, 0, 1], front: [0, 1, 0], up: [1, 0, 0] }, [0, 0, -14]],
    [{ target: [0, 0, 0] }, [9, 5, -9]],
    [{ maxTurn: 2.5 }, [0, 0, 14]],
].map(([settings, eye]) => ({
    settings,
    eye,
    mesh: upright,
    parent: upright,
    pivot: [0, 0, 0],
    material: "standard",
    instances: [{ ...upright, scale: [3, 3, 3] }],
}));

/** In the page: draws one scene as nodes, in the shader and on the CPU. */
async function drawThreeWays({ webgpu, given }) {
    const { scene, camera, quadrants, shoot } = await lab({ webgpu, rightHanded: given.rightHanded });
    const parts = ({ at, turn, scale }, spread = 1) => [
        v(...scale).scale(spread),
        BABYLON.Quaternion.FromEulerVector(v(...turn).scale(Math.PI / 180)),
        v(...at).scale(spread),
    ];
    const place = (node, [scaling, rotationQuaternion, position]) =>
        Object.assign(node, { scaling, rotationQuaternion, position });
    const settings = Object.fromEntries(
        Object.entries(given.settings).map(([name, value]) => [
            name,
            Array.isArray(value) ? BABYLON[`Vector${value.length}`].FromArray(value) : value,
        ])
    );

    // Lit, bumped, fogged and clipped, so that normals, tangents and positions all show.
    const isPbr = given.material === "pbr";
    const material = isPbr ? new BABYLON.PBRMaterial("pbr", scene) : new BABYLON.StandardMaterial("standard", scene);
    Object.assign(
        material,
        isPbr
            ? { albedoTexture: quadrants(), metallic: 0, roughness: 1 }
            : { diffuseTexture: quadrants(), specularColor: BABYLON.Color3.Black() }
    );
    material.bumpTexture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([190, 128, 238, 255]), 1, 1, scene, false);
    new BABYLON.HemisphericLight("light", v(1, 2, 3), scene).groundColor.set(0.2, 0.2, 0.2);
    Object.assign(scene, {
        fogMode: BABYLON.Scene.FOGMODE_LINEAR,
        fogStart: 10,
        fogEnd: 90,
        clipPlane: new BABYLON.Plane(1, 0, 0, -7),
    });
    const model = () => {
        const mesh = Object.assign(BABYLON.MeshBuilder.CreateBox("box", { width: 2, height: 3, depth: 1 }, scene), { material });
        const normals = mesh.getVerticesData("normal");
        mesh.setVerticesData(
            "tangent",
            Array.from({ length: 24 }, (_, index) => [
                normals[index * 3 + 1],
                normals[index * 3 + 2],
                normals[index * 3],
                1,
            ]).flat()
        );
        mesh.setPivotPoint(v(...given.pivot));
        return mesh;
    };

    const forward = v(...given.eye).scale(given.rightHanded ? 1 : -1);
    camera.position.set(...given.eye);
    camera.rotation.set(-Math.atan2(forward.y, Math.hypot(forward.x, forward.z)), Math.atan2(forward.x, forward.z), 0);
    if (given.orthographic)
        Object.assign(camera, {
            mode: BABYLON.Camera.ORTHOGRAPHIC_CAMERA,
            orthoLeft: -12,
            orthoRight: 12,
            orthoTop: 12,
            orthoBottom: -12,
        });

    const thin = place(model(), parts(given.mesh, 0.6));
    thin.parent = place(new BABYLON.TransformNode("parent", scene), parts(given.parent, 0.6));
    // The mesh's own scale always counts, so where the parents' is dropped, the twin nodes need it to be plain.
    if (settings.inheritScale === false) thin.scaling.setAll(1);
    const nodes = given.instances.map((instance) => {
        const node = place(model(), parts(instance));
        // A node turns about its pivot, so move it to where the instance's matrix has that point.
        node.position = BABYLON.Vector3.TransformCoordinates(
            v(...given.pivot),
            BABYLON.Matrix.Compose(...parts(instance))
        ).subtract(v(...given.pivot));
        node.parent = thin;
        return node.addBehavior(new BillboardKit.BillboardBehavior(settings));
    });
    thin.isVisible = false;
    const asNodes = await shoot();
    for (const node of nodes) node.dispose();

    thin.isVisible = true;
    const matrices = new Float32Array(
        given.instances.flatMap((instance) => [...BABYLON.Matrix.Compose(...parts(instance)).asArray()])
    );
    const before = matrices.join();
    const behavior = new BillboardKit.BillboardBehavior(settings);
    thin.addBehavior(behavior).thinInstanceSetBuffer("matrix", matrices);
    const paths = [behavior.thinInstancePath.path];
    const inShader = await shoot();
    // While nothing moves, this changes the path and not the pose.
    behavior.halfLife = 0.1;
    paths.push(behavior.thinInstancePath.path);
    const onCpu = await shoot();
    return { paths, isUntouched: matrices.join() === before, shader: asNodes.compare(inShader), cpu: asNodes.compare(onCpu) };
}

describe.each(SLOW_ENGINES)("WebGPU: %s", (webgpu) => {
    test.each([
        ["seeded settings", scenes],
        ["degenerate views", degenerate],
    ])(
        "the shader, the CPU and nodes draw the same picture for %s",
        async (_, list) => {
            let wellLit = 0;
            for (const given of list) {
                const { paths, isUntouched, shader, cpu } = await inLab(drawThreeWays, { webgpu, given });
                const agrees = [shader, cpu].map(({ lit, different }) => different <= 3 + lit / 100);
                expect({ given, paths, isUntouched, agrees, shader, cpu }).toMatchObject({
                    paths: ["shader", "cpu"],
                    isUntouched: true,
                    agrees: [true, true],
                });
                if (shader.lit > 300) wellLit++;
            }
            expect(wellLit / list.length).toBeGreaterThan(0.8);
        },
        400_000
    );

    test("meshes that share a material keep their own settings, and numbers change without compiling", async () => {
        const result = await inLab(async (webgpu) => {
            const { engine, scene, plane, view, shoot } = await lab({ webgpu });
            const meshes = [{ facing: "viewPlane" }, { facing: "viewPlane", sizing: "pixels", pixelsPerUnit: 5 }, null].map(
                (options, index) => plane("red", options, [0, 0, (index - 1) * 3.3])
            );
            for (const mesh of meshes) Object.assign(mesh, { material: meshes[0].material }).thinInstanceAddSelf();
            const widths = (picture) =>
                [0, 1, 2].map((third) => picture.box("red", [0, 0.35, 0.65][third], [0.35, 0.65, 1][third]).width);
            const shared = widths(await view([10, 0, 0]));

            const compiled = () => Object.keys(engine._compiledEffects);
            const [before, draws] = [compiled(), new BABYLON.SceneInstrumentation(scene).drawCallsCounter];
            BillboardKit.GetBillboard(meshes[1]).set({
                pixelsPerUnit: 10,
                roll: Math.PI,
                maxTilt: 1,
                weight: 0.999,
                depthOffset: 1,
                maxDistance: 99,
            });
            const changed = widths(await shoot());
            const [compiles, drawCalls] = [compiled().filter((key) => !before.includes(key)).length, draws.current];

            meshes[0].material = meshes[0].material.clone("clone");
            meshes[1].material = Object.assign(new BABYLON.PBRMaterial("pbr", scene), {
                unlit: true,
                albedoColor: BABYLON.Color3.Red(),
            });
            const swapped = widths(await shoot());
            meshes[0].removeBehavior(BillboardKit.GetBillboard(meshes[0]));
            return {
                shared,
                changed,
                compiles,
                drawCalls,
                swapped,
                detached: widths(await shoot()),
                saved: Object.keys(meshes[1].material.serialize().plugins),
            };
        }, webgpu);
        // The plain mesh is seen at a slant, and spans 200 × 3.3 × (1/9 − 1/11) pixels.
        expect(result).toMatchObject({
            shared: [40, 10, 13],
            changed: [40, 20, 13],
            compiles: 0,
            drawCalls: 3,
            swapped: [40, 20, 13],
        });
        expect(result.detached[0]).toBeLessThan(20);
        expect(result.saved.join()).not.toMatch(/billboard/i);
    });

    test.each([0, 0.1])("each instance fades by its own distance (halfLife %p)", async (halfLife) => {
        const reds = await inLab(
            async ({ webgpu, halfLife }) => {
                const { plane, shoot } = await lab({ webgpu });
                const mesh = plane("red", { maxDistance: 20, fadeDistance: 10, halfLife });
                // At distances 5, 15 and 25, and 75 pixels apart on screen.
                mesh.thinInstanceAdd(
                    [v(-1.756, 0, -5.318), v(0, 0, 5), v(8.778, 0, 13.41)].map((at) =>
                        BABYLON.Matrix.Translation(at.x, at.y, at.z)
                    )
                );
                const picture = await shoot();
                return [-75, 0, 75].map((x) => picture.mean(x, 0)[0]);
            },
            { webgpu, halfLife }
        );
        expect(reds).toBeNear([255, 128, 0], 2);
    });

    test("a node material turns them in its own shader", async () => {
        const result = await inLab(async (webgpu) => {
            const { scene, plane, view } = await lab({ webgpu });
            const mesh = plane("red");
            mesh.thinInstanceAddSelf();
            const material = new BABYLON.NodeMaterial("graph", scene, { shaderLanguage: Number(webgpu) });
            const [position, world, viewProjection, colour] = ["position", "world", "viewProjection", "colour"].map(
                (name) => new BABYLON.InputBlock(name)
            );
            const [instances, toWorld, toClip] = [
                new BABYLON.InstancesBlock("instances"),
                new BABYLON.TransformBlock("toWorld"),
                new BABYLON.TransformBlock("toClip"),
            ];
            const outputs = [new BABYLON.VertexOutputBlock("vertex"), new BABYLON.FragmentOutputBlock("fragment")];
            position.setAsAttribute("position").output.connectTo(toWorld.vector);
            world.setAsSystemValue(BABYLON.NodeMaterialSystemValues.World).output.connectTo(instances.world);
            instances.output.connectTo(toWorld.transform);
            toWorld.output.connectTo(toClip.vector);
            viewProjection.setAsSystemValue(BABYLON.NodeMaterialSystemValues.ViewProjection).output.connectTo(toClip.transform);
            toClip.output.connectTo(outputs[0].vector);
            Object.assign(colour, { value: new BABYLON.Color4(1, 1, 1, 1) }).output.connectTo(outputs[1].rgba);
            for (const output of outputs) material.addOutputNode(output);
            await new Promise((resolve) => [material.onBuildObservable.addOnce(resolve), material.build()]);
            mesh.material = material;
            return { width: (await view([10, 0, 0])).box("white").width, ...BillboardKit.GetBillboard(mesh).thinInstancePath };
        }, webgpu);
        expect(result).toMatchObject({ width: 40, path: "shader" });
    });

    test("alpha-tested shadows of instances match those of nodes", async () => {
        const { lit, different } = await inLab(async (webgpu) => {
            const pictures = [];
            for (const isThin of [false, true]) {
                const { scene, plane, view } = await lab({ webgpu });
                const light = Object.assign(new BABYLON.DirectionalLight("sun", v(1, -1, 0.2), scene), {
                    position: v(-9, 9, 0),
                    shadowFrustumSize: 20,
                });
                const shadows = new BABYLON.ShadowGenerator(512, light);
                BABYLON.MeshBuilder.CreateGround("ground", { width: 14, height: 14 }, scene).receiveShadows = true;
                const places = [
                    [-2, 1, 2],
                    [0, 1, -2],
                ];
                for (const at of isThin ? [[0, 0, 0]] : places) {
                    const mesh = plane("quadrants", { mode: "cylindrical" }, at);
                    const texture = Object.assign(mesh.material.diffuseTexture, { hasAlpha: true });
                    texture.getContext().clearRect(0, 0, 32, 32);
                    texture.update();
                    if (isThin) mesh.thinInstanceAdd(places.map((place) => BABYLON.Matrix.Translation(...place)));
                    shadows.addShadowCaster(mesh);
                }
                pictures.push(await view([0, 9, -6]));
            }
            return pictures[0].compare(pictures[1]);
        }, webgpu);
        expect(lit).toBeGreaterThan(20_000);
        expect(different).toBeLessThan(10);
    });
});

test("a shader that reads its matrices outside main takes the CPU path, and a large world loses no precision on either", async () => {
    const widths = await inLab(async () => {
        const { scene, plane, view } = await lab({ largeWorld: true });
        const mesh = plane("red", {}, [1e9, 0, 1e9]);
        mesh.thinInstanceAdd(BABYLON.Matrix.Translation(0.25, 0, 0));
        const look = async () => (await view([1e9 + 6.25, 0, 1e9 + 8], [1e9 + 0.25, 0, 1e9])).box("red").width;
        const inShader = await look();
        const vertexSource =
            "attribute vec3 position;\n#include<instancesDeclaration>\nuniform mat4 viewProjection;\nmat4 place() {\n#include<instancesVertex>\nreturn finalWorld; }\nvoid main() { gl_Position = viewProjection * place() * vec4(position, 1.); }";
        mesh.material = new BABYLON.ShaderMaterial(
            "own",
            scene,
            { vertexSource, fragmentSource: "void main() { gl_FragColor = vec4(1., 0., 0., 1.); }" },
            { attributes: ["position"], uniforms: ["world", "viewProjection"] }
        );
        return [inShader, await look(), BillboardKit.GetBillboard(mesh).thinInstancePath.reason];
    });
    expect(widths).toEqual([40, 40, 'The vertex shader of ShaderMaterial "own" does not read world0 in its main function.']);
});
