// Runs in the page: sheets and scenes for the sprite tests.
globalThis.spriteLab = (() => {
    /** From `[name, base64]`. */
    const filesOf = (list) => list.map(([name, base64]) => new File([BABYLON.StringTools.DecodeBase64ToBinary(base64)], name));

    /** A PNG of rectangles `[colour, x, y, width, height]`. */
    async function painted(name, width, height, ...rectangles) {
        const pen = new OffscreenCanvas(width, height).getContext("2d");
        for (const [fillStyle, ...place] of rectangles) Object.assign(pen, { fillStyle }).fillRect(...place);
        return new File([await pen.canvas.convertToBlob()], name);
    }

    /**
     * A character 16 pixels square. It is red from the front, blue from the back, and green from its right, where it is half as
     * wide and stands right of its pivot. Its second step is yellow from every side.
     */
    async function character(scene, options) {
        const sides = { front: ["#f00", 0, 0, 16, 16], back: ["#00f", 0, 0, 16, 16], right: ["#0f0", 8, 0, 8, 16] };
        const files = Object.entries(sides).flatMap(([side, body]) => [
            painted(`walk_${side}_0.png`, 16, 16, body),
            painted(`walk_${side}_1.png`, 16, 16, ["#ff0", ...body.slice(1)]),
        ]);
        return BillboardKit.LoadSpriteSheetAsync(await Promise.all(files), scene, { pixelArt: true, ...options });
    }

    /** A paused sprite that needs no light, and faces the lab's camera. */
    function unlit(sheet, options, at = [0, 0, 0]) {
        const mesh = BillboardKit.CreateSprite("sprite", { sheet, height: 2, speed: 0, ...options });
        Object.assign(mesh.material, { disableLighting: true, emissiveColor: BABYLON.Color3.White() });
        mesh.position.set(...at);
        mesh.rotation.y = Math.PI;
        return mesh;
    }

    /** Has the camera see this many pixels a unit, with no perspective. */
    function flatten({ camera, engine }, pixels) {
        const [across, up] = [engine.getRenderWidth() / 2 / pixels, engine.getRenderHeight() / 2 / pixels];
        Object.assign(camera, { mode: 1, orthoLeft: -across, orthoRight: across, orthoBottom: -up, orthoTop: up });
    }

    function countDraws({ engine, drawFrame }) {
        const before = engine._drawCalls.current;
        drawFrame();
        return engine._drawCalls.current - before;
    }

    return { filesOf, painted, character, unlit, flatten, countDraws };
})();
