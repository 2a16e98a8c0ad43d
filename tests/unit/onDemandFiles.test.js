// What a bundler leaves of an app that only reads files: the classes, without the modules that provide their heavy code.
import { expect, test } from "@jest/globals";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BeamBase } from "../../src/behaviors/beam/beamBase.ts";
import { LabelBase } from "../../src/behaviors/label/labelBase.ts";
import { TrailBase } from "../../src/behaviors/trail/trailBase.ts";
import { ReviveArrivals } from "../../src/core/saving/arrivals.ts";

/** A ready scene with a plane for each entry, seen from +X, whose behaviours have just been revived. */
async function revived(...entries) {
    const scene = new Scene(new NullEngine());
    new FreeCamera("camera", new Vector3(10, 0, 0), scene).setTarget(Vector3.Zero());
    const meshes = entries.map((entry) =>
        Object.assign(CreatePlane("plane", {}, scene), { metadata: { billboardKit: { version: 1, ...entry } } })
    );
    await scene.whenReadyAsync();
    ReviveArrivals(scene, [BeamBase, LabelBase]);
    const drawn = () => {
        scene.render();
        return meshes.map((mesh) => scene.isActiveMesh(mesh));
    };
    return { scene, meshes, drawn, behaviors: meshes.map((mesh) => mesh.behaviors[0]) };
}

test("labels exist and turn at once, and are drawn when their layout has loaded, which the scene waits for", async () => {
    const { scene, meshes, drawn, behaviors } = await revived({ type: "label", priority: 1 }, { type: "label" });
    const [first, second] = behaviors;
    expect([first.priority, scene.isReady(), drawn(), first.isShown, first.opacity]).toEqual([
        1,
        false,
        [false, false],
        false,
        0,
    ]);
    expect(meshes[0].getDirection(new Vector3(0, 0, -1)).normalize()).toBeNear([1, 0, 0]);
    await scene.whenReadyAsync();
    expect([drawn(), first.isShown, first.opacity, second.isShown]).toEqual([[true, false], true, 1, false]);
});

test("a beam is stretched at once, and has its range when the scene is ready", async () => {
    const { scene, meshes, drawn } = await revived({ type: "beam", from: [0, 0, 0], to: [0, 2, 0], maxDistance: 5 });
    expect(meshes[0].computeWorldMatrix().getRow(1).toVector3()).toBeNear([0, 2, 0]);
    expect(scene.isReady()).toBe(false);
    await scene.whenReadyAsync();
    expect(drawn()).toEqual([false]);
});

test("a trail has its settings at once, and its mesh when its code has loaded, which the scene waits for", async () => {
    const scene = new Scene(new NullEngine());
    const metadata = { billboardKit: { version: 1, type: "reference", beside: [{ type: "trail", lifetime: 2 }] } };
    const nodes = ["kept", "gone"].map((name) => Object.assign(new TransformNode(name, scene), { metadata }));
    ReviveArrivals(scene, [TrailBase]);
    const [kept, gone] = nodes.map((node) => node.getBehaviorByName("Trail"));
    kept.clear();
    nodes[1].dispose();
    expect([kept.lifetime, kept.mesh, scene.isReady()]).toEqual([2, null, false]);
    await scene.whenReadyAsync();
    expect([kept.mesh.getClassName(), gone.mesh]).toEqual(["Mesh", null]);
});

test("a class that is imported later knows what files made before it, and files make that class from then on", async () => {
    const {
        behaviors: [before],
    } = await revived({ type: "beam" });
    const { BeamBehavior, GetBehavior, LabelBehavior } = await import("../../src/index.ts");
    const {
        behaviors: [after],
    } = await revived({ type: "beam" });
    class Ray extends BeamBehavior {}
    expect([BeamBehavior, LabelBehavior, Ray].map((Class) => before instanceof Class)).toEqual([true, false, false]);
    expect([GetBehavior(before.attachedNode, BeamBehavior), after.constructor]).toEqual([before, BeamBehavior]);
});
