// Gives the manual's samples the names that they take for granted, runs the named pages, and prints what each logged.
import { FreeCamera, Logger, MeshBuilder, NullEngine, Scene, Vector3, type Mesh } from "@babylonjs/core";
import { files } from "./files.js";

declare const process: { argv: string[] };
declare global {
    const engine: NullEngine, scene: Scene, gltfUrl: string;
    const tree: Mesh, bolt: Mesh, label: Mesh, laser: Mesh, spark: Mesh, player: Mesh, ball: Mesh;
}

const gltf = { asset: { version: "2.0" }, scenes: [{ nodes: [0] }], nodes: [{ extensions: { KHR_billboard: {} } }] };
const logged: Record<string, unknown[]> = {};

// Node has no page to resolve the samples' addresses against.
const { fetch: fetchUrl } = globalThis;
globalThis.fetch = (url) => fetchUrl(Object.hasOwn(files, String(url)) ? files[String(url) as keyof typeof files] : url);

// The worker's sample only listens here. tests/browser/frameworks.test.js runs it in a worker.
globalThis.addEventListener = () => {};

for (const page of process.argv.slice(2)) {
    const engine = new NullEngine();
    engine.getCaps().instancedArrays = true;
    const scene = new Scene(engine);
    new FreeCamera("camera", new Vector3(3, 4, -10), scene);
    Object.assign(globalThis, { engine, scene, gltfUrl: `data:${JSON.stringify(gltf)}` });
    ["tree", "bolt", "label", "laser", "spark", "player", "ball"].forEach((name, index) => {
        const mesh = MeshBuilder.CreatePlane(name, {}, scene);
        mesh.position.x = index;
        Object.assign(globalThis, { [name]: mesh });
    });
    await scene.whenReadyAsync();

    logged[page] = [];
    Logger.Warn = Logger.Error = (message) => void logged[page].push(message);
    await import(`./${page}.js`);
    for (const each of engine.scenes) each.render();
    engine.dispose();
}
console.log(JSON.stringify(logged));
