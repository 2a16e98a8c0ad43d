import type { Material } from "@babylonjs/core/Materials/material.js";
import { ShadingOf } from "../../../babylon/materials.js";
import type { AtlasHeader } from "../atlas/header.js";
import { AllMaterialsOf, BakedShadingOf, LeadMaterialOf, MemberOf, PluginsAfterLights } from "../model/materials.js";
import type { Model } from "../model/model.js";

/** What an atlas has no room for, by the member that turns it on. */
const LOST = {
    lightmapTexture: "light map",
    refractionTexture: "refraction",
    "subSurface.isRefractionEnabled": "refraction",
    "iridescence.isEnabled": "iridescence",
    "anisotropy.isEnabled": "anisotropy",
};

/** What the whole impostor has if its largest part does. */
const SHARED = {
    "subSurface.isTranslucencyEnabled": "translucency",
    "clearCoat.isEnabled": "clear coat",
    "sheen.isEnabled": "sheen",
    metallicF0Factor: "metallicF0Factor",
};

/** The material that is to light the impostor, and notes on those of the model that it cannot match. */
export function ChooseShading(model: Model): Pick<AtlasHeader, "shading" | "notes"> {
    const materials = AllMaterialsOf(model);
    const isPhysical = (material: Material) => ShadingOf(material) === "pbr" || material.getClassName() === "OpenPBRMaterial";
    const shading = materials.some(isPhysical) ? "pbr" : "standard";
    const lead = LeadMaterialOf(model, shading) as Material;
    const notes = materials.flatMap((material) =>
        FlawsOf(material, shading, lead).map((flaw) => `${material.getClassName()} "${material.name}" ${flaw}.`)
    );
    for (const { source } of model.parts) {
        if (source.bakedVertexAnimationManager?.isEnabled)
            notes.push(
                `Mesh "${source.name}" is baked without its vertex animation texture, in which each instance has its own pose.`
            );
    }
    return { shading, notes };
}

function FlawsOf(material: Material, shading: AtlasHeader["shading"], lead: Material): string[] {
    const own = BakedShadingOf(material);
    if (own === null) return ["is baked with its lit colour under a white light, and then lit as a matte surface"];
    if (own !== shading) return ["is lit as a PBR material, like the rest of the model"];
    const lost = Object.entries(LOST).filter(([path]) => MemberOf(material, path));
    if (own === "standard" && MemberOf(material, "reflectionTexture")) lost.push(["reflectionTexture", "reflection"]);
    const shared = Object.entries(SHARED).filter(([path]) => MemberOf(material, path) !== MemberOf(lead, path));
    return [
        ...new Set(lost.map(([, feature]) => `loses its ${feature}`)),
        ...PluginsAfterLights(material).map(({ name }) => `is baked without what its plugin "${name}" does after the lights`),
        ...shared.map(([, feature]) => `takes its ${feature} from "${lead.name}", which lights the whole impostor`),
    ];
}
