// What the Inspector can change and neither of Babylon's writers keeps. Both kinds of file carry it beside the scene.
import {
    Color3,
    Color4,
    Mesh,
    SerializationHelper,
    type ImageProcessingConfiguration,
    type Material,
    type Scene,
} from "@babylonjs/core";

interface Highlights {
    outline?: { width: number; color: number[] };
    overlay?: { alpha: number; color: number[] };
    edges?: { width: number; color: number[] };
}

export interface SceneState {
    imageProcessing?: object;
    /** The animation groups that play, by name, each with whether it loops. */
    playing?: [name: string, loops: boolean][];
    /** By the id of the mesh. */
    highlights?: [id: string, highlights: Highlights][];
}

type Processed = Material & { imageProcessingConfiguration?: ImageProcessingConfiguration };

/** Call it while the nodes' ids are unique. */
export function StateOf(scene: Scene): SceneState {
    const meshes = scene.meshes.filter((mesh) => mesh instanceof Mesh);
    return {
        imageProcessing: scene.imageProcessingConfiguration.serialize() as object,
        playing: scene.animationGroups.filter((group) => group.isPlaying).map((group) => [group.name, group.loopAnimation]),
        highlights: meshes
            .filter((mesh) => mesh.renderOutline || mesh.renderOverlay || mesh.edgesRenderer)
            .map((mesh) => [mesh.id, HighlightsOf(mesh)]),
    };
}

function HighlightsOf(mesh: Mesh): Highlights {
    return {
        outline: mesh.renderOutline ? { width: mesh.outlineWidth, color: mesh.outlineColor.asArray() } : undefined,
        overlay: mesh.renderOverlay ? { alpha: mesh.overlayAlpha, color: mesh.overlayColor.asArray() } : undefined,
        edges: mesh.edgesRenderer ? { width: mesh.edgesWidth, color: mesh.edgesColor.asArray() } : undefined,
    };
}

/** @param state empty for a file from elsewhere */
export function ApplyState(scene: Scene, { imageProcessing, playing, highlights = [] }: SceneState): void {
    ShareImageProcessing(scene, imageProcessing);
    if (playing) for (const group of scene.animationGroups) group.stop();
    for (const [name, loops] of playing ?? []) scene.getAnimationGroupByName(name)?.play(loops);

    for (const [id, { outline, overlay, edges }] of highlights) {
        for (const mesh of scene.getMeshesById(id)) {
            if (outline)
                Object.assign(mesh, {
                    renderOutline: true,
                    outlineWidth: outline.width,
                    outlineColor: Color3.FromArray(outline.color),
                });
            if (overlay)
                Object.assign(mesh, {
                    renderOverlay: true,
                    overlayAlpha: overlay.alpha,
                    overlayColor: Color3.FromArray(overlay.color),
                });
            if (edges)
                Object.assign(mesh.enableEdgesRendering(), {
                    edgesWidth: edges.width,
                    edgesColor: Color4.FromArray(edges.color),
                });
        }
    }
}

/** Babylon saves the scene's image processing in each material, and loads a copy for each, which the scene's exposure then misses. */
function ShareImageProcessing(scene: Scene, saved: object | undefined): void {
    const shared = scene.imageProcessingConfiguration;
    const materials = (scene.materials as Processed[]).filter(
        (material) => (material.imageProcessingConfiguration ?? shared) !== shared
    );
    const textOf = (material: Processed) => JSON.stringify(material.imageProcessingConfiguration?.serialize());
    const text = saved ? JSON.stringify(saved) : materials.map(textOf).at(0);
    if (text === undefined) return;
    SerializationHelper.Parse(() => shared, JSON.parse(text), scene, "");
    for (const material of materials) if (textOf(material) === text) material.imageProcessingConfiguration = shared;
}
