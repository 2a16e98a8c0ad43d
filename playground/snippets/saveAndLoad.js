// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

var createScene = async function () {
    await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -0.6, 1.2, 6, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", BABYLON.Vector3.Up(), scene);

    // Saving needs no extra call.
    const sign = BABYLON.MeshBuilder.CreatePlane("sign", { size: 2 }, scene);
    sign.addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical", roll: 0.2 }));
    const saved = JSON.stringify(BABYLON.SceneSerializer.SerializeMesh(sign));
    sign.dispose();

    // Loading needs this one, before or after.
    BillboardKit.EnableBillboards(scene);
    await BABYLON.AppendSceneAsync(new File([saved], "sign.babylon"), scene);
    return scene;
};
