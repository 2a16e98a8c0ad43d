import type { Material } from "@babylonjs/core/Materials/material.js";

/** The materials whose shaders have the plugin points, and what each calls its final colour. */
export const FinalColours: Readonly<Record<string, string | undefined>> = {
    StandardMaterial: "color",
    PBRMaterial: "finalColor",
    PBRMetallicRoughnessMaterial: "finalColor",
    PBRSpecularGlossinessMaterial: "finalColor",
};

export function TakesPlugin(material: Material): boolean {
    return FinalColours[material.getClassName()] !== undefined;
}
