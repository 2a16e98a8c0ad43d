// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.1, 20, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", new BABYLON.Vector3(0.4, 1, -0.3), scene);

    for (let index = 0; index < 30; index++) {
        const height = 1 + ((index * 7) % 5) / 2;
        const house = BABYLON.MeshBuilder.CreateBox("house", { height }, scene);
        house.position.set(((index % 6) - 2.5) * 2, height / 2, (Math.floor(index / 6) - 2) * 2);

        const tag = BABYLON.MeshBuilder.CreatePlane("tag", { width: 3, height: 1 }, scene);
        const text = BABYLON.GUI.Button.CreateSimpleButton("text", `No. ${index + 1}`);
        Object.assign(text, { background: "#2563d9", color: "white", fontSize: 40, cornerRadius: 16 });
        BABYLON.GUI.AdvancedDynamicTexture.CreateForMesh(tag, 192, 64).addControl(text);
        tag.parent = house;
        tag.position.y = height / 2;

        // Labels never overlap: each takes the first free place, and the taller house's comes first. Zoom in to see more.
        tag.addBehavior(
            new BillboardKit.LabelBehavior({ pixelsPerUnit: 24, priority: height, placements: ["top", "right", "left"] })
        );
    }
    return scene;
}
