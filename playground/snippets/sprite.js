// Paste into https://playground.babylonjs.com. `npm start` serves the kit at this address; see docs/playground.md.
const KIT_URL = "http://localhost:8080/umd/billboardKit.js";

var createScene = async function () {
    await BABYLON.Tools.LoadScriptAsync(KIT_URL);
    const scene = new BABYLON.Scene(engine);
    new BABYLON.ArcRotateCamera("camera", -1.2, 1.2, 7, new BABYLON.Vector3(0, 0.8, 0), scene).attachControl(canvas, true);
    new BABYLON.HemisphericLight("daylight", new BABYLON.Vector3(0.4, 1, -0.3), scene);

    // A grid with a row for each side, and a column for each step. Give the URL of your own sheet instead.
    const pen = new OffscreenCanvas(32, 48).getContext("2d");
    const dab = (fillStyle, ...rectangle) => Object.assign(pen, { fillStyle }).fillRect(...rectangle);
    [[6, 9], [10], []].forEach((eyes, row) => {
        for (const step of [0, 1]) {
            pen.setTransform(1, 0, 0, 1, 16 * step, 16 * row);
            dab("#3c6fff", 4, 2, 8, 10);
            dab("#223", 5 + 4 * step, 12, 2, 4);
            for (const x of eyes) dab("#fff", x, 4, 1, 3);
        }
    });
    const clips = { walk: { row: { front: 0, right: 1, back: 2 }, fps: 5 } };
    const sheet = await BillboardKit.LoadSpriteSheetAsync(await pen.canvas.convertToBlob(), scene, {
        grid: 16,
        pixelArt: true,
        clips,
    });

    const hero = BillboardKit.CreateSprite("hero", { sheet, height: 1.8, clip: "walk" }, scene);
    scene.onBeforeRenderObservable.add(() => hero.movePOV(0, 0, -0.02).rotatePOV(0, 0.01, 0));

    // Any mesh and material can show a sheet.
    const ghost = BABYLON.MeshBuilder.CreatePlane("ghost", { size: 1.2 }, scene);
    ghost.material = Object.assign(new BABYLON.StandardMaterial("ghost", scene), { diffuseTexture: sheet.texture, alpha: 0.6 });
    ghost.position.y = 2.4;
    ghost.addBehavior(new BillboardKit.SpriteBehavior({ sheet, speed: 0.4 }));
    return scene;
};
