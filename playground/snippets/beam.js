// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.2, 12, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", BABYLON.Vector3.Up(), scene);
    const gun = BABYLON.MeshBuilder.CreateBox("gun", {}, scene);
    gun.position.y = -2;
    const drone = BABYLON.MeshBuilder.CreateSphere("drone", {}, scene);

    // Any plane will do: it is stretched between the two, and turned about that line.
    const laser = BABYLON.MeshBuilder.CreatePlane("laser", {}, scene);
    laser.material = new BABYLON.StandardMaterial("light", scene);
    laser.material.disableLighting = true;
    laser.material.emissiveColor.set(1, 0.2, 0.4);
    laser.addBehavior(new BillboardKit.BeamBehavior({ from: gun, to: drone, width: 0.25 }));

    let seconds = 0;
    scene.onBeforeRenderObservable.add(() => {
        seconds += engine.getDeltaTime() / 1000;
        drone.position.set(3 * Math.cos(seconds), 2.5, 3 * Math.sin(seconds));
    });
    return scene;
}
