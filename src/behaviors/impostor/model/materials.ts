import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { PluginsOf, ShadingOf } from "../../../babylon/materials.js";
import type { AtlasHeader } from "../atlas/header.js";

/** The material that a submesh is seen with, whatever pass is under way. */
export function MaterialOf(subMesh: SubMesh): Material | null {
    const mesh = subMesh.getRenderingMesh();
    const { material } = mesh;
    if (!material) return mesh.getScene().defaultMaterial;
    return "subMaterials" in material ? (material as MultiMaterial).getSubMaterial(subMesh.materialIndex) : material;
}

/** A mesh's materials, the one with the most triangles first. */
function MaterialsOf({ subMeshes }: Mesh): Material[] {
    return (subMeshes ?? []).toSorted((a, b) => b.indexCount - a.indexCount).flatMap((each) => MaterialOf(each) ?? []);
}

/** As much of a model as has materials. */
interface Parts {
    readonly parts: readonly { source: Mesh }[];
    readonly lead: { source: Mesh } | undefined;
}

export function AllMaterialsOf({ parts, lead }: Parts): Material[] {
    return [...new Set([...(lead ? [lead] : []), ...parts].flatMap(({ source }) => MaterialsOf(source)))];
}

/** The material whose settings light the whole impostor. */
export function LeadMaterialOf(model: Parts, shading: AtlasHeader["shading"]): Material | undefined {
    const only = model.lead?.source.material;
    if (only && ShadingOf(only) === shading) return only;
    const materials = AllMaterialsOf(model);
    return materials.find((material) => ShadingOf(material) === shading) ?? materials.at(0);
}

/** Whether its public members and its plugins are all that it is. A CustomMaterial gives its base's class name. */
export function IsStock(material: Material): boolean {
    return ["StandardMaterial", "PBRMaterial"].includes(material.getClassName()) && !material.customShaderNameResolve;
}

/** Whether it has shader code or observers that are not Babylon's own Standard or PBR. */
export function HasOwnCode(material: Material): boolean {
    return !IsStock(material) || OwnPluginsOf(material).length > 0 || material.onBindObservable.hasObservers();
}

function OwnPluginsOf(material: Material): MaterialPluginBase[] {
    return PluginsOf(material).filter((plugin) => !plugin.getClassName().endsWith("Configuration"));
}

/** The places for code after the lights, as plugins and custom materials name them. */
const AFTER_LIGHTS = /^(?:CUSTOM_)?FRAGMENT_(?:BEFORE_(?:FOG|FRAGCOLOR|FINALCOLORCOMPOSITION)|MAIN_?END)$/i;
const HasCodeAfterLights = (code: object | null | undefined) =>
    Object.entries(code ?? {}).some(([place, text]) => text && AFTER_LIGHTS.test(place));

/** The shading whose surface a bake reads, or null if only the lit colour tells how the material looks. */
export function BakedShadingOf(material: Material): ReturnType<typeof ShadingOf> {
    return HasCodeAfterLights((material as { CustomParts?: object }).CustomParts) ? null : ShadingOf(material);
}

/** These plugins are not baked. Most are fog or a filter that is registered for every material, and so for the impostor's too. */
export function PluginsAfterLights(material: Material): MaterialPluginBase[] {
    return OwnPluginsOf(material).filter((plugin) =>
        HasCodeAfterLights(plugin.getCustomCode("fragment", material.shaderLanguage))
    );
}

const COVERING_MODES = [
    Constants.ALPHA_DISABLE,
    Constants.ALPHA_COMBINE,
    Constants.ALPHA_PREMULTIPLIED,
    Constants.ALPHA_PREMULTIPLIED_PORTERDUFF,
];

/** Whether the material adds to or multiplies what is behind it. An atlas can only cover its background. */
export function HasOwnBlending(material: Material | null, mesh: AbstractMesh): boolean {
    // Babylon's loaders leave it undefined on a mesh that has none.
    if (!material) return false;
    return !COVERING_MODES.includes(material.alphaMode) && material.needAlphaBlendingForMesh(mesh);
}

/** Whether a glow layer would light it up. */
export function Glows(material: Material | null): boolean {
    const colour = (material as { emissiveColor?: Color3 } | null)?.emissiveColor;
    return colour !== undefined && colour.r + colour.g + colour.b > 0;
}

/** A member of a material, or of one of its plugins: "subSurface.tintColor". */
export function MemberOf(material: Material, path: string): unknown {
    const dot = path.indexOf(".");
    if (dot === -1) return Reflect.get(material, path);
    const plugin = Reflect.get(material, path.slice(0, dot)) as object | undefined;
    return plugin && Reflect.get(plugin, path.slice(dot + 1));
}
