import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineWrapper, SetLayer } from "./layers.js";
import { SideTable } from "./state.js";

/** Meshes that go wherever certain others go. */
export interface Companions {
    /** @returns the list itself if it has nothing to gain, and else a longer copy */
    extend(list: AbstractMesh[]): AbstractMesh[];
    /** The mesh that a companion goes with, or any other mesh itself. */
    principalOf(mesh: AbstractMesh): AbstractMesh;
}

const ofScenes = new SideTable<Scene, Companions>("companions");

/**
 * Render targets, shadow maps and frame-graph tasks all draw through an `ObjectRenderer`. Predicates and culling tasks
 * fill its list at the last moment, so that is when it is extended. The user's own array is never written.
 */
const RendererLayer = DefineWrapper<ObjectRenderer>("companions", ["_prepareRenderingManager"], (renderer, prepare) => {
    const companions = ofScenes.get(renderer["_scene"]);
    const { renderList, getCustomRenderList } = renderer;
    if (!companions) return prepare();
    if (renderList) renderer["_renderList"] = companions.extend(renderList);
    if (getCustomRenderList) {
        renderer.getCustomRenderList = (pass, list, length) => {
            const chosen = getCustomRenderList.call(renderer, pass, renderList ?? list, renderList?.length ?? length);
            return chosen && companions.extend(chosen);
        };
    }
    try {
        return prepare();
    } finally {
        renderer["_renderList"] = renderList;
        renderer.getCustomRenderList = getCustomRenderList;
    }
});

type ThinGlowLayer = { hasMesh(mesh: AbstractMesh): boolean };

/** A glow layer has lists of its own, of the meshes to include or exclude. */
const GlowLayer = DefineWrapper<ThinGlowLayer>("companionsGlow", ["hasMesh"], (_layer, hasMesh, args) => {
    const mesh = args[0] as AbstractMesh;
    args[0] = ofScenes.get(mesh.getScene())?.principalOf(mesh) ?? mesh;
    return hasMesh();
});

/** Call it every frame, because Babylon announces new renderers late, and with no companions to end it. */
export function SetCompanions(scene: Scene, companions: Companions | undefined): void {
    const on = ofScenes.set(scene, companions) !== undefined;
    for (const renderer of scene.objectRenderers) SetLayer(renderer, RendererLayer, on);
    for (const layer of scene.effectLayers ?? [])
        if (layer.getEffectName() === "GlowLayer") SetLayer(layer["_thinEffectLayer"] as ThinGlowLayer, GlowLayer, on);
}
