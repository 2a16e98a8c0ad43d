// The pose in each pass, by the numbers. tests/browser/passes.test.js checks the same by pixels.
import { describe, expect, test } from "@jest/globals";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { GetBillboard } from "babylonjs-billboard-kit";
import { addCamera, frontOf, observerCounts, pointOf, sizeOf, stage, v } from "../support/stage.js";

/** Draws a frame, and gives a node's matrix in each pass and then as the frame leaves it. */
function passesOf(scene, node, draw = () => scene.render()) {
    const matrices = [];
    const observer = scene.onBeforeRenderingGroupObservable.add(() => matrices.push(node.getWorldMatrix().clone()));
    draw();
    observer.remove();
    return [...matrices, node.worldMatrixFromCache.clone()];
}

const fronts = (matrices) => matrices.flatMap((matrix) => frontOf(matrix).asArray());

describe("a render target with its own camera", () => {
    const setUp = (options) => {
        const set = stage();
        const child = set.plane(null, { parent: set.plane(options) });
        const texture = new RenderTargetTexture("texture", 256, set.scene);
        texture.renderList = [child];
        texture.activeCamera = addCamera(set.scene, [10, 0, 0]);
        return { ...set, child, texture };
    };

    test.each(["scene", "camera"])("is faced there, and the main camera after, when listed by the %s", (owner) => {
        const set = setUp({});
        set[owner].customRenderTargets.push(set.texture);
        expect(fronts(passesOf(set.scene, set.child))).toBeNear([1, 0, 0, 0, 0, -1, 0, 0, -1]);
    });

    test("is faced when drawn by hand between frames", () => {
        const { scene, child, texture } = setUp({});
        scene.render();
        expect(fronts(passesOf(scene, child, () => texture.render()))).toBeNear([1, 0, 0, 0, 0, -1]);
    });
});

test("a mirror is faced in its own pass only, at the size that the camera sees", () => {
    const { scene, camera, plane } = stage({ at: [0, 0, -2] });
    const mesh = plane({ sizing: "distance", referenceDistance: 1 });
    const mirror = new MirrorTexture("mirror", 256, scene);
    mirror.mirrorPlane = new Plane(1, 0, 0, -5);
    mirror.renderList = [mesh];
    camera.customRenderTargets.push(mirror);
    const matrices = passesOf(scene, mesh);
    expect(fronts(matrices)).toBeNear([0.981, 0, -0.196, 0, 0, -1, 0, 0, -1]);
    expect(sizeOf(matrices[0])).toBeNear([2, 2, 2]);
});

describe("a shadow pass", () => {
    const cast = (mesh, light) => new ShadowGenerator(256, light).addShadowCaster(mesh);

    test.each([
        [{}, [-1, 0, 0]],
        [{ halfLife: 5 }, [-1, 0, 0]],
        [{ shadowFacing: "camera" }, [0, 0, -1]],
    ])("with %j faces %j", (options, front) => {
        const { scene, plane } = stage();
        const mesh = plane({ mode: "cylindrical", ...options });
        cast(mesh, new DirectionalLight("sun", v(1, -1, 0), scene));
        expect(fronts(passesOf(scene, mesh))).toBeNear([...front, 0, 0, -1, 0, 0, -1]);
    });

    test("faces a spot light's position, and keeps facing a target", () => {
        const { scene, plane } = stage();
        const mesh = plane({ facing: "viewPlane" });
        cast(mesh, new SpotLight("spot", v(3, 4, 0), v(0, -1, 0), 2, 1, scene));
        expect(frontOf(passesOf(scene, mesh)[0])).toBeNear([0.6, 0.8, 0]);
        GetBillboard(mesh).target = v(0, 0, 9);
        expect(frontOf(passesOf(scene, mesh)[0])).toBeNear([0, 0, 1]);
    });

    test("leaves no observer on the shadow map after detaching", () => {
        const { scene, plane } = stage();
        const mesh = plane();
        const map = cast(mesh, new DirectionalLight("sun", v(1, -1, 0), scene)).getShadowMap();
        const before = observerCounts(map);
        scene.render();
        mesh.removeBehavior(GetBillboard(mesh));
        expect(observerCounts(map)).toEqual(before);
    });
});

test("a billboard is a level of detail for a box and its instances, which stay unturned", async () => {
    const { engine, scene, plane, view } = stage();
    engine.getCaps().instancedArrays = true;
    const [box, level] = [CreateBox("box", {}, scene), plane()];
    box.addLODLevel(50, level);
    const instance = box.createInstance("instance");
    instance.position.set(25, 0, 25);
    await scene.whenReadyAsync();

    view([10, 0, 0]);
    expect(box.getLOD(scene.activeCamera)).toBe(box);
    view([100, 0, 0]);
    await scene.whenReadyAsync();
    view([100, 0, 0]);
    const drawn = [0, 16].map((offset) => Matrix.FromArray(level.worldMatrixInstancedBuffer, offset));
    expect(fronts([level.getWorldMatrix(), ...drawn])).toBeNear([1, 0, 0, 1, 0, 0, 0.949, 0, -0.316]);
    expect(pointOf(drawn[1])).toBeNear([25, 0, 25]);
    expect(fronts([box, instance])).toBeNear([0, 0, -1, 0, 0, -1]);
});
