// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -0.6, 1.2, 16, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    scene.clearColor.set(0.02, 0.02, 0.08, 1);

    // One flat plane, long in Z, that spins about its own length, and is a spot from the end.
    const bolt = BABYLON.MeshBuilder.CreateGround("bolt", { width: 0.15, height: 3 }, scene);
    bolt.material = new BABYLON.StandardMaterial("light", scene);
    bolt.material.emissiveColor.set(1, 0.2, 0.4);
    bolt.addBehavior(
        new BillboardKit.BillboardBehavior({ mode: "axial", axis: BABYLON.Axis.Z, front: BABYLON.Axis.Y, endOn: "round" })
    );
    new BABYLON.GlowLayer("glow", scene);

    // Instances inherit the behaviour. Aim them like any other mesh.
    const bolts = [bolt, ...Array.from({ length: 23 }, () => bolt.createInstance("bolt"))];
    bolts.forEach((each, index) => each.rotation.set(Math.sin(index) * 0.8, index, 0));
    let seconds = 0;
    scene.onBeforeRenderObservable.add(() => {
        seconds += engine.getDeltaTime() / 1000;
        bolts.forEach((each, index) => each.position.copyFrom(each.forward).scaleInPlace(1.5 + ((seconds * 5 + index) % 8)));
    });
    return scene;
}
