// Measures impostors in Chromium: their pictures and their frames, beside meshes and simpler stand-ins. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { median, printTable } from "./report.js";

/** In the page: agreement with the mesh, of the kit and of pictures of the mesh that are lit as they were when taken. */
async function looks(model) {
    const set = await litLab();
    const root = MODELS[model](set.scene, "standard");
    const behavior = new BillboardKit.ImpostorBehavior({ distance: 0 });
    root.addBehavior(behavior);
    const start = performance.now();
    await behavior.whenReadyAsync();
    const atlas = behavior.activeAtlas;
    const bake = {
        model,
        "bake s": ((performance.now() - start) / 1000).toFixed(1),
        "textures MB": (atlas.textureBytes / 1e6).toFixed(0),
        "file MB": ((await atlas.toBlobAsync()).size / 1e6).toFixed(1),
    };
    const distance = set.switchDistance(behavior);
    await set.both(behavior, set.loop);
    const firstSun = set.sun.direction;

    // The directions of the default atlas's views.
    const grid = Array.from({ length: 144 }, (_, index) => {
        const [x, y] = [index % 12, Math.floor(index / 12)].map((cell) => cell / 5.5 - 1);
        return v((x + y) / 2, 1 - Math.max(Math.abs(x), Math.abs(y)), (x - y) / 2).normalize();
    });
    const nearest = ({ turn, rise }) => {
        const toward = v(Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise));
        const best = grid.reduce((a, b) => (a.dot(toward) > b.dot(toward) ? a : b));
        return { turn: Math.atan2(best.x, best.z), rise: Math.asin(best.y) };
    };
    const draw = (enabled, { turn, rise }, sun, shrink = 1, aside = 0) => {
        behavior.enabled = enabled;
        set.orbit(turn, rise, distance * shrink, v(aside, 1 + aside, 0));
        set.sun.direction = sun;
        return behavior.whenReadyAsync().then(set.frame);
    };
    // The nearest view is given the right light, as if it had normals. The card keeps the light that it was taken in.
    const techniques = {
        mesh: (view, sun, ...rest) => draw(false, view, sun, ...rest),
        kit: (view, sun, ...rest) => draw(true, view, sun, ...rest),
        "nearest view": (view, sun, ...rest) => draw(false, nearest(view), sun, ...rest),
        "flat card": (_view, _sun, ...rest) => draw(false, { turn: 0, rise: 0 }, firstSun, ...rest),
    };
    const largestStep = async (technique) => {
        const pictures = [];
        for (let frame = 0; frame <= 60; frame++)
            pictures.push(await technique({ turn: frame / 40, rise: 0.3 + frame / 150 }, firstSun));
        return Math.max(...pictures.slice(1).map((picture, index) => stepBetween(picture, pictures[index])));
    };
    const [rows, meshStep] = [[], await largestStep(techniques.mesh)];
    for (const [technique, picture] of Object.entries(techniques).slice(1)) {
        const [near, far] = [[], []];
        for (const view of randomViews(24)) {
            near.push(agreement(await techniques.mesh(view, view.sun), await picture(view, view.sun)));
            // The mesh is no measure at that size, where the rasteriser loses its leaves.
            const small = await picture(view, view.sun, 16, view.turn);
            far.push({ coverage: (256 * agreement(small, small).pixels) / near.at(-1).pixels });
        }
        rows.push({
            model,
            technique,
            overlap: meanOf(near, "overlap").toFixed(3),
            "colour %": (100 * meanOf(near, "colour")).toFixed(1),
            coverage: meanOf(near, "coverage").toFixed(2),
            "at 1/16": meanOf(far, "coverage").toFixed(2),
            step: ((await largestStep(picture)) / meshStep).toFixed(2),
        });
    }
    return { rows, bake };
}

/** In the page: a forest at one density, with a camera that walks through it. */
async function forest({ count, technique, isThin, rasterises, height }) {
    const set = await litLab({ width: (height * 16) / 9, height });
    const { scene, camera, engine } = set;
    Object.assign(camera, { fov: 0.8, maxZ: 0 });
    const tree = BABYLON.Mesh.MergeMeshes(MODELS.tree(scene, "standard").getChildMeshes(), true, true, undefined, false, true);
    // As most games do, it keeps the meshes for as long as the kit would, and then shows one card.
    if (technique === "addLODLevel") {
        const card = Object.assign(BABYLON.MeshBuilder.CreatePlane("card", { size: 2 }, scene), {
            material: tree.material.subMaterials[1],
            billboardMode: 2,
        });
        tree.addLODLevel(7, card);
    }
    if (technique === "kit") {
        const atlas = (globalThis.atlas ??= await BillboardKit.BakeImpostorAsync(tree));
        await tree.addBehavior(new BillboardKit.ImpostorBehavior({ atlas })).behaviors[0].whenReadyAsync();
    }
    const [side, random] = [Math.ceil(Math.sqrt(count)), seeded(9)];
    const matrices = new Float32Array(isThin ? 16 * count : 0);
    for (let index = 0; index < count; index++) {
        const position = v(
            (index % side) - side / 2 + random() * 0.6,
            0,
            Math.floor(index / side) - side / 2 + random() * 0.6
        ).scale(3);
        if (isThin)
            BABYLON.Matrix.RotationY(index)
                .setTranslation(position)
                .copyToArray(matrices, 16 * index);
        else Object.assign(index === 0 ? tree : tree.createInstance("tree"), { position, rotation: v(0, index, 0) });
    }
    if (isThin) tree.thinInstanceSetBuffer("matrix", matrices);

    const gl = engine._gl;
    let [bytes, draws, isDrawing] = [0, 0, false];
    const watch = (name, note) =>
        (gl[name] = (...args) => note(...args) && WebGL2RenderingContext.prototype[name].apply(gl, args));
    watch(
        "bufferSubData",
        (_target, _offset, data, _from, length) => (bytes += length ? length * data.BYTES_PER_ELEMENT : data.byteLength) >= 0
    );
    for (const name of ["drawElements", "drawElementsInstanced"]) watch(name, () => ++draws && isDrawing);
    const walk = (frame) => {
        camera.position.set(1, 2.6, frame * 0.02 - 60);
        camera.setTarget(v(1, 1.5, frame * 0.02 - 50));
    };
    walk(0);
    await set.loop();
    const time = async (frames, each) => {
        const start = performance.now();
        for (let frame = 0; frame < frames; frame++) (walk(frame), set.drawFrame(), await each?.());
        return (performance.now() - start) / frames;
    };
    const scripts = [];
    for (let round = 0; round < 9; round++) scripts.push(await time(isThin ? 200 : 15));
    [bytes, draws] = [0, 0];
    await time(1);
    const result = { scripts, bytes, draws, triangles: scene.getActiveIndices() / 3, frames: [] };
    isDrawing = true;
    for (let round = 0; rasterises && round < 3; round++) result.frames.push(await time(1, () => engine.readPixels(0, 0, 1, 1)));
    for (const name of ["bufferSubData", "drawElements", "drawElementsInstanced"]) delete gl[name];
    return result;
}

const browser = await startBrowser();
const page = await browser.open("/tests/browser/lab.html");
const pictures = [await page.evaluate(looks, "solid"), await page.evaluate(looks, "tree")];
printTable(
    "Against the mesh at the switching distance, means of 24 seeded views",
    pictures.flatMap(({ rows }) => rows)
);
printTable(
    "Bakes with the defaults",
    pictures.map(({ bake }) => bake)
);

const rows = [];
for (const [count, technique, isThin, height = 360] of [
    [2000, "meshes", false, 180],
    [2000, "kit", false, 180],
    [2000, "meshes"],
    [2000, "addLODLevel"],
    [2000, "kit"],
    [2000, "kit", true],
    [1e5, "meshes", true],
    [1e5, "kit", true],
    [1e6, "kit", true],
]) {
    const { scripts, frames, ...rest } = await page.evaluate(forest, {
        count,
        technique,
        isThin,
        height,
        rasterises: count === 2000,
    });
    rows.push({
        trees: `${count.toLocaleString("en")} ${isThin ? "thin" : "instances"}`,
        technique,
        height,
        "frame ms": median(frames)?.toFixed(0) ?? "",
        "script ms": median(scripts).toFixed(3),
        ...rest,
    });
}
printTable("Trees of 5,000 triangles in a 16:9 view, with a walking camera", rows);
await browser.close();
