import { Engine, Scene } from "@babylonjs/core";
import * as kit from "babylonjs-billboard-kit";
import { Examples } from "./app/catalogue.js";
import { CopyShownFile, ShowProgram } from "./app/code.js";
import { DescribeExport, ExportScene, SaveScene } from "./app/files/save.js";
import { InspectorPanel } from "./app/inspector.js";
import { MessageOf, Run } from "./app/jobs.js";
import { Download, Element, OnFilesDropped, SetPressed, ShowStatus } from "./app/page.js";
import { RenderLoop } from "./app/renderLoop.js";
import { MainFileOf, ShowingOfExample, ShowingOfFiles, type Showing } from "./app/showing.js";
import { UnsavedWork } from "./app/unsavedWork.js";
import "./index.html";
import "./style.css";

const NO_CODE = "No file holds the scene's code, so it opens standing still, without its controls.";

const canvas = Element<HTMLCanvasElement>("canvas");
const engine = new Engine(canvas, true, { stencil: true }, true);
const loop = new RenderLoop(engine);
const work = new UnsavedWork(save);
const inspector = new InspectorPanel(() => work.set(true), arrangeInspector);

/** Also `window.playground`, for the browser's console. */
const state = { kit, engine, scene: null as Scene | null, name: "", page: null as string | null };
Object.assign(window, { playground: state });
let wantsInspector = false;

async function show({ scene, name, caption, page, program }: Showing): Promise<void> {
    await ShowProgram(program);
    await clear();
    Object.assign(state, { scene, name, page });
    // The Inspector has a button for this.
    scene.dispose = askToClear;
    // Disposing of a scene takes the canvas's listeners with it.
    scene.attachControl();
    scene.activeCamera?.attachControl();
    loop.show(scene);
    Element("caption").textContent = caption;
    kit.GetLabelLayout(scene).keepClear.push(Element("caption"), Element("notices"));
    markPage();
    if (wantsInspector) await inspector.open(scene);
}

async function clear(): Promise<void> {
    await inspector.close();
    const { scene } = state;
    Object.assign(state, { scene: null, name: "", page: null });
    loop.show(null);
    work.set(false);
    try {
        if (scene) Scene.prototype.dispose.call(scene);
    } catch (error) {
        // A scene that is broken must not keep the next one out.
        console.error(error);
    }
}

function askToClear(): void {
    Run("", "Could not dispose of the scene", async () => {
        if (!(await work.mayDiscard("the scene is disposed of"))) return;
        await clear();
        markPage();
        Element("caption").textContent = "The scene is disposed of. Choose another, or open a file.";
    });
}

/** Has the address and the list of scenes name what is shown. */
function markPage(): void {
    history.replaceState(null, "", state.page ? `#${state.page}` : location.pathname);
    for (const link of Element("scenes").querySelectorAll("a")) link.ariaCurrent = String(link.hash === `#${state.page}`);
    Element("scenes").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "center" });
}

function showExample(hash: string): void {
    const example = Examples.find(({ id }) => hash === `#${id}`) ?? Examples[0];
    Run(`Loading ${example.title}…`, `Could not build ${example.title}`, async () => {
        if (await work.mayDiscard(`opening ${example.title}`)) await show(await ShowingOfExample(example, engine));
        else markPage();
    });
}

function openFiles(files: File[]): void {
    if (files.length === 0) return;
    const { name } = MainFileOf(files);
    const doing = `Opening ${name}…`;
    Run(doing, `Could not open ${name}`, async () => {
        // The question comes second, because a file that does not open discards nothing.
        const showing = await ShowingOfFiles(files, engine, state.page, (share) => ShowStatus(doing, "info", share));
        try {
            if (!(await work.mayDiscard(`opening ${name}`))) return;
            await show(showing);
            return showing.notes?.join("\n");
        } finally {
            if (state.scene !== showing.scene) showing.scene.dispose();
        }
    });
}

/** Makes a file of the scene, and hands it to the browser. @returns what a file of an example lacks */
async function download(write: (scene: Scene) => Promise<Blob>, extension: string): Promise<string> {
    const { scene, name, page } = state;
    if (!scene) throw new Error("there is no scene.");
    Download(await loop.hold(() => write(scene)), `${name}.${extension}`);
    return page ? NO_CODE : "";
}

async function save(): Promise<string> {
    const note = await download(SaveScene, "babylon");
    work.set(false);
    return note;
}

async function exportGlb(): Promise<string> {
    const note = await download(ExportScene, "glb");
    return `${DescribeExport(state.scene as Scene)} ${note}`.trim();
}

function arrangeInspector(): void {
    Run("Loading the Inspector…", "Could not open the Inspector", () =>
        wantsInspector && state.scene ? inspector.open(state.scene) : inspector.close()
    );
}

const actions: Record<string, () => void> = {
    "toggle-inspector": () => {
        wantsInspector = !wantsInspector;
        SetPressed("toggle-inspector", wantsInspector);
        arrangeInspector();
    },
    "toggle-code": () => {
        Element("code").hidden = !Element("code").hidden;
        SetPressed("toggle-code", !Element("code").hidden);
    },
    copy: () => Run("", "Could not copy", CopyShownFile),
    open: () => Element("file").click(),
    save: () => Run("Saving…", "Could not save", save),
    export: () => Run("Exporting…", "Could not export", exportGlb),
    dismiss: () => ShowStatus(""),
};
for (const [id, action] of Object.entries(actions)) Element(id).addEventListener("click", action);

const picker = Element<HTMLInputElement>("file");
picker.addEventListener("change", () => {
    openFiles([...(picker.files ?? [])]);
    picker.value = "";
});
OnFilesDropped(openFiles);

for (const { id, title } of Examples) {
    const link = Object.assign(document.createElement("a"), { href: `#${id}`, textContent: title });
    // The link of the page that is shown changes no address, and starts its example anew.
    link.addEventListener("click", () => link.hash === location.hash && showExample(link.hash));
    Element("scenes").append(link);
}
addEventListener("hashchange", () => showExample(location.hash));
showExample(location.hash);

// An error outside a frame, as in a scene's answer to a click.
addEventListener("error", ({ error }) => error && ShowStatus(`Something went wrong: ${MessageOf(error)}`, "error"));
new ResizeObserver(() => engine.resize()).observe(canvas);
