import type { ShaderSource } from "../../../babylon/shaders/source.js";
import type { AtlasHeader } from "../atlas/header.js";

// How each shader that tells of a surface gets the impostor's. `bakeShader.ts` says what the atlas's values are.

/**
 * Leaves that face many ways catch less of a light than their mean normal would at full length, and more than it would at
 * its own, and they mirror more at their grazing angles. This length comes nearest on real trees and grass.
 */
const MEAN_NORMAL = "impostorNormal * max(1. - 1.25 * (1. - impostorSmoothness) * (1. - impostorSmoothness), .45)";

const STANDARD = `
normalW = ${MEAN_NORMAL};
vec3 impostorCap = mix(impostorAlbedo.rgb, vec3(max(impostorAlbedo.r, max(impostorAlbedo.g, impostorAlbedo.b))), impostorSurfaceValues.w);
float impostorGain = impostorSurfaceValues.z / max(1. - impostorSurfaceValues.z, .01);
if (impostorSurfaceValues.z > .99) {
    impostorCap = vec3(1.);
    impostorGain = 1.;
}
baseColor = vec4(impostorTint * impostorCap, 1.);
diffuseColor = impostorAlbedo.rgb / (impostorCap + 1e-6) * impostorGain;
vec4 impostorSpecular = vec4(vec3(impostorSurfaceValues.x), exp2(11. * impostorSurfaceValues.y));`;

const PBR = `
normalW = ${MEAN_NORMAL};
geometricNormalW = impostorNormal;
surfaceAlbedo = impostorTint * pow(impostorAlbedo.rgb, vec3(2.2));`;

/** An instance colour tints what is unlit, but not what glows. */
const PBR_EMISSION = `
finalEmissive += pow(impostorEmissionValues.rgb, vec3(2.2)) * mix(impostorTint, vec3(1.), impostorEmissionValues.a);`;

/** As an occlusion texture does, it darkens the environment and not the lights. */
const PBR_OCCLUSION = `
finalIrradiance *= impostorSurfaceValues.z;
finalRadianceScaled *= environmentRadianceOcclusion(impostorSurfaceValues.z, max(NdotVUnclamped, 0.));`;

const GLOW_COLOUR = `
vec3 impostorEmitted = uniforms.impostorGlows * impostorEmissionValues.a * pow(impostorEmissionValues.rgb, vec3(impostorGamma));
float impostorGlowing = mix(1., impostorEmissionValues.a, uniforms.impostorGlows);
vec4 impostorGlow = vec4(mix(impostorEmitted, uniforms.glowColor.rgb * impostorGlowing, uniforms.impostorIsGlowChosen), uniforms.glowColor.a);`;

/** @returns statements that need the surface to have been read, or null if the shader needs only outline and depth */
export function GiveSurface(source: ShaderSource, header: AtlasHeader, isBlended: boolean): string | null {
    const { fragment, shading, defines } = source;
    if (shading) {
        // A function of PBR's reads it, and stands before the kit's definitions.
        fragment.atMark("DEFINITIONS", "global vec4 impostorSurfaceValues;");
        if (shading === "standard") GiveToStandard(source);
        else GiveToPbr(source);
        if (isBlended) fragment.atMark("BEFORE_LIGHTS", "alpha = impostorCoverage;");
        if (header.isUnprocessed) SkipImageProcessing(source);
        return "";
    }

    fragment.define("global vec4 impostorSurfaceValues;");
    if (defines.has("GLOW")) {
        fragment.replace(/=\s*(?:uniforms\.)?glowColor;/, "glowColor", () => "= impostorGlow;");
        return `float impostorGamma = ${header.shading === "pbr" ? "2.2" : "1."};${GLOW_COLOUR}`;
    }
    if (!/\bnormalOutput\b/.test(fragment.code)) return null;
    GiveToGeometryBuffer(source, header);
    return "";
}

function GiveToStandard({ fragment }: ShaderSource): void {
    fragment.atMark("BEFORE_LIGHTS", STANDARD);
    // The mark stands before the specular values are declared.
    fragment.replace(/(?:uniforms\.)?vSpecularColor\./g, "vSpecularColor", () => "impostorSpecular.");
    fragment.atMark("BEFORE_FOG", "color += vec4(impostorTint * impostorEmissionValues.rgb, 0.);");
}

function GiveToPbr({ fragment, defines }: ShaderSource): void {
    fragment.atMark("BEFORE_LIGHTS", PBR);
    fragment.atMark("UPDATE_METALLICROUGHNESS", "metallicRoughness = impostorSurfaceValues.xy;");
    fragment.atMark("BEFORE_FINALCOLORCOMPOSITION", PBR_EMISSION + (defines.has("REFLECTION") ? PBR_OCCLUSION : ""));
}

/** Parts whose own shader had no image processing, or no fog either, get their colour from before those steps. */
function SkipImageProcessing({ fragment, shading, defines }: ShaderSource): void {
    const colour = shading === "pbr" ? "finalColor" : "color";
    const inGamma = (value: string) => (shading === "pbr" ? `pow(max(${value}, vec3(0.)), vec3(1. / 2.2))` : value);
    const fogginess = "(1. - CalcFogFactor()) * min(2. - 2. * impostorUnprocessed, 1.)";
    fragment.atMark("BEFORE_FOG", `vec3 impostorRaw = ${inGamma(`${colour}.rgb`)};`);
    if (defines.has("FOG"))
        fragment.atMark("BEFORE_FOG", `impostorRaw = mix(impostorRaw, ${inGamma("uniforms.vFogColor")}, ${fogginess});`);
    fragment.atMark(
        "BEFORE_FRAGCOLOR",
        `${colour} = vec4(mix(${colour}.rgb, impostorRaw, min(2. * impostorUnprocessed, 1.)), ${colour}.a);`
    );
}

const REFLECTIVITY = {
    standard: "vec4(vec3(pow(impostorSurfaceValues.x, 2.2)), 1.)",
    pbr: "vec4(mix(vec3(.04), pow(impostorAlbedo.rgb, vec3(2.2)), impostorSurfaceValues.x), 1. - impostorSurfaceValues.y)",
};

function GiveToGeometryBuffer({ fragment, defines }: ShaderSource, { shading }: AtlasHeader): void {
    const normal = defines.has("NORMAL_WORLDSPACE") ? "impostorNormal" : "(uniforms.impostorView * vec4(impostorNormal, 0.)).xyz";
    const assignment = fragment.translate(`normalOutput = ${normal};`);
    // A quad has no normals, and some versions then assign none.
    fragment.code = fragment.code.replace(/\bnormalOutput\s*=\s*normalize\([^;]*;/g, "");
    fragment.replace(/\b(?:vec3 normalOutput|var normalOutput\s*:\s*vec3f)\s*;/, "normalOutput", (found) => found + assignment);
    if (defines.has("REFLECTIVITY"))
        fragment.replace(/(?<=REFLECTIVITY_INDEX\]?\s*[,=]\s*)reflectivity\b/, "reflectivity", () =>
            fragment.translate(REFLECTIVITY[shading])
        );
}
