import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { RegisterSceneLoaderPlugin, SceneLoader, type ISceneLoaderPlugin } from "@babylonjs/core/Loading/sceneLoader.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsInline } from "./files.js";

// A loaded node keeps neither its file's folder nor the rest of its file, and `ImportMeshAsync` runs no parser of a scene's.
// So the kit registers a loader for `.babylon` files that calls Babylon's own, and then tells what was loaded from where.

/** What one call of the loader has made. */
export interface SceneFileLoad {
    readonly scene: Scene;
    readonly rootUrl: string;
    readonly nodes: readonly Node[];
    readonly materials: readonly Material[];
    /** Given by `LoadAssetContainerAsync`. */
    readonly container?: AssetContainer;
    /** The file's JSON, if the loader may have left out some of the file. */
    readonly text?: string;
}

const IS_WATCHED = Symbol.for("billboardKit.watchesLoads");

/** Calls `onLoaded` straight after each `.babylon` file is parsed, for any scene. It does nothing if it has been called before. */
export function WatchSceneFiles(onLoaded: (load: SceneFileLoad) => void): void {
    if (!SceneLoader.IsPluginForExtensionAvailable(".babylon")) return;
    const plugin = SceneLoader.GetPluginForExtension(".babylon") as ISceneLoaderPlugin;
    if (IS_WATCHED in plugin || "createPlugin" in plugin || !plugin.importMesh) return;

    const intoScene = (scene: Scene, rootUrl: string, text: string | undefined, load: () => boolean) => {
        const firstId = scene.getUniqueId();
        const isNew = ({ uniqueId }: { uniqueId: number }) => uniqueId > firstId;
        if (!load()) return false;
        const nodes = [...scene.meshes, ...scene.transformNodes].filter(isNew);
        onLoaded({ scene, rootUrl, nodes, materials: scene.materials.filter(isNew), text });
        return true;
    };
    const watching: Partial<ISceneLoaderPlugin> = {
        importMesh: (names, scene, data, rootUrl, ...rest) =>
            intoScene(scene, rootUrl, data as string, () => plugin.importMesh(names, scene, data, rootUrl, ...rest)),
        load: (scene, data, rootUrl, ...rest) =>
            intoScene(scene, rootUrl, undefined, () => plugin.load(scene, data, rootUrl, ...rest)),
        loadAssetContainer(scene, data, rootUrl, ...rest) {
            const container = plugin.loadAssetContainer(scene, data, rootUrl, ...rest);
            const { meshes, transformNodes, materials } = container;
            onLoaded({ scene, rootUrl, nodes: [...meshes, ...transformNodes], materials, container });
            return container;
        },
    };
    RegisterSceneLoaderPlugin(Object.assign(Object.create(plugin) as ISceneLoaderPlugin, watching, { [IS_WATCHED]: true }));
}

/** The folder that a loader was given. For a `data:` source, Babylon gives the text up to its last slash. */
export function FolderOf(rootUrl: string): string {
    return IsInline(rootUrl) ? "" : rootUrl;
}

/** The folder that the loader put before the names of these textures, or null if none of them tells it. */
export function FolderOfTextures(textures: readonly BaseTexture[]): string | null {
    for (const texture of textures.toReversed()) {
        const { name } = texture;
        const url = texture.getInternalTexture()?.url ?? "";
        if (name && url.length > name.length && url.endsWith(name) && !IsInline(url)) return url.slice(0, -name.length);
    }
    return null;
}

/** The `uniqueId` that a loaded material had when it was saved. */
export function SavedIdOf(material: Material): unknown {
    return material._loadedUniqueId;
}
