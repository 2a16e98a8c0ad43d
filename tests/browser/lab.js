// Runs in the page: small scenes on Babylon's UMD build, and measurements of their pixels.
BABYLON.Logger.LogLevels = BABYLON.Logger.WarningLogLevel | BABYLON.Logger.ErrorLogLevel;
BABYLON.SceneLoaderFlags.ShowLoadingScreen = false;

const v = (x, y, z) => new BABYLON.Vector3(x, y, z);
const loaded = {};
async function load(...paths) {
    for (const path of paths) await (loaded[path] ??= BABYLON.Tools.LoadScriptAsync(`/node_modules/${path}`));
}
const COLOURS = { red: [1, 0, 0], green: [0, 1, 0], blue: [0, 0, 1], yellow: [1, 1, 0], white: [1, 1, 1], black: [0, 0, 0] };

const seeded = (seed) => () => (seed = (seed * 16807) % 2147483647) / 2147483647;

/** Babylon fills the noise of its ambient occlusion from `Math.random`, so two scenes match only if that is seeded. */
function ambientOcclusion({ scene, camera }, settings) {
    const { random } = Math;
    Math.random = seeded(7);
    try {
        return Object.assign(new BABYLON.SSAO2RenderingPipeline("occlusion", scene, 1, [camera]), settings);
    } finally {
        Math.random = random;
    }
}

/** RGBA bytes, with rows from the bottom up as engines give them. */
class Picture {
    constructor(bytes, width, height) {
        Object.assign(this, { bytes, width, height });
    }

    /** `x` and `y` count right and up from the centre. */
    rgb(x = 0, y = 0) {
        const at = (Math.floor(this.height / 2 + y) * this.width + Math.floor(this.width / 2 + x)) * 4;
        return [...this.bytes.subarray(at, at + 3)];
    }

    /** The mean colour of 8×8 pixels, which a dithered fade shares with a blended one. */
    mean(x = 0, y = 0) {
        const pixels = Array.from({ length: 64 }, (_, at) => this.rgb(x - 4 + (at % 8), y - 4 + (at >> 3)));
        return [0, 1, 2].map((channel) => pixels.reduce((sum, pixel) => sum + pixel[channel] / 64, 0));
    }

    colour(x, y) {
        const lit = this.rgb(x, y).map((value) => Number(value > 127));
        return Object.keys(COLOURS).find((name) => COLOURS[name].join() === lit.join());
    }

    /** The extent and centre of a colour's pixels, within the columns from `left` to `right` (shares of the width). */
    box(colour, left = 0, right = 1) {
        const [xs, ys] = [new Set(), new Set()];
        const [red, green, blue] = COLOURS[colour].map(Boolean);
        for (let y = 0; y < this.height; y++) {
            for (let x = left * this.width; x < right * this.width; x++) {
                const at = (y * this.width + x) * 4;
                if (this.bytes[at] > 127 === red && this.bytes[at + 1] > 127 === green && this.bytes[at + 2] > 127 === blue)
                    [xs.add(x), ys.add(y)];
            }
        }
        const middle = (set, size) => (set.size ? (Math.min(...set) + Math.max(...set) + 1 - size) / 2 : 0);
        return { width: xs.size, height: ys.size, x: middle(xs, this.width), y: middle(ys, this.height) };
    }

    /** The numbers of pixels that are not black in either picture, and that differ clearly between them. */
    compare(other) {
        let [lit, different] = [0, 0];
        for (let at = 0; at < this.bytes.length; at += 4) {
            const [a, b] = [this, other].map(({ bytes }) => bytes.subarray(at, at + 3));
            if (a[0] + a[1] + a[2] + b[0] + b[1] + b[2] > 0) lit++;
            if (a.some((value, channel) => Math.abs(value - b[channel]) > 12)) different++;
        }
        return { lit, different };
    }
}

/** As on a real GPU, a program is not ready for a while after it is linked. SwiftShader compiles at once. */
function compileInParallel(gl) {
    const COMPLETION_STATUS_KHR = 0x91b1;
    const { getExtension, linkProgram, getProgramParameter } = WebGL2RenderingContext.prototype;
    const readyAt = new WeakMap();
    gl.compileTime = 40;
    gl.getExtension = (name) =>
        name === "KHR_parallel_shader_compile" ? { COMPLETION_STATUS_KHR } : getExtension.call(gl, name);
    gl.linkProgram = (program) => (readyAt.set(program, performance.now() + gl.compileTime), linkProgram.call(gl, program));
    gl.getProgramParameter = (program, name) =>
        name === COMPLETION_STATUS_KHR ? performance.now() > readyAt.get(program) : getProgramParameter.call(gl, program, name);
}

let current;

/** A black scene, 200 pixels square unless told, with a camera at (0, 0, -10) that sees 20 pixels a unit at the origin. */
async function lab({
    webgpu = false,
    rightHanded = false,
    width = 200,
    height = 200,
    largeWorld = false,
    parallel = false,
} = {}) {
    const setUp = JSON.stringify([webgpu, width, height, largeWorld, parallel]);
    current?.engine.scenes.slice().forEach((scene) => scene.dispose());
    if (current?.setUp !== setUp) {
        current?.engine.dispose();
        current?.canvas.remove();
        const canvas = document.body.appendChild(document.createElement("canvas"));
        canvas.style = `width: ${width}px; height: ${height}px`;
        const options = { antialias: false, stencil: true, adaptToDeviceRatio: true, useLargeWorldRendering: largeWorld };
        if (parallel) compileInParallel(canvas.getContext("webgl2", options));
        const engine = webgpu
            ? await BABYLON.WebGPUEngine.CreateAsync(canvas, options)
            : new BABYLON.Engine(canvas, false, options, true);
        if (engine.isWebGPU !== webgpu || (!webgpu && engine.webGLVersion !== 2))
            throw new Error("The browser gave another kind of engine.");
        current = { setUp, canvas, engine };
    }
    const { canvas, engine } = current;
    const scene = new BABYLON.Scene(engine);
    scene.useRightHandedSystem = rightHanded;
    scene.clearColor.set(0, 0, 0, 1);

    const addCamera = (position, target = [0, 0, 0]) => {
        const camera = new BABYLON.FreeCamera("camera", v(...position), scene);
        camera.fov = 2 * Math.atan(0.5);
        camera.setTarget(v(...target));
        return camera;
    };
    const camera = addCamera([0, 0, -10]);
    // A WebGPU canvas cannot be read back here.
    if (webgpu) camera.outputRenderTarget = new BABYLON.RenderTargetTexture("output", { width, height }, scene);

    const flat = (colour) =>
        Object.assign(new BABYLON.StandardMaterial(colour, scene), {
            disableLighting: true,
            emissiveColor: new BABYLON.Color3(...COLOURS[colour]),
        });

    /** Red, green at the top and blue, yellow at the bottom, so that any flip or roll shows. */
    const quadrants = () => {
        const texture = new BABYLON.DynamicTexture("quadrants", 64, scene, false);
        const pen = texture.getContext();
        ["#f00", "#0f0", "#00f", "#ff0"].forEach((colour, index) =>
            Object.assign(pen, { fillStyle: colour }).fillRect((index % 2) * 32, (index >> 1) * 32, 32, 32)
        );
        texture.update();
        return texture;
    };

    /** A 2×2 plane, with a billboard unless `options` is null. */
    const plane = (colour, options = {}, at = [0, 0, 0], size = 2) => {
        const mesh = BABYLON.MeshBuilder.CreatePlane(colour, { size }, scene);
        mesh.material = colour === "quadrants" ? Object.assign(flat("white"), { diffuseTexture: quadrants() }) : flat(colour);
        mesh.position.set(...at);
        if (options) mesh.addBehavior(new BillboardKit.BillboardBehavior(options), true);
        return mesh;
    };

    const read = async (texture, face) =>
        new Picture(await texture.readPixels(face), texture.getRenderWidth(), texture.getRenderHeight());

    /** Draws until every shader is compiled, and gives the last frame. */
    const shoot = async (subject = scene) => {
        for (let frame = 0; frame < 3; frame++) {
            await subject.whenReadyAsync(true);
            engine.beginFrame();
            subject.render();
            engine.endFrame();
        }
        return readFrame();
    };

    const readFrame = async () =>
        webgpu
            ? read(camera.outputRenderTarget)
            : new Picture(await engine.readPixels(0, 0, canvas.width, canvas.height), canvas.width, canvas.height);

    const drawFrame = () => {
        engine.beginFrame();
        scene.render();
        engine.endFrame();
    };

    /** A plain render loop, which asks the scene nothing, until no shader has been compiling for a few frames. */
    const loop = async (quietFrames = 4) => {
        for (let [frame, quiet, known] = [0, 0, 0]; quiet < quietFrames; frame++) {
            if (frame > 2000) throw new Error("The shaders never finished compiling.");
            await new Promise((resolve) => setTimeout(resolve));
            drawFrame();
            // The kit asks the device whether each of its shaders is valid.
            if (webgpu) await engine._device.queue.onSubmittedWorkDone();
            const effects = Object.values(engine._compiledEffects);
            const isLoaded = !scene.isLoading && scene.textures.every((texture) => texture.isReady());
            quiet =
                isLoaded &&
                effects.length === known &&
                effects.every((effect) => effect.isReady() || effect.allFallbacksProcessed())
                    ? quiet + 1
                    : 0;
            known = effects.length;
        }
        return readFrame();
    };

    const view = (position, target = [0, 0, 0]) => {
        camera.position.set(...position);
        camera.setTarget(v(...target));
        return shoot();
    };

    return { canvas, engine, scene, camera, addCamera, flat, quadrants, plane, read, shoot, loop, drawFrame, readFrame, view };
}
