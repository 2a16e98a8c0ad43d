// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

export async function createScene(engine, canvas) {
    if (!globalThis.BillboardKit) await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.1, 9, new BABYLON.Vector3(0, 0.8, 0), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", new BABYLON.Vector3(0.4, 1, -0.3), scene);

    // A grid with a row for each side, and a column for each step. Give the URL of your own sheet instead.
    const pen = new OffscreenCanvas(32, 48).getContext("2d");
    const dab = (fillStyle, ...rectangle) => Object.assign(pen, { fillStyle }).fillRect(...rectangle);
    [[6, 9], [10], []].forEach((eyes, row) => {
        for (const step of [0, 1]) {
            pen.setTransform(1, 0, 0, 1, 16 * step, 16 * row);
            dab("#7a4520", 4, 0, 8, 7); // hair
            if (row < 2) dab("#f4c79a", 5 + 3 * row, 2, 6 - row, 5); // face
            for (const x of eyes) dab("#223", x, 3, 1, 2);
            dab("#3c6fff", 4 + (row % 2), 7, 8 - 2 * (row % 2), 6); // coat
            dab("#dde", 5, 13, 2, 3 - step); // legs
            dab("#dde", 9, 13, 2, 2 + step);
        }
    });
    const clips = { walk: { row: { front: 0, right: 1, back: 2 }, fps: 5 } };
    const sheet = await BillboardKit.LoadSpriteSheetAsync(await pen.canvas.convertToBlob(), scene, {
        grid: 16,
        pixelArt: true,
        clips,
    });

    // The node's rotation is the character's heading. The card faces you, and shows the side that you would see.
    const hero = BillboardKit.CreateSprite("hero", { sheet, height: 1.8, clip: "walk" }, scene);
    const walkers = [hero, ...[1, 2, 3, 4, 5].map(() => hero.createInstance("walker"))];
    let walked = 0;
    scene.onBeforeRenderObservable.add(() => {
        walked += engine.getDeltaTime() / 2500;
        walkers.forEach((walker, index) => {
            const angle = walked + (index * Math.PI) / 3;
            walker.position.set(2.4 * Math.sin(angle), 0, 2.4 * Math.cos(angle));
            walker.rotation.y = angle + Math.PI / 2;
        });
    });
    BABYLON.MeshBuilder.CreateCylinder("floor", { diameter: 6.5, height: 0.01 }, scene).visibility = 0.2;
    return scene;
}
