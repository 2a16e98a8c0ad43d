// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.2, 12, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", BABYLON.Vector3.Up(), scene);

    // Move the node in any way. Its trail is as long, and as smooth, at any frame rate.
    const comet = BABYLON.MeshBuilder.CreateSphere("comet", { diameter: 0.7 }, scene);
    const [color, endColor] = [new BABYLON.Color4(1, 0.7, 0.1, 1), new BABYLON.Color4(1, 0.1, 0, 0)];
    comet.addBehavior(new BillboardKit.TrailBehavior({ lifetime: 1.5, width: 0.7, color, endColor }));

    let seconds = 0;
    scene.onBeforeRenderObservable.add(() => {
        seconds += engine.getDeltaTime() / 1000;
        comet.position.set(3 * Math.cos(2 * seconds), 1.5 * Math.sin(4 * seconds), 3 * Math.sin(2 * seconds));
    });
    return scene;
}
