import {
    AppendSceneAsync,
    FilesInputStore,
    LoadAssetContainerFromSerializedScene,
    RegisterShadowGeneratorSceneComponent,
    Scene,
    SceneLoaderFlags,
    ShadowGenerator,
    type Engine,
} from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { EnableBillboards } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { restoreGlobeCameras } from "../../globeCamera.js";
import { AddOrbitCamera } from "./framing.js";
import type { SceneLook } from "./look.js";
import { WithLookRead } from "./readLook.js";
import { ReadSceneFile } from "./sceneFile.js";
import { ApplyState } from "./sceneState.js";

RegisterBillboardLoader();
// Without this, Babylon reads no shadows from a file until the page has made a shadow of its own.
RegisterShadowGeneratorSceneComponent(ShadowGenerator);
// Babylon's own loading screen fetches its logo from the network.
SceneLoaderFlags.ShowLoadingScreen = false;

export interface OpenedScene {
    scene: Scene;
    /** Whether it is a glTF file with neither a view nor a behaviour of its own. */
    isModel: boolean;
    missingTextures: string[];
}

/** @param files those that came with the scene's file, among which are its buffers and textures */
export async function OpenScene(
    engine: Engine,
    main: File,
    files: File[],
    onProgress: (share: number) => void
): Promise<OpenedScene> {
    const {
        extension,
        bytes,
        needs,
        wants = [],
        look,
        state = {},
    } = ReadSceneFile(main.name, new Uint8Array(await main.arrayBuffer()));
    FilesInputStore.FilesToLoad = Object.fromEntries(files.map((file) => [file.name.toLowerCase(), file]));
    const lacking = needs.filter((path) => !OfferFileAs(path));
    if (lacking.length > 0) throw new Error(`it needs "${lacking[0]}"; choose or drop that together with it.`);
    const missingTextures = wants.filter((path) => !OfferFileAs(path));

    const scene = new Scene(engine);
    const append = () =>
        AppendSceneAsync(new File([bytes], main.name), scene, {
            rootUrl: "file:",
            pluginExtension: extension,
            onProgress: ({ loaded, total }) => onProgress(loaded / total),
        });
    try {
        // Appending keeps quiet about a .babylon file that it could only read in part, and this does not.
        if (extension === ".babylon")
            LoadAssetContainerFromSerializedScene(scene, new TextDecoder().decode(bytes), "file:").dispose();
        EnableBillboards(scene);
        await (look ? AppendWithLook(scene, look, append) : append());
        ApplyState(scene, state);
        restoreGlobeCameras(scene);
    } catch (error) {
        scene.dispose();
        const { message, innerError } = error as Error & { innerError?: Error };
        throw new Error(`Babylon could not read it (${innerError?.message ?? message}).`, { cause: error });
    }

    const isModel = extension !== ".babylon" && !look && scene.getNodes().every((node) => node.behaviors.length === 0);
    if (scene.lights.length === 0 && !look) scene.createDefaultLight();
    // A glTF model faces +Z.
    if (!scene.activeCamera) AddOrbitCamera(scene, extension !== ".babylon");
    return { scene, isModel, missingTextures };
}

/** Lets Babylon find a chosen file under the path by which the scene's file names it. @returns false if there is none */
function OfferFileAs(path: string): boolean {
    const file = FilesInputStore.FilesToLoad[path.slice(path.lastIndexOf("/") + 1).toLowerCase()] as File | undefined;
    if (file) FilesInputStore.FilesToLoad[path.toLowerCase()] = file;
    return file !== undefined;
}

async function AppendWithLook(scene: Scene, { backdrop }: SceneLook, append: () => Promise<void>): Promise<void> {
    scene.useRightHandedSystem = (backdrop as { useRightHandedSystem?: unknown }).useRightHandedSystem === true;
    await WithLookRead(append);
    // The backdrop comes second, because its shadows name the meshes.
    await AppendSceneAsync(new File([JSON.stringify(backdrop)], "backdrop.babylon"), scene, { rootUrl: "file:" });
}
