// Runs in the page: the steps of the online Playground's Run button. They are those of `tools/monaco/run/runner.ts` and
// `components/rendererComponent.tsx`, in `packages/tools/playground/src` of Babylon's repository.
const canvas = document.querySelector("canvas");
let runCount = 0;

/** Makes the text a module under a name that is new for each run, in an import map for es-module-shims. */
async function importEntry(text) {
    const name = `__pg__/index.js?v=${runCount++}`;
    const url = URL.createObjectURL(new Blob([text.normalize("NFKC")], { type: "text/javascript" }));
    document.querySelector("script[type=importmap-shim]")?.remove();
    const textContent = JSON.stringify({ imports: { [name]: url } });
    document.head.append(Object.assign(document.createElement("script"), { type: "importmap-shim", textContent }));
    if (!window.importShim) await BABYLON.Tools.LoadScriptAsync("/node_modules/es-module-shims/dist/es-module-shims.js");
    return window.importShim(name);
}

/** The site also has the globals `engine` and `canvas`. They are left out here, so a snippet must use its parameters. */
window.runSnippet = async (text, framesASecond) => {
    for (const old of [...BABYLON.EngineStore.Instances]) old.dispose();
    const entry = await importEntry(text);
    const engine = new BABYLON.Engine(canvas, true, { preserveDrawingBuffer: true, stencil: true });
    const createScene = entry.default?.CreateScene ?? entry.Playground?.CreateScene ?? entry.createScene ?? entry.default;
    if (typeof createScene !== "function") throw new Error("No createScene export");
    const scene = await createScene(engine, canvas);
    window.scene = scene;
    engine.maxFPS = framesASecond;
    engine.runRenderLoop(() => {
        if (canvas.width !== canvas.clientWidth || canvas.height !== canvas.clientHeight) engine.resize();
        scene.render();
    });
};
