// Saving and loading through Babylon's own calls, by way of real JSON text.
import "@babylonjs/core/Loading/Plugins/babylonFileLoader.js";
import {
    AppendSceneAsync,
    ImportMeshAsync,
    LoadAssetContainerAsync,
    LoadSceneAsync,
} from "@babylonjs/core/Loading/sceneLoader.js";
import "@babylonjs/core/Materials/colorCurves.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";

export function save(scene) {
    // Babylon names its default material in a mesh's data, but saves it only if it already exists.
    void scene.defaultMaterial;
    return JSON.parse(JSON.stringify(SceneSerializer.Serialize(scene)));
}

export const asSource = (json) => `data:${JSON.stringify(json)}`;

/**
 * Every way to get a file into a scene. Each takes the source, loader options and a stage,
 * and gives the scene that holds the nodes.
 */
export const loadRoutes = {
    LoadSceneAsync: (source, options, { engine }) => LoadSceneAsync(source, engine, options),
    AppendSceneAsync: (source, options, { scene }) => AppendSceneAsync(source, scene, options).then(() => scene),
    ImportMeshAsync: (source, options, { scene }) => ImportMeshAsync(source, scene, options).then(() => scene),
    addAllToScene: viaContainer((container) => container.addAllToScene()),
    instantiateModelsToScene: viaContainer((container) => container.instantiateModelsToScene((name) => name)),
    "instantiateModelsToScene as instances": viaContainer((container) =>
        container.instantiateModelsToScene((name) => name, false, { doNotInstantiate: false })
    ),
};

function viaContainer(add) {
    return async (source, options, { scene }) => {
        add(await LoadAssetContainerAsync(source, scene, options));
        return scene;
    };
}

export const named = (scene, name) =>
    [...scene.meshes, ...scene.transformNodes].filter((node) => node.name === name).sort((a, b) => a.uniqueId - b.uniqueId);

/** What a saved scene holds for the node of this name. */
export const savedNode = (json, name) =>
    [...json.meshes, ...json.meshes.flatMap((mesh) => mesh.instances), ...json.transformNodes].find((node) => node.name === name);
