import { ArcRotateCamera, Engine, type IDisposable, type Scene } from "@babylonjs/core";
import { GetLabelLayout } from "babylonjs-billboard-kit";
import { CreateExample, Examples, SourceOf, type Example } from "./catalogue.js";
import { ExportScene, OpenScene, SaveScene, WithWarnings } from "./files.js";
import { ShowCode } from "./code.js";
import "./index.html";
import { Download, Element, OnFilesDropped, SetPressed, ShowStatus } from "./page.js";
import propsSource from "./props.ts?raw";
import { IsSceneFile } from "./sceneFile.js";
import { compare } from "./scenes/impostor.js";
import { createScene as createTurntable } from "./scenes/sheet.js";
import "./style.css";

const MOST_WARNINGS_SHOWN = 4;
const SHEET_FILE = /\.(json|xml|png|webp|gif|jpe?g)$/i;

const canvas = Element<HTMLCanvasElement>("canvas");
const engine = new Engine(canvas, true, { stencil: true }, true);
/** Also `window.playground`, for the browser's console. */
const state = { engine, scene: null as Scene | null, name: "", source: "" };
Object.assign(window, { playground: state });

let inspector: IDisposable | null = null;
let wantsInspector = false;
let queue = Promise.resolve();

/** Runs one job at a time, with its progress, warnings or error in the status box. */
function run(doing: string, failure: string, job: () => Promise<unknown>): void {
    queue = queue.then(async () => {
        ShowStatus(doing, "info", NaN);
        try {
            const [, warnings] = await WithWarnings(job);
            const more =
                warnings.length > MOST_WARNINGS_SHOWN
                    ? [`…and ${warnings.length - MOST_WARNINGS_SHOWN} more in the console.`]
                    : [];
            ShowStatus([...warnings.slice(0, MOST_WARNINGS_SHOWN), ...more].join("\n"), "warning");
        } catch (error) {
            ShowStatus(`${failure}: ${(error as Error).message}`, "error");
        }
    });
}

async function show(scene: Scene, name: string, caption: string, example?: Example): Promise<void> {
    await setInspector(false);
    state.scene?.dispose();
    Object.assign(state, { scene, name, source: example ? await SourceOf(example) : "// This scene came from a file." });
    Element("caption").textContent = caption;
    GetLabelLayout(scene).keepClear.push(Element("caption"), Element("status"));
    for (const link of Element("scenes").querySelectorAll("a")) link.ariaCurrent = String(link.hash === `#${example?.id}`);
    Element("scenes").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "center" });
    showSource("scene");
    await setInspector(wantsInspector);
}

function showExample(): void {
    const example = Examples.find(({ id }) => location.hash === `#${id}`) ?? Examples[0];
    run(`Loading ${example.title}…`, `Could not build ${example.title}`, async () =>
        show(await CreateExample(example, engine), example.id, example.caption, example)
    );
}

function openFiles(files: File[]): void {
    if (files.length === 0) return;
    const { name } = files.find((file) => IsSceneFile(file.name)) ?? files[0];
    run(`Opening ${name}…`, `Could not open ${name}`, async () => {
        if (!IsSceneFile(name) && files.some((file) => SHEET_FILE.test(file.name))) {
            const example = Examples.find(({ id }) => id === "sheet");
            const scene = await createTurntable(engine, files);
            history.replaceState(null, "", "#sheet");
            return show(scene, "sheet", name, example);
        }
        const scene = await OpenScene(engine, files, (share) => ShowStatus(`Opening ${name}…`, "info", share));
        const model = scene.getMeshByName("__root__");
        if (state.name === "impostor" && model && scene.activeCamera instanceof ArcRotateCamera) {
            compare(scene, model);
            return show(
                scene,
                "impostor",
                name,
                Examples.find(({ id }) => id === "impostor")
            );
        }
        history.replaceState(null, "", location.pathname);
        await show(scene, name.replace(/\.[^.]*$/, ""), name);
    });
}

async function setInspector(open: boolean): Promise<void> {
    // Closing takes a moment, and the next Inspector must wait for it.
    await Promise.resolve(inspector?.dispose());
    inspector = null;
    if (!open || !state.scene) return;
    const [{ ShowInspector }, { BillboardServiceDefinition }] = await Promise.all([
        import("@babylonjs/inspector"),
        import("babylonjs-billboard-kit/inspector"),
    ]);
    inspector = ShowInspector(state.scene, {
        containerElement: Element("view"),
        serviceDefinitions: [BillboardServiceDefinition],
        layoutMode: "inline",
        themeMode: "dark",
        disableTeachingMoments: true,
    } as object);
}

function showSource(which: "scene" | "props"): void {
    ShowCode(Element("source"), which === "scene" ? state.source : propsSource);
    Element("copy").textContent = "Copy";
    SetPressed("show-scene", which === "scene");
    SetPressed("show-props", which === "props");
}

const actions: Record<string, () => void> = {
    "toggle-inspector": () => {
        SetPressed("toggle-inspector", (wantsInspector = !wantsInspector));
        run("Loading the Inspector…", "Could not open the Inspector", () => setInspector(wantsInspector));
    },
    "toggle-code": () => SetPressed("toggle-code", !(Element("code").hidden = !Element("code").hidden)),
    "show-scene": () => showSource("scene"),
    "show-props": () => showSource("props"),
    copy: () =>
        run("", "Could not copy", async () => {
            await navigator.clipboard.writeText(Element("source").textContent);
            Element("copy").textContent = "Copied";
        }),
    open: () => Element("file").click(),
    save: () =>
        run("Saving…", "Could not save", async () => Download(await SaveScene(state.scene as Scene), `${state.name}.babylon`)),
    export: () =>
        run("Exporting…", "Could not export", async () => Download(await ExportScene(state.scene as Scene), `${state.name}.glb`)),
    dismiss: () => ShowStatus(""),
};
for (const [id, action] of Object.entries(actions)) Element(id).addEventListener("click", action);

const picker = Element<HTMLInputElement>("file");
picker.addEventListener("change", () => {
    openFiles([...(picker.files ?? [])]);
    picker.value = "";
});
OnFilesDropped(openFiles);

for (const { id, title } of Examples)
    Element("scenes").append(Object.assign(document.createElement("a"), { href: `#${id}`, textContent: title }));
addEventListener("hashchange", showExample);
showExample();

new ResizeObserver(() => engine.resize()).observe(canvas);
engine.runRenderLoop(() => state.scene?.render());
