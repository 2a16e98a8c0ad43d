// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

var createScene = async function () {
    await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -0.6, 1.2, 6, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", BABYLON.Vector3.Up(), scene);
    BABYLON.MeshBuilder.CreatePlane("select me", { size: 2 }, scene);

    // Select the plane under Nodes, and use the Billboard section of its properties.
    if (!globalThis.INSPECTOR) await BABYLON.Tools.LoadBabylonScriptAsync(BABYLON.DebugLayer.InspectorURL);
    INSPECTOR.ShowInspector(scene, { serviceDefinitions: [BillboardKit.BillboardServiceDefinition] });
    return scene;
};
