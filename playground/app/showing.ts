// What the page can show: an example, or whatever was opened or dropped.
import type { Engine, Mesh, Scene } from "@babylonjs/core";
import { GetBehavior, SpriteBehavior } from "babylonjs-billboard-kit";
import { createScene as createAtlasScene } from "../atlas.js";
import { compare } from "../scenes/impostor.js";
import { createScene as createTurntable } from "../scenes/sheet.js";
import { CreateExample, type Example } from "./catalogue.js";
import { OpenScene } from "./files/open.js";
import { IsSceneFile } from "./files/sceneFile.js";
import type { Program } from "./project.js";

const SHEET_FILE = /\.(json|xml|png|webp|gif|jpe?g|avif|bmp|ase|aseprite)$/i;
const MOST_NOTES = 3;
const ATLAS_FILE = /\.impostor$/i;
const WHAT_OPENS =
    "a scene (.babylon, .glb or .gltf), a sprite sheet (JSON or XML with its image, or images) or an .impostor file";

export interface Showing {
    scene: Scene;
    /** Saved files are named after it. */
    name: string;
    caption: string;
    /** The example whose page it is on, if any. */
    page: string | null;
    program: Program;
    /** What the user should know of how it was opened. */
    notes?: readonly string[];
}

export async function ShowingOfExample(example: Example, engine: Engine): Promise<Showing> {
    const { id, caption } = example;
    return { scene: await CreateExample(example, engine), name: id, caption, page: id, program: { path: `scenes/${id}.ts` } };
}

/** The one of several files that says what they are. */
export function MainFileOf(files: File[]): File {
    const kinds = [IsSceneFile, (name: string) => ATLAS_FILE.test(name), (name: string) => /\.(json|xml)$/i.test(name)];
    const inOrder = [...kinds.flatMap((isKind) => files.filter(({ name }) => isKind(name))), ...files.filter(IsSheetFile)];
    return inOrder.at(0) ?? files[0];
}

const IsSheetFile = ({ name }: File) => SHEET_FILE.test(name);

/** @param page the example whose page is shown now */
export async function ShowingOfFiles(
    files: File[],
    engine: Engine,
    page: string | null,
    onProgress: (share: number) => void
): Promise<Showing> {
    const main = MainFileOf(files);
    const caption = main.name;
    const name = main.name.replace(/\.[^.]*$/, "");
    const others = files.filter((file) => file !== main && (IsSceneFile(file.name) || ATLAS_FILE.test(file.name)));
    const notes =
        others.length > 0 ? [`One file opens at a time, so ${others.map((file) => file.name).join(", ")} did not.`] : [];

    if (IsSceneFile(main.name)) {
        const { scene, isModel, missingTextures } = await OpenScene(engine, main, files, onProgress);
        if (missingTextures.length > 0)
            notes.push(`Textures are missing: ${missingTextures.join(", ")}. Choose or drop them together with the scene.`);
        const program = { path: "load.ts", fileNames: main.name };
        const model = page === "impostor" && isModel ? scene.getMeshByName("__root__") : null;
        if (!model) return { scene, name, caption, page: null, program, notes };
        compare(scene, model);
        return { scene, name: "impostor", caption, page, program: { path: "scenes/impostor.ts" }, notes };
    }
    if (ATLAS_FILE.test(main.name)) {
        const program = { path: "atlas.ts", fileNames: main.name };
        return { scene: await createAtlasScene(engine, main), name, caption, page: null, program, notes };
    }
    if (/\.babylonproj$/i.test(main.name))
        throw new Error("a project opens in the Inspector: use Load Project, in its Project Authoring pane.");
    if (!IsSheetFile(main)) throw new Error(`this page opens ${WHAT_OPENS}.`);
    const program = { path: "scenes/sheet.ts", fileNames: files.filter(IsSheetFile).map((file) => file.name) };
    const scene = await createTurntable(engine, files);
    const sheet = GetBehavior(scene.getMeshByName("sprite") as Mesh, SpriteBehavior)?.sheet;
    return { scene, name: "sheet", caption, page: "sheet", program, notes: sheet?.notes.slice(0, MOST_NOTES) };
}
