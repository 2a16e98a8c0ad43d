import type { ThinEffectLayer } from "@babylonjs/core/Layers/thinEffectLayer.js";
import type { ThinGlowLayer } from "@babylonjs/core/Layers/thinGlowLayer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WithMembers } from "../withMembers.js";

// Shadow generators and effect layers ask the user about each mesh that they draw, and tell the user of it. They have done
// so for the user's own mesh by the time that one of the kit's is drawn on its behalf.

const unobserved = new Observable();

const QUIET_GENERATOR = {
    customAllowRendering: null,
    onBeforeShadowMapRenderMeshObservable: unobserved,
    onAfterShadowMapRenderMeshObservable: unobserved,
};

/** The effect layers of a scene and of its frame graph. */
export function EffectLayersOf(scene: Scene): ThinEffectLayer[] {
    const ofScene = (scene.effectLayers ?? []).map((layer) => layer["_thinEffectLayer"]);
    const ofGraph = (scene.frameGraph?.tasks ?? []).flatMap((task) => (task as { layer?: ThinEffectLayer }).layer ?? []);
    return [...ofScene, ...ofGraph];
}

/**
 * Draws a mesh of the kit's in a pass that has shaders of its own, so that none of the user's callbacks meets it.
 * @param lightingSource the user's submesh that it stands for, if there is one
 * @param onGlowChosen called before the draw if the layer has been given the colour to glow with
 */
export function OnBehalfOf(scene: Scene, lightingSource: SubMesh | null, draw: () => void, onGlowChosen: () => void): void {
    const generators = scene.lights.flatMap((light) => [...(light.getShadowGenerators()?.values() ?? [])]);
    const overrides: [object, object][] = [
        ...generators.map((generator): [object, object] => [generator, QUIET_GENERATOR]),
        ...EffectLayersOf(scene).map((layer): [object, object] => [layer, QuietOverrides(layer, lightingSource, onGlowChosen)]),
    ];
    overrides.reduce<() => void>(
        (inner, [object, members]) =>
            () =>
                WithMembers(object, members, inner),
        draw
    )();
}

/** A StandardMaterial's emission is seen through its diffuse texture, but glows without it. */
function ChooserFor(material: Material): ThinGlowLayer["customEmissiveColorSelector"] | undefined {
    const { diffuseTexture, emissiveTexture, emissiveColor } = material as object as Partial<StandardMaterial>;
    if (!diffuseTexture || emissiveTexture || !emissiveColor) return undefined;
    return (_mesh, _subMesh, _material, result) => result.set(emissiveColor.r, emissiveColor.g, emissiveColor.b, material.alpha);
}

function QuietOverrides(layer: ThinEffectLayer, lightingSource: SubMesh | null, onGlowChosen: () => void): object {
    const quiet = { onBeforeRenderMeshToEffect: unobserved, onAfterRenderMeshToEffect: unobserved };
    const material = lightingSource?.getMaterial();
    if (!lightingSource || !material) return { ...quiet, customEmissiveColorSelector: null, customEmissiveTextureSelector: null };

    const mesh = lightingSource.getRenderingMesh();
    const intensity = layer.getEffectIntensity(mesh);
    const isListed = layer.hasMesh(mesh);
    const choose = (layer as object as Partial<ThinGlowLayer>).customEmissiveColorSelector ?? ChooserFor(material);
    const chooseForLightingSource = (_mesh: unknown, _subMesh: unknown, _material: unknown, result: Color4) => {
        onGlowChosen();
        choose?.(mesh, lightingSource, material, result);
    };
    return {
        ...quiet,
        customEmissiveColorSelector: choose && chooseForLightingSource,
        customEmissiveTextureSelector: null,
        hasMesh: () => isListed,
        getEffectIntensity: () => intensity,
    };
}
