import {
    AppendSceneAsync,
    FilesInputStore,
    LoadAssetContainerFromSerializedScene,
    Logger,
    Scene,
    SceneLoaderFlags,
    SceneSerializer,
    type ArcRotateCamera,
    type Engine,
} from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/index.js";
import { EnableBillboards } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { IsSceneFile, ReadSceneFile } from "./sceneFile.js";

RegisterBillboardLoader();
RegisterBillboardExporter();
// Babylon's own loading screen fetches its logo from the network.
SceneLoaderFlags.ShowLoadingScreen = false;

/** Loads the scene file among `files`; the others may be its buffers and textures. */
export async function OpenScene(engine: Engine, files: File[], onProgress: (share: number) => void): Promise<Scene> {
    const main = files.find((file) => IsSceneFile(file.name));
    if (!main) throw new Error("choose a .babylon, .glb or .gltf file.");
    const { extension, bytes, needs } = ReadSceneFile(main.name, new Uint8Array(await main.arrayBuffer()));

    FilesInputStore.FilesToLoad = Object.fromEntries(files.map((file) => [file.name.toLowerCase(), file]));
    for (const path of needs) {
        const file = FilesInputStore.FilesToLoad[path.slice(path.lastIndexOf("/") + 1).toLowerCase()] as File | undefined;
        if (!file) throw new Error(`it needs "${path}"; choose or drop that together with it.`);
        FilesInputStore.FilesToLoad[path.toLowerCase()] = file;
    }

    const scene = new Scene(engine);
    try {
        // Appending keeps quiet about a .babylon file that it could only read in part, and this does not.
        if (extension === ".babylon")
            LoadAssetContainerFromSerializedScene(scene, new TextDecoder().decode(bytes), "file:").dispose();
        EnableBillboards(scene);
        await AppendSceneAsync(new File([bytes], main.name), scene, {
            rootUrl: "file:",
            pluginExtension: extension,
            onProgress: ({ loaded, total }) => onProgress(loaded / total),
        });
    } catch (error) {
        scene.dispose();
        const { message, innerError } = error as Error & { innerError?: Error };
        throw new Error(`Babylon could not read it (${innerError?.message ?? message}).`, { cause: error });
    }

    if (scene.lights.length === 0) scene.createDefaultLight();
    if (!scene.activeCamera) {
        scene.createDefaultCamera(true);
        // A glTF model faces +Z.
        if (extension !== ".babylon") (scene.cameras[0] as ArcRotateCamera).alpha = Math.PI / 2;
    }
    scene.activeCamera?.attachControl();
    return scene;
}

export async function SaveScene(scene: Scene): Promise<Blob> {
    return new Blob([JSON.stringify(await SceneSerializer.SerializeAsync(scene))], { type: "application/json" });
}

export async function ExportScene(scene: Scene): Promise<Blob> {
    const { files } = await GLTF2Export.GLBAsync(scene, "scene", { shouldExportNode: (node) => node.name !== "sky" });
    return files["scene.glb"] as Blob;
}

/** Runs `work`, and gives the kit's warnings along with its result. They still reach the console. */
export async function WithWarnings<T>(work: () => Promise<T>): Promise<[T, string[]]> {
    const warnings: string[] = [];
    const { Warn } = Logger;
    Logger.Warn = (message, limit) => {
        if (/^(Billboard|Beam|Label|Impostor|Sprite|Trail) on /.test(String(message))) warnings.push(String(message));
        Warn(message, limit);
    };
    try {
        return [await work(), warnings];
    } finally {
        Logger.Warn = Warn;
    }
}
