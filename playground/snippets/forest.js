// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.3, 55, BABYLON.Vector3.Zero(), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", BABYLON.Vector3.Up(), scene);
    scene.clearColor.set(0.75, 0.87, 0.95, 1);
    const ground = BABYLON.MeshBuilder.CreateGround("ground", { width: 400, height: 400 }, scene);
    ground.material = new BABYLON.StandardMaterial("soil", scene);
    ground.material.diffuseColor.set(0.85, 0.78, 0.55);

    // A triangle that stands on the origin will do for a tree.
    const tree = BABYLON.MeshBuilder.CreateDisc("tree", { tessellation: 3 }, scene);
    tree.bakeTransformIntoVertices(BABYLON.Matrix.RotationZ(Math.PI / 2).multiply(BABYLON.Matrix.Translation(0, 0.25, 0)));
    tree.material = new BABYLON.StandardMaterial("needles", scene);

    // Each thin instance turns on its own, in the vertex shader.
    const count = 5000;
    const [matrices, colours] = [new Float32Array(count * 16), new Float32Array(count * 4)];
    for (let index = 0; index < count; index++) {
        const [angle, distance] = [index * 2.4, 2.4 * Math.sqrt(index)];
        const matrix = BABYLON.Matrix.Scaling(3, 5 + Math.random() * 3, 3);
        matrix
            .setTranslationFromFloats(Math.cos(angle) * distance, 0, Math.sin(angle) * distance)
            .copyToArray(matrices, index * 16);
        colours.set([0.2, 0.5 + Math.random() * 0.8, 0.4, 1], index * 4);
    }
    tree.thinInstanceSetBuffer("matrix", matrices);
    tree.thinInstanceSetBuffer("color", colours, 4);
    tree.addBehavior(new BillboardKit.BillboardBehavior({ mode: "cylindrical" }));
    return scene;
}
