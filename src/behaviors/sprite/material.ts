import type { Material } from "@babylonjs/core/Materials/material.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unwrap } from "../../babylon/state.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import { ReadNormalsAsDrawn } from "./sheet/slots.js";

const ID_START = "sprite sheet ";

/** Whether `MaterialOf` made it or its original, also before a save. */
export function IsSheetsMaterial(material: Material | null): boolean {
    return material?.id.startsWith(ID_START) ?? false;
}

/** The lit cut-out material that a sheet's sprites share in one scene. */
export function MaterialOf(sheet: SpriteSheet, given: Scene): Material {
    const scene = Unwrap(given);
    const { materials } = sheet._resources;
    sheet._resources.useIn(scene);
    const known = materials.get(scene);
    if (known?.hasTexture(sheet.texture)) return known;
    const material = new StandardMaterial(sheet._content.request.sources[0].name, scene);
    // Files refer to a material by its id, and two sheets may have one name.
    material.id = `${ID_START}${material.name} ${material.uniqueId}`;
    material.diffuseTexture = sheet.texture;
    // Half way between a texel and its clear neighbour is that texel's edge.
    material.alphaCutOff = 0.5;
    material.specularColor.set(0, 0, 0);
    material.backFaceCulling = false;
    material.bumpTexture = sheet.normalTexture;
    ReadNormalsAsDrawn(material);
    material.emissiveTexture = sheet.emissiveTexture;
    material.useEmissiveAsIllumination = sheet.emissiveTexture !== null;
    materials.set(scene, material);
    material.onDisposeObservable.add(() => {
        if (materials.get(scene) === material) materials.delete(scene);
    });
    return material;
}
