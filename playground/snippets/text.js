// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.3, 4, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", new BABYLON.Vector3(0.4, 1, -0.3), scene);
    const globe = BABYLON.MeshBuilder.CreateSphere("globe", { diameter: 2 }, scene);
    globe.material = new BABYLON.StandardMaterial("sea", scene);
    globe.material.diffuseColor.set(0.1, 0.3, 0.5);
    globe.material.specularColor.set(0, 0, 0);

    const worldOffset = BABYLON.Vector3.Up();
    const title = { text: "Earth 🌍", worldOffset, placements: ["top"], gap: 24, leader: true, priority: Infinity };
    globe.addBehavior(new BillboardKit.TextLabelBehavior(title));

    // Only the names that have room are painted, however many there are. Zoom in to see more.
    const items = Array.from({ length: 5000 }, (_, index) => {
        const height = 1 - (2 * index + 1) / 5000;
        const radius = Math.sqrt(1 - height ** 2);
        const position = new BABYLON.Vector3(radius * Math.cos(2.4 * index), height, radius * Math.sin(2.4 * index));
        return { text: `Place ${index}`, position, normal: position, priority: (index * 37) % 101 };
    });
    const places = new BillboardKit.LabelSetBehavior({ items, icon: "dot", iconSize: 8, occludedOpacity: 0 });
    globe.addBehavior(places);
    places.onPointerObservable.add(({ type, item }) => {
        item.color = type === "leave" ? undefined : "gold";
        places.updateItem(items.indexOf(item));
    });
    return scene;
}
