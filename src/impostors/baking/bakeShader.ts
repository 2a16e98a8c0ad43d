import { Translate } from "../../babylon/dialect.js";
import { AfterEntryPoint, AroundEntryPoint, BeforeEntryPoint, type ShaderPatch } from "../../babylon/shaderVariants.js";
import { AtMark, ShadingOf } from "../drawing/litShaders.js";

/** x: the index of the image; y: 1 for an atlas that PBR lights; z: 1 if the material is lit; w: 1 under a reversed depth buffer. */
export const BAKE_UNIFORM = "impostorBake";
/** The direction of the view, which is the normal of whatever has no other, and the side of a view in texels. */
export const TOWARD_UNIFORM = "impostorToward";

const DEFINITIONS = `
uniform vec4 ${BAKE_UNIFORM};
uniform vec4 ${TOWARD_UNIFORM};
// What is blended keeps as many texels as its alpha says. The noise is the same in each image, and differs between layers.
float impostorCutOff() {
    vec2 texel = floor(fract(gl_FragCoord.xy / uniforms.${TOWARD_UNIFORM}.w) * uniforms.${TOWARD_UNIFORM}.w);
    return .02 + .96 * fract(52.9829189 * fract(dot(texel, vec2(.06711056, .00583715))) + 37. * gl_FragCoord.z);
}
float impostorBrightest(vec3 colour) {
    return max(colour.r, max(colour.g, colour.b));
}
vec3 impostorGamma(vec3 colour) {
    return pow(max(colour, vec3(0.)), vec3(1. / 2.2));
}
vec4 impostorTexel(vec3 albedo, vec3 normal, vec4 surface, vec3 emission) {
    vec4 bake = uniforms.${BAKE_UNIFORM};
    if (bake.x < .5) { return vec4(albedo, 1.); }
    if (bake.x < 1.5) { return vec4((128. + 127. * normal) / 255., mix(1. - gl_FragCoord.z, gl_FragCoord.z, bake.w)); }
    if (bake.x < 2.5) { return vec4(surface.rgb, max(surface.a, 1. / 255.)); }
    return vec4(emission, 1.);
}`;

/** A colour that no light changes. To PBR a black metal reflects nothing. */
const Unlit = (colour: string) =>
    `gl_FragColor = impostorTexel(vec3(0.), uniforms.${TOWARD_UNIFORM}.xyz, vec4(vec3(uniforms.${BAKE_UNIFORM}.y), 1.), ${colour});`;

// StandardMaterial gives clamp(light × diffuseColor + emissive) × baseColor, so light adds a colour until it meets a cap.
// The albedo is that colour, as bright as the cap. The surface holds specular strength, glossiness, the gain from light to
// albedo as gain / (1 + gain), and how far the cap is from the albedo toward grey.
const Standard = (isAdded: boolean) => `
vec3 bakedBase = baseColor.rgb * baseAmbientColor;
vec3 bakedGlow = min(uniforms.vAmbientColor.rgb ${isAdded ? "" : "+ emissiveColor"}, vec3(1.));
vec3 bakedEmission = bakedGlow * bakedBase ${isAdded ? "+ emissiveColor" : ""};
float bakedLit = uniforms.${BAKE_UNIFORM}.z;
vec3 bakedAlbedo = bakedBase * diffuseColor * bakedLit;
if (uniforms.${BAKE_UNIFORM}.y > .5) {
    gl_FragColor = impostorTexel(bakedAlbedo, normalW, vec4(0., .8, 1., 1.), bakedEmission);
} else {
    vec3 bakedCap = bakedBase * (1. - bakedGlow);
    vec2 bakedPeaks = vec2(impostorBrightest(bakedAlbedo), impostorBrightest(bakedCap)) + 1e-5;
    bakedAlbedo *= bakedPeaks.y / bakedPeaks.x;
    vec3 bakedToGrey = bakedPeaks.y - bakedAlbedo;
    float bakedGreyness = dot(bakedCap - bakedAlbedo, bakedToGrey) / (dot(bakedToGrey, bakedToGrey) + 1e-5);
    vec4 bakedSurface = vec4(dot(specularColor, vec3(bakedLit / 3.)), log2(max(glossiness, 1.)) / 11., bakedPeaks.x / (bakedPeaks.x + bakedPeaks.y), bakedGreyness);
    gl_FragColor = impostorTexel(bakedAlbedo, normalW, bakedSurface, bakedEmission);
}`;

/** Specular and glossiness become the metalness and roughness that come nearest. */
const Pbr = (isMetallic: boolean) => `
${
    isMetallic
        ? "float bakedMetal = reflectivityOut.metallic;"
        : `float bakedMetal = clamp((impostorBrightest(reflectivityOut.colorReflectanceF0) - .04) / .96, 0., 1.);
           impostorAlbedo = mix(impostorAlbedo, reflectivityOut.colorReflectanceF0, bakedMetal);`
}
vec4 bakedSurface = vec4(bakedMetal, reflectivityOut.roughness, aoOut.ambientOcclusionColor.r, 1.);
gl_FragColor = impostorTexel(impostorGamma(impostorAlbedo), normalW, bakedSurface, impostorGamma(finalEmissive + finalAmbient));`;

/** Makes a material's own shader write what it knew of its surface before the lights, or else the colour that it gave. */
export const BakePatch: ShaderPatch = {
    name: "impostorBake",
    apply(source, original) {
        const { isWgsl } = source;
        let { fragment } = source;
        if (BeforeEntryPoint(fragment, isWgsl) === null) return false;
        const has = (define: string) => new RegExp(`#define ${define}\\s`).test(`${original.defines}\n`);
        const translate = (code: string) => Translate(code, isWgsl);
        const shading = ShadingOf(fragment);
        const cut = has("ALPHABLEND") ? "if (alpha < impostorCutOff()) { discard; }\n" : "";

        fragment = AroundEntryPoint(fragment, isWgsl, translate(DEFINITIONS), "");
        if (shading === "standard") {
            fragment = AtMark(fragment, "MAIN_END", translate(cut + Standard(has("EMISSIVEASILLUMINATION"))));
        } else if (shading === "pbr") {
            const write = has("UNLIT") ? Unlit("impostorGamma(impostorAlbedo + finalEmissive)") : Pbr(has("METALLICWORKFLOW"));
            fragment = AtMark(fragment, "BEFORE_LIGHTS", translate("vec3 impostorAlbedo = surfaceAlbedo;"));
            fragment = AtMark(fragment, "MAIN_END", translate(cut + write));
        } else {
            // A shader may have an output of its own name.
            const output = (!isWgsl && /\bout\s+(?:highp\s+)?vec4\s+(\w+)\s*;/.exec(fragment)?.[1]) || "gl_FragColor";
            const write = `if (gl_FragColor.a < impostorCutOff()) { discard; }\n${Unlit("gl_FragColor.rgb")}`;
            fragment = AfterEntryPoint(fragment, isWgsl, translate(write.replaceAll("gl_FragColor", output)));
        }
        source.fragment = fragment;
        source.uniforms.push(BAKE_UNIFORM, TOWARD_UNIFORM);
        return true;
    },
};
