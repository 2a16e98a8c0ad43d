// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    const camera = new BABYLON.ArcRotateCamera("camera", -0.9, 1.3, 9, BABYLON.Vector3.Zero(), scene);
    camera.attachControl(canvas, true);
    camera.fovMode = BABYLON.Camera.FOVMODE_HORIZONTAL_FIXED;

    const picture = new BABYLON.DynamicTexture("advice", { width: 512, height: 256 }, scene);
    picture.drawText('Select "sign", then', null, 110, "bold 48px sans-serif", "white", "#2563d9");
    picture.drawText("Add as tree", null, 180, "bold 48px sans-serif", "white", null);
    const sign = BABYLON.MeshBuilder.CreatePlane("sign", { width: 5, height: 2.5 }, scene);
    sign.material = new BABYLON.StandardMaterial("advice", scene);
    Object.assign(sign.material, { emissiveTexture: picture, disableLighting: true, backFaceCulling: false });

    // The site's own Inspector button passes no services, so this opens an Inspector that has the Billboard section.
    await BillboardKit.ShowInspectorAsync(scene);
    return scene;
}
