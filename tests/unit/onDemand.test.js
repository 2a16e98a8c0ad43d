// The entry point that bundlers get, whose drawing code loads on demand. The other tests use Node's, which has it all.
import { expect, test } from "@jest/globals";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Culling/ray.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BeamBehavior, BillboardBehavior, LabelBehavior } from "../../src/index.ts";

test("facing needs nothing more, and a scene is ready once what its billboards do need has loaded", async () => {
    const engine = new NullEngine();
    engine.getCaps().instancedArrays = true;
    const scene = new Scene(engine);
    new FreeCamera("camera", new Vector3(10, 0, 0), scene).setTarget(Vector3.Zero());
    const [plain, far, thin] = [0, 1, 2].map(() => CreatePlane("plane", {}, scene).addBehavior(new BillboardBehavior()));
    await scene.whenReadyAsync();
    expect(scene.isReady()).toBe(true);
    expect(plain.getDirection(new Vector3(0, 0, -1))).toBeNear([1, 0, 0]);

    far.behaviors[0].maxDistance = 5;
    thin.thinInstanceAddSelf();
    const drawn = () => (scene.render(), [plain, far, thin].map((mesh) => scene.isActiveMesh(mesh)));
    expect([scene.isReady(), drawn()[2], thin.behaviors[0].thinInstancePath.path]).toEqual([false, false, "shader"]);
    await scene.whenReadyAsync();
    expect(drawn()).toEqual([true, false, true]);
});

test("an app that imports the class of a label or a beam has its code from the first frame", () => {
    const scene = new Scene(new NullEngine());
    new FreeCamera("camera", new Vector3(10, 0, 0), scene).setTarget(Vector3.Zero());
    const label = new LabelBehavior();
    const beam = new BeamBehavior({ from: Vector3.Zero(), to: Vector3.Up(), maxDistance: 5 });
    const meshes = [label, beam].map((behavior) => CreatePlane("plane", {}, scene).addBehavior(behavior));
    scene.render();
    expect([label.isShown, scene.isActiveMesh(meshes[1])]).toEqual([true, false]);
});
