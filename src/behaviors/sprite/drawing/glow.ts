import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Draw } from "../../../babylon/overrides/draw.js";
import { ShadingOf } from "../../../babylon/materials.js";
import { SheetTexture } from "../sheet/texture.js";

/**
 * A `StandardMaterial` adds its emissive colour to its emissive texture, but a glow layer multiplies them. So no colour both
 * shows an emissive map and has it glow. With black, the map glows as it is.
 */
export function LetEmissiveMapGlow({ effect, subMesh, material: drawnWith }: Draw): void {
    const material = drawnWith ? null : subMesh?.getMaterial();
    if (!material || ShadingOf(material) !== "standard") return;
    const { emissiveTexture: map, emissiveColor, alpha } = material as StandardMaterial;
    const isMapAlone = map instanceof SheetTexture && map.role === "emissiveTexture" && emissiveColor.equalsFloats(0, 0, 0);
    if (isMapAlone && /#define GLOW\b/.test(effect.defines) && /#define EMISSIVE\b/.test(effect.defines))
        effect.setFloat4("glowColor", map.level, map.level, map.level, alpha);
}
