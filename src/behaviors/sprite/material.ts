import type { Material } from "@babylonjs/core/Materials/material.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unwrap } from "../../babylon/state.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import { ReadNormalsAsDrawn } from "./sheet/slots.js";
import type { SpriteBlending } from "./types.js";

const ID_START = "sprite sheet ";
// Babylon's constants, spelled out so that its table of them stays out of the bundle.
const MATERIAL_ALPHABLEND = 2;
const ALPHA_ADD = 1;

export const BLENDINGS: readonly SpriteBlending[] = ["cutout", "alpha", "additive"];

/** Which of a sheet's shared materials a sprite has. */
export interface MaterialKind {
    lit: boolean;
    blending: SpriteBlending;
}

const USUAL: MaterialKind = { lit: true, blending: "cutout" };

/** Whether `MaterialOf` made it or its original, also before a save. */
export function IsSheetsMaterial(material: Material | null): boolean {
    return material?.id.startsWith(ID_START) ?? false;
}

/** The kind that one of a sheet's materials was made as. Edits to it may have changed how it looks since. */
export function KindOf(material: Material | null): MaterialKind {
    const [, isUnlit, blending = "cutout"] = /\((unlit )?(cutout|alpha|additive)\) [\d ]+$/.exec(material?.id ?? "") ?? [];
    return { lit: !isUnlit, blending: blending as SpriteBlending };
}

/** The material of one kind that a sheet's sprites share in one scene. */
export function MaterialOf(sheet: SpriteSheet, given: Scene, { lit, blending } = USUAL): Material {
    const scene = Unwrap(given);
    const { _resources: resources } = sheet;
    resources.useIn(scene);
    const materials = resources.materialsIn(scene);
    const suffix = lit && blending === "cutout" ? "" : ` (${lit ? "" : "unlit "}${blending})`;
    const known = materials.get(suffix);
    if (known?.hasTexture(sheet.texture)) return known;
    const material = new StandardMaterial(sheet._content.request.sources[0].name + suffix, scene);
    // Files refer to a material by its id, and two sheets may have one name.
    material.id = `${ID_START}${material.name} ${material.uniqueId}`;
    material.diffuseTexture = sheet.texture;
    // Half way between a texel and its clear neighbour is that texel's edge.
    material.alphaCutOff = 0.5;
    material.specularColor.set(0, 0, 0);
    material.backFaceCulling = false;
    if (lit) Light(material, sheet);
    else LeaveUnlit(material, sheet);
    if (blending !== "cutout")
        Object.assign(material, { useAlphaFromDiffuseTexture: true, transparencyMode: MATERIAL_ALPHABLEND });
    // Fog would be added to the scene once more.
    if (blending === "additive") Object.assign(material, { alphaMode: ALPHA_ADD, fogEnabled: false });
    materials.set(suffix, material);
    material.onDisposeObservable.add(() => {
        if (materials.get(suffix) === material) materials.delete(suffix);
    });
    return material;
}

function Light(material: StandardMaterial, sheet: SpriteSheet): void {
    material.bumpTexture = sheet.normalTexture;
    ReadNormalsAsDrawn(material);
    material.emissiveTexture = sheet.emissiveTexture;
    material.useEmissiveAsIllumination = sheet.emissiveTexture !== null;
}

/** A white emissive colour would show the same, but have a glow layer turn the whole sprite white. */
function LeaveUnlit(material: StandardMaterial, sheet: SpriteSheet): void {
    material.disableLighting = true;
    material.emissiveTexture = sheet.texture;
    material.useEmissiveAsIllumination = true;
}
