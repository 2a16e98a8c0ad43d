// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.25, 40, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", new BABYLON.Vector3(0.4, 1, -0.3), scene);
    scene.clearColor.set(0.75, 0.87, 0.95, 1);

    const bush = BABYLON.MeshBuilder.CreateTorusKnot(
        "bush",
        { radius: 1, tube: 0.35, radialSegments: 64, tubularSegments: 12 },
        scene
    );
    bush.material = new BABYLON.StandardMaterial("leaves", scene);
    bush.material.diffuseColor.set(0.2, 0.8, 0.3);
    bush.material.specularColor.set(0, 0, 0);
    for (let index = 1; index < 200; index++) {
        const copy = bush.createInstance("bush");
        copy.position.set(Math.cos(index * 2.4), 0, Math.sin(index * 2.4)).scaleInPlace(3 * Math.sqrt(index));
        copy.rotation.y = index;
    }

    // One bake serves the mesh and its instances. Those beyond the distance are each one lit quad. Zoom in to see them switch.
    const impostor = new BillboardKit.ImpostorBehavior({ distance: 30, views: 6, size: 512 });
    bush.addBehavior(impostor);
    await impostor.whenReadyAsync();

    // Impostors keep the colour that was baked, so painting the mesh orange now shows which copies are still meshes.
    bush.material.diffuseColor.set(1, 0.5, 0.1);
    return scene;
}
