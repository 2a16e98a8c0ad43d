import type { Material } from "@babylonjs/core/Materials/material.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ShadingOf } from "../../../babylon/materials.js";
import { IsAbstractMesh } from "../../../babylon/nodes.js";
import type { AtlasHeader } from "../atlas/header.js";
import { MemberOf } from "../model/materials.js";

// An atlas holds what varies over a model's surface. All else about its lighting is read from its material in every frame.

const OF_ANY = [
    ...["maxSimultaneousLights", "useLogarithmicDepth", "fogEnabled", "imageProcessingConfiguration"],
    ...["zOffset", "zOffsetUnits", "disableDepthWrite", "disableColorWrite", "depthFunction"],
    ...["clipPlane", "clipPlane2", "clipPlane3", "clipPlane4", "clipPlane5", "clipPlane6"],
    ...["enabled", "func", "funcRef", "funcMask", "mask", "opStencilFail", "opDepthFail", "opStencilDepthPass"].map(
        (name) => `stencil.${name}`
    ),
];

const OF_PBR = [
    ...["environmentIntensity", "directIntensity", "specularIntensity", "reflectionTexture", "reflectionColor"],
    ...["usePhysicalLightFalloff", "useGLTFLightFalloff", "useRadianceOcclusion", "baseDiffuseRoughness"],
    "enableSpecularAntiAliasing",
    ...["metallicF0Factor", "metallicReflectanceColor", "indexOfRefraction"],
    ...["useEnergyConservation", "useSphericalHarmonics", "baseDiffuseModel", "useLegacySpecularEnergyConservation"].map(
        (name) => `brdf.${name}`
    ),
    ...["isTranslucencyEnabled", "translucencyIntensity", "translucencyColor", "useAlbedoToTintTranslucency"].map(
        (name) => `subSurface.${name}`
    ),
    ...["tintColor", "diffusionDistance", "minimumThickness", "maximumThickness", "legacyTranslucency"].map(
        (name) => `subSurface.${name}`
    ),
    ...["isEnabled", "intensity", "roughness"].map((name) => `clearCoat.${name}`),
    ...["isEnabled", "intensity", "roughness", "color", "linkSheenWithAlbedo"].map((name) => `sheen.${name}`),
];

const TAKEN = { standard: [...OF_ANY, "ambientColor"], pbr: [...OF_ANY, "ambientColor", ...OF_PBR] };

export function CreateMaterial({ shading }: AtlasHeader, scene: Scene, isBlended: boolean): Material {
    const material = shading === "pbr" ? CreatePbrMaterial(scene) : new StandardMaterial("impostors", scene);
    material.backFaceCulling = false;
    if (isBlended) material.transparencyMode = PBRMaterial.MATERIAL_ALPHABLEND;
    return material;
}

function CreatePbrMaterial(scene: Scene): PBRMaterial {
    const material = new PBRMaterial("impostors", scene);
    material.metallic = 1;
    material.roughness = 1;
    material.forceIrradianceInFragment = true;
    material.useRadianceOverAlpha = false;
    material.useSpecularOverAlpha = false;
    return material;
}

function MembersOf(given: Material, shading: AtlasHeader["shading"]): string[] {
    return ShadingOf(given) === shading ? TAKEN[shading] : OF_ANY;
}

/** Colours and planes are shared, so that edits in place are seen. */
export function CopyLighting(given: Material, own: Material, shading: AtlasHeader["shading"]): void {
    for (const path of MembersOf(given, shading)) {
        const value = MemberOf(given, path);
        const [name, plugin] = path.split(".").reverse();
        const isKnown = value !== undefined || path.startsWith("clipPlane");
        if (isKnown && value !== MemberOf(own, path)) Reflect.set(plugin ? (MemberOf(own, plugin) as object) : own, name, value);
    }
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

export function IdentityOf(object: object): number {
    if (!identities.has(object)) identities.set(object, ++lastIdentity);
    return identities.get(object) as number;
}

/** Equal for materials that would light an impostor alike. */
export function DescribeMaterial(material: Material | undefined, shading: AtlasHeader["shading"]): string {
    const describe = (value: unknown) => {
        if (typeof value !== "object" || value === null) return value;
        return "asArray" in value ? (value as { asArray(): number[] }).asArray() : IdentityOf(value);
    };
    if (!material) return "";
    return MembersOf(material, shading)
        .map((path) => describe(MemberOf(material, path)))
        .join();
}

/** Equal for nodes from which `OwnMesh.follow` would take the same. */
export function DescribeNode(node: TransformNode): string {
    if (!IsAbstractMesh(node)) return "";
    const { receiveShadows, applyFog, renderingGroupId, alphaIndex, lightSources } = node;
    let description = `${receiveShadows} ${applyFog} ${renderingGroupId} ${alphaIndex}`;
    for (const light of lightSources) description += ` ${light.uniqueId}`;
    return description;
}
