import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WithMembers } from "./withMembers.js";

/** Which of Babylon's two lit materials it is, or comes from. */
export function ShadingOf(material: Material): "standard" | "pbr" | null {
    if ("specularPower" in material) return "standard";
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
