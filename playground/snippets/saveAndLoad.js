// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    const camera = new BABYLON.ArcRotateCamera("camera", -0.6, 1.3, 8, BABYLON.Vector3.Zero(), scene);
    camera.attachControl(canvas, true);
    scene.onBeforeRenderObservable.add(() => (camera.alpha += engine.getDeltaTime() / 3000));

    function createSign(name, text, colour, height) {
        const picture = new BABYLON.DynamicTexture(name, { width: 512, height: 128 }, scene);
        picture.drawText(text, null, 84, "bold 56px sans-serif", "white", colour);
        const sign = BABYLON.MeshBuilder.CreatePlane(name, { width: 4, height: 1 }, scene);
        sign.material = new BABYLON.StandardMaterial(name, scene);
        Object.assign(sign.material, { emissiveTexture: picture, disableLighting: true, backFaceCulling: false });
        sign.position.y = height;
        return sign;
    }
    createSign("plain", "plain mesh", "#777777", -0.8);

    // Saving needs no extra call.
    const sign = createSign("sign", "saved and loaded", "#2563d9", 0.8);
    sign.addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical" }));
    const saved = JSON.stringify(BABYLON.SceneSerializer.SerializeMesh(sign));
    sign.dispose(false, true);

    // Loading needs this one, before or after. The blue sign then follows the camera again.
    BillboardKit.EnableBillboards(scene);
    await BABYLON.ImportMeshAsync(new File([saved], "sign.babylon"), scene);
    return scene;
}
