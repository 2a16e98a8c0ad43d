import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WithMembers } from "./withMembers.js";

/** Which of Babylon's two lit materials it is, or comes from. */
export function ShadingOf(material: Material): "standard" | "pbr" | null {
    // Some materials of the library have a `specularPower` too, and shaders of their own.
    if ("emissiveFresnelParameters" in material) return "standard";
    return "_albedoColor" in material ? "pbr" : null;
}

export function PluginsOf({ pluginManager }: Material): readonly MaterialPluginBase[] {
    return (pluginManager as { _plugins: MaterialPluginBase[] } | undefined)?._plugins ?? [];
}

/**
 * Runs an action with a material reading another scene than its own: its fog, clip planes, pre-pass, image processing, camera
 * and all else. A material is not cloned for this, because a clone loses its plugins' state and its observers.
 */
export function InScene<T>(material: Material, scene: Scene, action: () => T): T {
    const { imageProcessingConfiguration } = material as object as Partial<StandardMaterial>;
    const followsScene = imageProcessingConfiguration === material.getScene().imageProcessingConfiguration;
    const members = { _scene: scene, ...(followsScene && { _imageProcessingConfiguration: scene.imageProcessingConfiguration }) };
    return WithMembers(material, members, action);
}

/** For a texture that goes on in another scene of its engine. */
export function SetSceneOfTexture(texture: BaseTexture, scene: Scene): void {
    texture["_scene"] = scene;
}

/** Runs edits to a material. Each edit has Babylon walk all the scene's meshes, so this shows it only those that have the material. */
export function EditMaterial(material: Material, edit: () => void): void {
    const scene = material.getScene();
    const holders = [material, ...scene.multiMaterials.filter(({ subMaterials }) => subMaterials.includes(material))];
    const meshes = holders.flatMap((holder) => holder.getBindedMeshes());
    if (meshes.length > 0) WithMembers(scene, { meshes }, edit);
    else edit();
}
