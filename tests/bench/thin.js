// Times frames of thin instances and their peers in Chromium. Run by index.js. BENCH_GPU=1 lets it use a real GPU.
import { startBrowser } from "../support/chromium.js";
import { against, compareRevisions } from "./against.js";
import { median, printTable } from "./report.js";

/** In the page: builds a scene for each technique, and draws them in turn. */
async function measure({ count, names, rounds, scriptOnly }) {
    const { engine } = await lab({ width: 512, height: 512 });
    const gl = engine._gl;
    const side = Math.ceil(Math.sqrt(count));
    const placeOf = (index) => v((index % side) - side / 2, 0, Math.floor(index / side) - side / 2);

    let [uploaded, drawCalls, rasterises] = [0, 0, false];
    const watch = (name, note) => {
        gl[name] = (...args) => note(...args) && WebGL2RenderingContext.prototype[name].apply(gl, args);
    };
    watch(
        "bufferSubData",
        (target, offset, data, from, length) => (uploaded += length ? length * data.BYTES_PER_ELEMENT : data.byteLength) >= 0
    );
    for (const name of ["drawElements", "drawElementsInstanced", "drawArrays", "drawArraysInstanced"])
        watch(name, () => ++drawCalls && rasterises);

    const plane = (scene) => BABYLON.MeshBuilder.CreatePlane("plane", {}, scene);
    const thin = (scene, options, material) => {
        const matrices = new Float32Array(count * 16);
        for (let index = 0; index < count; index++)
            BABYLON.Matrix.Identity()
                .setTranslation(placeOf(index))
                .copyToArray(matrices, index * 16);
        const mesh = Object.assign(plane(scene), { material: material ?? new BABYLON.StandardMaterial("plain", scene) });
        // Planes that do not turn would otherwise be culled from behind, and have nothing to draw.
        mesh.material.backFaceCulling = false;
        mesh.thinInstanceSetBuffer("matrix", matrices);
        if (options) mesh.addBehavior(new BillboardKit.BillboardBehavior(options), true);
        return mesh;
    };
    const withShadows = (Generator, options) => (scene) => {
        const mesh = thin(scene, options);
        new Generator(256, new BABYLON.DirectionalLight("sun", v(1, -1, 0), scene)).addShadowCaster(mesh);
        // The sun moves, so that nothing can be kept from the last frame.
        return () => void (scene.lights[1].direction.z += 1e-4);
    };
    // A shader that reads its matrices outside main cannot take the pose, which leaves the CPU.
    const vertexSource =
        "attribute vec3 position;\n#include<instancesDeclaration>\nuniform mat4 viewProjection;\nmat4 place() {\n#include<instancesVertex>\nreturn finalWorld; }\nvoid main() { gl_Position = viewProjection * place() * vec4(position, 1.); }";
    const shaderMaterial = (scene) =>
        new BABYLON.ShaderMaterial(
            "own",
            scene,
            { vertexSource, fragmentSource: "void main() { gl_FragColor = vec4(1.); }" },
            { attributes: ["position"], uniforms: ["world", "viewProjection"] }
        );

    const builders = {
        "static thin instances": (scene) => void thin(scene),
        "kit, shader": (scene) => void thin(scene, {}),
        "static, shadows": withShadows(BABYLON.ShadowGenerator),
        "kit, shadows": withShadows(BABYLON.ShadowGenerator, {}),
        "kit, cascaded shadows": withShadows(BABYLON.CascadedShadowGenerator, {}),
        "kit, depth pass": (scene) => void (thin(scene, {}), scene.enableDepthRenderer()),
        "kit, OpenPBR": (scene) => void thin(scene, {}, new BABYLON.OpenPBRMaterial("open", scene)),
        "kit, CPU": (scene) => void thin(scene, {}, shaderMaterial(scene)),
        "kit, CPU with halfLife": (scene) => void thin(scene, { halfLife: 0.1 }),
        SolidParticleSystem(scene) {
            const [system, model] = [new BABYLON.SolidParticleSystem("particles", scene), plane(scene)];
            system.addShape(model, count);
            system.buildMesh().alwaysSelectAsActiveMesh = true;
            model.dispose();
            system.particles.forEach((particle, index) => particle.position.copyFrom(placeOf(index)));
            Object.assign(system, { billboard: true, computeParticleColor: false, computeParticleTexture: false });
            return () => system.setParticles();
        },
        SpriteManager(scene) {
            const manager = new BABYLON.SpriteManager("sprites", "", count, 1, scene);
            manager.texture = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([255, 255, 255, 255]), 1, 1, scene);
            for (let index = 0; index < count; index++) new BABYLON.Sprite("sprite", manager).position = placeOf(index);
        },
        "billboardMode instances"(scene) {
            const source = Object.assign(plane(scene), { isVisible: false });
            for (let index = 0; index < count; index++)
                Object.assign(source.createInstance("instance"), { position: placeOf(index), billboardMode: 7 });
        },
    };

    const runs = [];
    for (const name of names) {
        const scene = new BABYLON.Scene(engine);
        const camera = Object.assign(new BABYLON.FreeCamera("camera", v(0, 0, 0), scene), { maxZ: side * 10 });
        new BABYLON.HemisphericLight("light", v(0, 1, -1), scene);
        const step = builders[name](scene);
        await scene.whenReadyAsync(true);
        runs.push({ name, scene, camera, step, script: [], whole: [], stepping: [] });
    }

    let frame = 0;
    const drawFrame = (run) => {
        // The camera sways in front of the planes, so that static ones cover as many pixels as those that turn.
        run.camera.position.set(Math.sin(++frame / 50) * side * 0.1, side / 2, -side * 2);
        run.camera.setTarget(v(0, 0, 0));
        [uploaded, drawCalls] = [0, 0];
        engine.beginFrame();
        const start = performance.now();
        run.step?.();
        const stepped = performance.now();
        run.scene.render();
        const scripted = performance.now();
        // Reading a pixel waits for the drawing to end.
        if (rasterises || uploaded > 1000) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        const end = performance.now();
        engine.endFrame();
        Object.assign(run, { uploaded, drawCalls });
        return { stepping: stepped - start, script: scripted - start, whole: end - start };
    };
    const pause = () => new Promise((resolve) => setTimeout(resolve));

    // Script time, as an app that draws frame after frame has it: 300 ms of each in turn, with the draw calls held back.
    // A software rasteriser would otherwise take the cores and the caches for seconds between two frames.
    for (let round = -2; round < 5; round++) {
        for (const run of runs) {
            for (const until = performance.now() + 300; performance.now() < until;) {
                const { stepping, script } = drawFrame(run);
                if (round >= 0) [run.stepping.push(stepping), run.script.push(script)];
            }
            await pause();
        }
    }

    rasterises = true;
    for (let round = -1; round < rounds; round++) {
        for (const run of runs.filter(({ name }) => !scriptOnly.includes(name))) {
            const { whole } = drawFrame(run);
            if (round >= 0) run.whole.push(whole);
            await pause();
        }
    }
    return {
        renderer: engine.getGlInfo().renderer,
        runs: runs.map(({ name, script, whole, stepping, uploaded, drawCalls }) => ({
            name,
            script,
            whole,
            stepping,
            uploaded,
            drawCalls,
        })),
    };
}

const passes = ["static, shadows", "kit, shadows", "kit, cascaded shadows", "kit, depth pass", "kit, OpenPBR"];
const thinOnly = ["static thin instances", "kit, shader", ...passes];
const peers = ["SolidParticleSystem", "SpriteManager", "billboardMode instances"];
const everything = [...thinOnly, "kit, CPU", "kit, CPU with halfLife", ...peers];

const browser = await startBrowser({ software: !process.env.BENCH_GPU });
if (against) {
    const timeFrames = (name, count) => async (page) =>
        (await page.evaluate(measure, { count, names: [name], rounds: 31, scriptOnly: [name] })).runs[0].script;
    await compareRevisions(browser, "Thin instances", {
        "100,000 in the shader": timeFrames("kit, shader", 100_000),
        "10,000 on the CPU": timeFrames("kit, CPU with halfLife", 10_000),
    });
}

const sizes = [
    [1_000, everything, 31],
    [100_000, everything, 5],
    [1_000_000, thinOnly, 3],
];
for (const [count, names, rounds] of sizes.filter(([count]) => !process.argv[2] || count === Number(process.argv[2]))) {
    const page = await browser.open("/tests/browser/lab.html");
    const { renderer, runs } = await page.evaluate(measure, { count, names, rounds, scriptOnly: passes });
    if (page.errors.length > 0) throw new Error(page.errors.join("\n"));
    await page.context().close();

    printTable(
        `${count.toLocaleString("en")} billboards on ${/SwiftShader/.test(renderer) ? "a software rasteriser (SwiftShader)" : renderer}; medians, of ${rounds} rounds for whole frames`,
        runs.map(({ name, script, whole, uploaded, drawCalls }) => ({
            technique: name,
            "script ms": median(script).toFixed(3),
            "whole frame ms": median(whole)?.toFixed(0) ?? "",
            "whole frame × static": median(whole.map((time, round) => time / runs[0].whole[round]))?.toFixed(2) ?? "",
            "bytes uploaded": uploaded,
            draws: drawCalls,
        }))
    );
    if (names !== everything) continue;
    const time = (name, part = "script") => median(runs.find((run) => run.name === name)[part]);
    console.log(
        `\nShader path: ${(Math.min(...peers.map((name) => time(name))) / time("kit, shader")).toFixed(0)}× less script time than the fastest peer.`
    );
    console.log(
        `With halfLife: ${(time("SolidParticleSystem") / time("kit, CPU with halfLife")).toFixed(1)}× as fast as SolidParticleSystem.`
    );
    console.log(
        `CPU path: its frame's script is ${(time("SolidParticleSystem", "stepping") / time("kit, CPU")).toFixed(1)}× as fast as setParticles alone.`
    );
}
await browser.close();
