// What a bundler leaves of an app that only reads files: the class, without the module that provides its heavy code.
import { expect, test } from "@jest/globals";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { ReviveArrivals } from "../../src/core/saving/arrivals.ts";
import { TrailBehavior } from "../../src/behaviors/trail/trailBehavior.ts";

test("a trail has its settings at once, and its mesh when its code has loaded, which the scene waits for", async () => {
    const scene = new Scene(new NullEngine());
    const metadata = { billboardKit: { version: 1, type: "reference", beside: [{ type: "trail", lifetime: 2 }] } };
    const nodes = ["kept", "gone"].map((name) => Object.assign(new TransformNode(name, scene), { metadata }));
    ReviveArrivals(scene, [TrailBehavior]);
    const [kept, gone] = nodes.map((node) => node.getBehaviorByName("Trail"));
    kept.clear();
    nodes[1].dispose();
    expect([kept.lifetime, kept.mesh, scene.isReady()]).toEqual([2, null, false]);
    await scene.whenReadyAsync();
    expect([kept.mesh.getClassName(), gone.mesh]).toEqual(["Mesh", null]);
});
