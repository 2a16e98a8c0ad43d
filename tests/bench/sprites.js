// Times sprites in Chromium: thin instances beside SpriteManager, walking instances beside plain ones, and loading. Run by index.js.
import { startBrowser } from "../support/chromium.js";
import { against, compareRevisions } from "./against.js";
import { median, printTable } from "./report.js";

const only = new RegExp(process.argv[2] ?? "");

/** In the page. A sheet of 64-pixel frames, as Aseprite exports it, in which each eight are a side of a walk. */
async function defineSheet() {
    globalThis.sheetOf = async (count) => {
        const columns = Math.ceil(Math.sqrt(count));
        const pen = new OffscreenCanvas(64 * columns, 64 * Math.ceil(count / columns)).getContext("2d");
        const frames = Array.from({ length: count }, (_, index) => {
            const [x, y] = [64 * (index % columns), 64 * Math.floor(index / columns)];
            Object.assign(pen, { fillStyle: `hsl(${index * 7} 70% 50%)` }).beginPath();
            pen.ellipse(x + 32, y + 33, 14 + (index % 8), 30, 0, 0, 7);
            pen.fill();
            return { filename: `hero ${index}.aseprite`, frame: { x, y, w: 64, h: 64 }, duration: 100 };
        });
        const frameTags = Array.from({ length: Math.floor(count / 8) }, (_, tag) => ({
            name: `walk${Math.floor(tag / 4) || ""} ${["down", "left", "up", "right"][tag % 4]}`,
            from: 8 * tag,
            to: 8 * tag + 7,
        }));
        return [
            new File([JSON.stringify({ frames, meta: { frameTags } })], "hero.json"),
            new File([await pen.canvas.convertToBlob()], "hero.png"),
        ];
    };
}

/** In the page. Gives `globalThis.frame`, which draws one and gives its script time, with the GPU's work waited for outside that. */
async function build({ technique, count, hasShadows, rasterises }) {
    const { scene, camera, engine, loop, drawFrame } = await lab({ width: 128, height: 128 });
    // A software rasteriser takes seconds over a large crowd, and the script of the next frame then runs cold.
    if (!rasterises)
        for (const name of ["drawElements", "drawElementsInstanced", "drawArraysInstanced"]) engine._gl[name] = () => {};
    const files = await globalThis.sheetOf(32);
    const side = Math.ceil(Math.sqrt(count));
    const placeOf = (index) => v(2 * (index % side) - side, 0, 2 * Math.floor(index / side) - side);
    const sun = new BABYLON.DirectionalLight("sun", v(1, -1, 1), scene);
    const random = seeded(5);
    const hero = async () =>
        BillboardKit.CreateSprite("hero", { sheet: await BillboardKit.LoadSpriteSheetAsync(files, scene), clip: "walk" });
    const crowdOf = (source) => {
        const crowd = Array.from({ length: count }, (_, index) =>
            Object.assign(source.createInstance("walker"), { position: placeOf(index) })
        );
        source.isVisible = false;
        return () => {
            for (let index = 0; index < count; index++) {
                const { position, rotation } = crowd[index];
                rotation.y = index + frames / 100;
                position.x += 0.01 * Math.sin(rotation.y);
                position.z += 0.01 * Math.cos(rotation.y);
            }
        };
    };
    const plain = async () => {
        const source = await hero();
        source.removeBehavior(BillboardKit.GetBillboard(source));
        return source;
    };
    const scatter = (mesh) => {
        const matrices = new Float32Array(16 * count);
        for (let index = 0; index < count; index++)
            BABYLON.Matrix.RotationY(index)
                .setTranslation(placeOf(index))
                .copyToArray(matrices, 16 * index);
        mesh.thinInstanceSetBuffer("matrix", matrices);
        if (hasShadows) new BABYLON.ShadowGenerator(128, sun).addShadowCaster(mesh);
        return mesh;
    };
    const techniques = {
        async "thin instances"() {
            const sprite = BillboardKit.GetBillboard(scatter(await hero()));
            for (let index = 0; index < count; index++) sprite.setThinInstanceClip(index, "walk", random());
        },
        async "thin instances, no behaviour"() {
            scatter(await plain());
        },
        SpriteManager() {
            const manager = new BABYLON.SpriteManager("crowd", URL.createObjectURL(files[1]), count, 64, scene);
            for (let index = 0; index < count; index++) {
                Object.assign(new BABYLON.Sprite("walker", manager), { position: placeOf(index) }).playAnimation(0, 7, true, 100);
            }
        },
        "walking sprites": async () => crowdOf(await hero()),
        async "walking sprites, each with a colour"() {
            const source = await hero();
            const move = crowdOf(source);
            for (const instance of source.instances)
                BillboardKit.GetBillboard(instance).color = new BABYLON.Color3(random(), random(), random());
            return move;
        },
        "walking, no behaviour": async () => crowdOf(await plain()),
        async "walking, billboardMode"() {
            const source = await plain();
            const move = crowdOf(source);
            for (const instance of source.instances) instance.billboardMode = 2;
            return move;
        },
    };
    let frames = 0;
    const move = await techniques[technique]();
    const orbit = () => {
        camera.position.set(Math.sin(frames / 50) * side * 4, side, Math.cos(frames / 50) * side * 4);
        camera.setTarget(v(0, 0, 0));
    };
    camera.maxZ = 8 * side;
    orbit();
    await loop(2);
    engine.getDeltaTime = () => 1000 / 60;
    globalThis.frame = async () => {
        frames++;
        orbit();
        const draws = engine._drawCalls.current;
        const start = performance.now();
        move?.();
        drawFrame();
        const time = performance.now() - start;
        // SpriteManager's uploads would otherwise pile up.
        if (rasterises || technique === "SpriteManager") await engine.readPixels(0, 0, 1, 1);
        return { time, whole: performance.now() - start, draws: engine._drawCalls.current - draws };
    };
}

/** In the page. An app draws one scene again and again, so the frames that refill the caches do not count. */
async function takeTurn(rasterises) {
    const frames = [];
    const until = performance.now() + (rasterises ? 0 : 300);
    while (frames.length < 3 || performance.now() < until) frames.push(await globalThis.frame());
    return frames.slice(2);
}

const browser = await startBrowser();
const openLab = async () => {
    const page = await browser.open("/tests/browser/lab.html");
    await page.evaluate(defineSheet);
    return page;
};

/** Each has a page of its own, and they take turns. The first is the yardstick. */
async function compare(title, { rounds, rasterises }, rows) {
    if (!only.test(title)) return;
    const runs = [];
    for (const [technique, count, hasShadows = false] of rows) {
        const page = await openLab();
        await page.evaluate(build, { technique, count, hasShadows, rasterises });
        runs.push({ page, label: technique + (hasShadows ? ", with shadows" : ""), count, frames: [] });
    }
    for (let round = -rounds / 2; round < rounds; round++) {
        for (const { page, frames } of runs) {
            const turn = await page.evaluate(takeTurn, rasterises);
            if (round >= 0) frames.push(...turn);
        }
    }
    const of = ({ frames }, key) => median(frames.map((frame) => frame[key]));
    const table = runs.map((run) => ({
        technique: run.label,
        sprites: run.count,
        "script ms": of(run, "time").toFixed(3),
        "× first": (of(run, "time") / of(runs[0], "time")).toFixed(3),
        "frame ms": rasterises ? of(run, "whole").toFixed(1) : "",
        draws: of(run, "draws"),
    }));
    printTable(`${title}; medians over ${rounds} turns`, table);
    for (const { page } of runs) await page.context().close();
}

if (against) {
    const timeFrames = (technique, count) => async (page) => {
        await page.evaluate(defineSheet);
        await page.evaluate(build, { technique, count, hasShadows: false, rasterises: false });
        const turns = [];
        for (let turn = 0; turn < 5; turn++) turns.push(await page.evaluate(takeTurn, false));
        return turns.slice(2).flatMap((frames) => frames.map(({ time }) => time));
    };
    await compareRevisions(browser, "Sprites", {
        "5,000 that walk": timeFrames("walking sprites", 5000),
        "100,000 thin instances": timeFrames("thin instances", 100_000),
    });
}

await compare("Thin instances, animated and directional", { rounds: 6, rasterises: false }, [
    ["SpriteManager", 100_000],
    ["thin instances, no behaviour", 100_000],
    ["thin instances", 100_000],
    ["thin instances", 100_000, true],
    ["thin instances", 1_000_000, true],
]);
await compare("Instances that walk", { rounds: 40, rasterises: true }, [
    ["walking, no behaviour", 5000],
    ["walking, no behaviour", 5000],
    ["walking, billboardMode", 5000],
    ["walking sprites", 5000],
    ["walking sprites, each with a colour", 5000],
]);

if (only.test("Loading")) {
    const page = await openLab();
    const table = [];
    for (const frames of [300, 3000]) {
        const { kit, plain, megabytes } = await page.evaluate(async (count) => {
            const { scene } = await lab();
            const files = await globalThis.sheetOf(count);
            const timeOf = async (load) => {
                const start = performance.now();
                (await load()).dispose();
                return performance.now() - start;
            };
            const result = { kit: [], plain: [] };
            for (let round = 0; round < 5; round++) {
                const url = URL.createObjectURL(files[1]);
                result.plain.push(
                    await timeOf(
                        () =>
                            new Promise((resolve) => {
                                const texture = new BABYLON.Texture(url, scene, { onLoad: () => resolve(texture) });
                            })
                    )
                );
                result.kit.push(
                    await timeOf(async () => {
                        const sheet = await BillboardKit.LoadSpriteSheetAsync(files, scene);
                        const { width, height } = sheet.texture.getSize();
                        result.megabytes = (4 * width * height) / 1e6;
                        return sheet;
                    })
                );
            }
            return result;
        }, frames);
        table.push({
            frames,
            "sheet ms": median(kit).toFixed(0),
            "its image as a Texture, ms": median(plain).toFixed(0),
            "atlas MB": megabytes.toFixed(1),
        });
    }
    printTable("Loading a sheet of 64-pixel frames from files; medians of 5", table);
}
await browser.close();
