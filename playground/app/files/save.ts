import { SceneSerializer, Texture, type Scene } from "@babylonjs/core";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/index.js";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { LOOK } from "./look.js";
import { StateOf } from "./sceneState.js";
import { IsOnlyInBackdrop, ListLook, WithLook } from "./writeLook.js";

RegisterBillboardExporter();

export async function SaveScene(scene: Scene): Promise<Blob> {
    // A texture that was dropped on the page has an address that ends with the page.
    Texture.ForceSerializeBuffers = scene.textures.some(
        (texture) => texture instanceof Texture && texture.url?.startsWith("file:")
    );
    try {
        const saved = await WithUniqueIds(scene, async () => ({
            ...((await SceneSerializer.SerializeAsync(scene)) as object),
            [LOOK]: StateOf(scene),
        }));
        return new Blob([JSON.stringify(saved)], { type: "application/json" });
    } finally {
        Texture.ForceSerializeBuffers = false;
    }
}

export async function ExportScene(scene: Scene): Promise<Blob> {
    WidenByteIndices(scene);
    const write = () => GLTF2Export.GLBAsync(scene, "scene", { shouldExportNode: (node) => !IsOnlyInBackdrop(node) });
    const { files } = await WithUniqueIds(scene, () => WithLook(scene, write));
    return files["scene.glb"] as Blob;
}

/** The exporter copies indices of 8 bits, and declares them to have 16. */
function WidenByteIndices(scene: Scene): void {
    for (const geometry of scene.geometries) {
        const indices: unknown = geometry.getIndices();
        if (indices instanceof Uint8Array) geometry.setIndices(Uint16Array.from(indices), null, false, true);
    }
}

/** What an export of the scene lacks, in a user's words. Empty if it lacks nothing. */
export function DescribeExport(scene: Scene): string {
    const list = new Intl.ListFormat("en-GB");
    const onlyHere = ListLook(scene);
    const isPresent = {
        "post-processes": scene.postProcessRenderPipelineManager.supportedPipelines.length > 0 || scene.postProcesses.length > 0,
        "glow and highlight layers": scene.effectLayers?.some((layer) => layer.isEnabled && layer.shouldRender()),
        "skeletons whose bones are no nodes": scene.skeletons.some(({ bones }) => bones.some((bone) => !bone.getTransformNode())),
        particles: scene.particleSystems.length > 0,
        "Babylon's own sprites": scene.spriteManagers?.length,
        "node and shader materials": scene.meshes.some(({ material }) =>
            /^(Node|Shader)Material$/.test(material?.getClassName() ?? "")
        ),
    };
    const leftOut = Object.entries(isPresent).flatMap(([name, present]) => (present ? name : []));
    return [
        onlyHere.length > 0
            ? `glTF has no place for ${list.format(onlyHere)}: the file looks the same here, but not in other viewers.`
            : "",
        leftOut.length > 0 ? `The file leaves out ${list.format(leftOut)}.` : "",
    ]
        .join(" ")
        .trim();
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
