// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

var createScene = async function () {
    await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -0.6, 1.2, 6, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", BABYLON.Vector3.Up(), scene);
    BillboardKit.RegisterBillboardExporter();
    BillboardKit.RegisterBillboardLoader();

    // Write a .glb with KHR_billboard...
    const sign = BABYLON.MeshBuilder.CreatePlane("sign", { size: 2 }, scene);
    sign.addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical" }));
    const { files } = await BABYLON.GLTF2Export.GLBAsync(scene, "sign", { shouldExportNode: (node) => node === sign });
    sign.dispose();

    // ...and load it, as you would your own by its address.
    await BABYLON.AppendSceneAsync(new File([files["sign.glb"]], "sign.glb"), scene);
    return scene;
};
