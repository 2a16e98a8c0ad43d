// Runs in the page, after lab.js: text labels, and the same text on the browser's own canvas.

const BACKDROP = [0, 102, 102];

/** A lab on a plain backdrop. `text` adds a label at a point, and `settle` draws for as long as the kit asks. */
async function textLab(options) {
    const set = await lab(options);
    const { scene, engine, camera } = set;
    scene.clearColor.set(...BACKDROP.map((value) => value / 255), 1);
    camera.outputRenderTarget?.resize({ width: engine.getRenderWidth(true), height: engine.getRenderHeight(true) });
    // As Babylon's own screenshots do, it stands for the canvas, and so has the canvas's CSS pixels.
    if (camera.outputRenderTarget) camera.outputRenderTarget.name = "screenShot";
    const text = (settings, at = [0, 0, 0]) => {
        const label = new BillboardKit.TextLabelBehavior(settings);
        Object.assign(new BABYLON.TransformNode("place", scene), { position: v(...at) }).addBehavior(label);
        return label;
    };
    const settle = async () => {
        do await set.loop(2);
        while (BillboardKit.NeedsFrame(scene));
        return set.readFrame();
    };
    return { ...set, text, settle };
}

/**
 * How a frame of 200 CSS pixels differs from a canvas with each label's one line in its rectangle.
 * @param isBoxed only those rectangles count
 * @returns the `worst` difference of a channel, and the number of pixels that are `inked`
 */
function errorAgainstCanvas({ bytes, width, height }, labels, isBoxed = false) {
    const ratio = height / 200;
    const whole = (length) => Math.round(length * ratio) / ratio;
    const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
    pen.scale(ratio, ratio);
    for (const { text, font, color, haloColor, haloWidth, background, inset, screenRect: rect } of labels) {
        Object.assign(pen, { font, fillStyle: background, strokeStyle: haloColor, lineWidth: 2 * haloWidth, lineJoin: "round" });
        if (background) pen.fillRect(rect.x, rect.y, whole(rect.width), whole(rect.height));
        const border = background ? inset : haloWidth;
        const start = [rect.x + whole(border), rect.y + whole(border + Math.round(pen.measureText("x").fontBoundingBoxAscent))];
        pen.strokeText(text, ...start);
        Object.assign(pen, { fillStyle: color }).fillText(text, ...start);
    }
    const { data } = pen.getImageData(0, 0, width, height);
    let [worst, inked] = [0, 0];
    for (let at = 0; at < data.length; at += 4) {
        const alpha = data[at + 3] / 255;
        if (alpha > 0) inked++;
        if (isBoxed && alpha < 1) continue;
        const drawn = 4 * ((height - 1 - Math.floor(at / 4 / width)) * width + ((at / 4) % width));
        for (let channel = 0; channel < 3; channel++)
            worst = Math.max(
                worst,
                Math.abs(data[at + channel] * alpha + BACKDROP[channel] * (1 - alpha) - bytes[drawn + channel])
            );
    }
    return { worst, inked };
}

/** Both eyes, side by side, after a few frames of a session. */
async function frameInHeadset(scene) {
    const engine = scene.getEngine();
    let picture;
    for (let frame = 0; frame < 6; frame++) {
        picture = await new Promise((resolve) =>
            scene.onAfterRenderObservable.addOnce(() => {
                const { drawingBufferWidth: width, drawingBufferHeight: height } = engine._gl;
                resolve(engine.readPixels(0, 0, width, height).then((bytes) => new Picture(bytes, width, height)));
            })
        );
    }
    return picture;
}

/** A font for `TextRenderer` in which "a" is a solid square, and "b" a blank of that size. It needs the addons. */
function solidFont(scene) {
    const atlas = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
    for (let x = 0; x < 8; x++)
        Object.assign(atlas.getContext("2d"), { fillStyle: `rgb(${Array(3).fill(255 - 8 * x)})` }).fillRect(x, 0, 1, 8);
    const glyph = (char, size) => ({
        id: char.charCodeAt(0),
        char,
        x: 0,
        y: 0,
        width: size,
        height: size,
        xoffset: 0,
        yoffset: 0,
        xadvance: 8,
        page: 0,
    });
    const definition = {
        pages: ["atlas"],
        chars: [glyph("a", 8), glyph("b", 0)],
        kernings: [],
        info: { size: 8 },
        common: { lineHeight: 8, base: 8, scaleW: 8, scaleH: 8 },
        distanceField: { fieldType: "msdf", distanceRange: 4 },
    };
    return new globalThis.ADDONS.FontAsset(JSON.stringify(definition), atlas.toDataURL(), scene);
}

Object.assign(globalThis, { textLab, errorAgainstCanvas, frameInHeadset, solidFont });
