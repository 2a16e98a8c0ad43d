// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.2, 12, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", new BABYLON.Vector3(0.4, 1, -0.3), scene);

    ["North", "East", "South", "West"].forEach((name, index) => {
        const box = BABYLON.MeshBuilder.CreateBox(name, { size: 1.5 }, scene);
        box.position.set(Math.sin((index * Math.PI) / 2) * 3, 0, Math.cos((index * Math.PI) / 2) * 3);

        const label = BABYLON.MeshBuilder.CreatePlane(`${name} label`, { width: 3, height: 1 }, scene);
        const text = BABYLON.GUI.Button.CreateSimpleButton(name, name);
        Object.assign(text, { background: "#2563d9", color: "white", fontSize: 40, cornerRadius: 16 });
        BABYLON.GUI.AdvancedDynamicTexture.CreateForMesh(label, 192, 64).addControl(text);
        label.parent = box;

        // 96 by 32 pixels at any distance, 40 pixels above the box, and over everything.
        const screenOffset = new BABYLON.Vector2(0, 40);
        label.addBehavior(
            new BillboardKit.BillboardBehavior({
                facing: "viewPlane",
                sizing: "pixels",
                pixelsPerUnit: 32,
                screenOffset,
                overlay: true,
            })
        );
    });
    return scene;
}
