// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    const camera = new BABYLON.ArcRotateCamera("camera", -0.6, 1.3, 8, BABYLON.Vector3.Zero(), scene);
    camera.attachControl(canvas, true);
    scene.onBeforeRenderObservable.add(() => (camera.alpha += engine.getDeltaTime() / 3000));
    BillboardKit.RegisterBillboardExporter();
    BillboardKit.RegisterBillboardLoader();

    function createSign(text, colour, height) {
        const picture = new BABYLON.DynamicTexture(text, { width: 512, height: 128 }, scene);
        picture.drawText(text, null, 84, "bold 60px sans-serif", "white", colour);
        const sign = BABYLON.MeshBuilder.CreatePlane(text, { width: 4, height: 1 }, scene);
        sign.material = new BABYLON.PBRMaterial(text, scene);
        Object.assign(sign.material, { albedoTexture: picture, unlit: true, metallic: 0 });
        Object.assign(sign.material, { backFaceCulling: false, twoSidedLighting: true });
        sign.position.y = height;
        return sign;
    }

    // Write a .glb with two signs, of which the blue one has KHR_billboard...
    const signs = [createSign("KHR_billboard", "#2563d9", 0.8), createSign("plain node", "#777777", -0.8)];
    signs[0].addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical" }));
    const { files } = await BABYLON.GLTF2Export.GLBAsync(scene, "signs", { shouldExportNode: (node) => signs.includes(node) });
    for (const sign of signs) sign.dispose(false, true);

    // ...and load it, as you would your own by its address. Only the blue sign follows the camera.
    await BABYLON.AppendSceneAsync(new File([files["signs.glb"]], "signs.glb"), scene);
    return scene;
}
