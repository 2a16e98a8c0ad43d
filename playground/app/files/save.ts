import { SceneSerializer, Texture, type Scene } from "@babylonjs/core";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/index.js";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { IsOnlyInBackdrop, ListLook, WithLook } from "./writeLook.js";

RegisterBillboardExporter();

export async function SaveScene(scene: Scene): Promise<Blob> {
    // A texture that was dropped on the page has an address that ends with the page.
    Texture.ForceSerializeBuffers = scene.textures.some(
        (texture) => texture instanceof Texture && texture.url?.startsWith("file:")
    );
    try {
        const saved = await WithUniqueIds(scene, (): Promise<unknown> => SceneSerializer.SerializeAsync(scene));
        return new Blob([JSON.stringify(saved)], { type: "application/json" });
    } finally {
        Texture.ForceSerializeBuffers = false;
    }
}

export async function ExportScene(scene: Scene): Promise<Blob> {
    const write = () => GLTF2Export.GLBAsync(scene, "scene", { shouldExportNode: (node) => !IsOnlyInBackdrop(node) });
    const { files } = await WithUniqueIds(scene, () => WithLook(scene, write));
    return files["scene.glb"] as Blob;
}

/** One sentence or two on what an export of the scene lacks. Empty if it lacks nothing. */
export function DescribeExport(scene: Scene): string {
    const list = new Intl.ListFormat("en-GB");
    const inExtras = ListLook(scene);
    const hasPostProcesses = scene.postProcessRenderPipelineManager.supportedPipelines.length > 0 || scene.effectLayers?.length;
    const sentences = [];
    if (inExtras.length > 0)
        sentences.push(
            `glTF has no place for ${list.format(inExtras)}: this page reads them from extras, and other viewers do not.`
        );
    if (hasPostProcesses) sentences.push("Post-processes and effect layers are left out.");
    return sentences.join(" ");
}

/** A file names the meshes of a mirror or a shadow by their ids, and Babylon makes a node's id from its name. */
async function WithUniqueIds<T>(scene: Scene, work: () => Promise<T>): Promise<T> {
    const originals = new Map(scene.getNodes().map((node) => [node, node.id]));
    const taken = new Set<string>();
    for (const node of originals.keys()) {
        while (taken.has(node.id)) node.id += ` ${node.uniqueId}`;
        taken.add(node.id);
    }
    try {
        return await work();
    } finally {
        for (const [node, id] of originals) node.id = id;
    }
}
