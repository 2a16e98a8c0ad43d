import { ReadMatrix } from "../../../babylon/shaders/instanceMatrix.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../../babylon/shaders/source.js";
import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import { PatchOrder } from "../../../rendering/order.js";

/**
 * A bake draws one or two sheets, each into four textures at once. Every texture has three values, multiplied by the coverage
 * in its alpha, so that blended materials blend.
 */
export const SHEETS = [
    { albedo: 0, normal: 1, surface: 2, /** Depth, the surface's fourth value, and 1 if albedo includes emission. */ more: 3 },
    { emission: 0, parts: 1, glow: 2, solid: 3 },
] as const;
export const ATTACHMENTS = [0, 1, 2, 3];

export const BakeUniforms = new UniformTable({
    /** From the clip space that the material was bound for to the view's place on the sheet. */
    bakeReprojection: "mat4",
    /** The normals of a material that the kit does not know are turned by this. */
    bakeWorld: "mat4",
    /** The direction of the view, which is the normal of whatever has no other. */
    bakeToward: "vec3",
    /** 1 if the part takes no instance colour, and 1 if it takes a copy's second. */
    bakeTints: "vec2",
    /** Each is 0 or 1. */
    bakeIsSecondSheet: "float",
    bakeIsPbr: "float",
    bakeIsLit: "float",
    bakeIsBlended: "float",
    bakeGlows: "float",
});

const SURFACE = `
global vec3 bakedAlbedo;
global vec3 bakedNormal;
global vec4 bakedSurface;
global vec3 bakedEmission;
global float bakedAlpha;
float bakeBrightest(vec3 colour) {
    return max(colour.r, max(colour.g, colour.b));
}
vec3 bakeGamma(vec3 colour) {
    return pow(max(colour, vec3(0.)), vec3(1. / 2.2));
}`;

/** What of a StandardMaterial's surface PBR can show. */
const MATTE = "vec4(0., .8, 1., 1.)";

// StandardMaterial gives clamp(light × diffuseColor + emissive) × baseColor, so light adds a colour until it meets a cap.
// The albedo is that colour, as bright as the cap. The surface holds specular strength, glossiness, the gain from light to
// albedo as gain / (1 + gain), and how far the cap is from the albedo toward grey.
const Standard = (isEmissionAdded: boolean) => `
vec3 bakedBase = baseColor.rgb * baseAmbientColor;
vec3 bakedGlow = ${isEmissionAdded ? "vec3(0.)" : "min(emissiveColor, vec3(1.))"};
bakedEmission = ${isEmissionAdded ? "emissiveColor" : "bakedGlow * bakedBase"};
bakedAlbedo = bakedBase * diffuseColor * uniforms.bakeIsLit;
bakedNormal = normalW;
bakedAlpha = alpha;
bakedSurface = ${MATTE};
if (uniforms.bakeIsPbr < .5) {
    vec3 bakedCap = bakedBase * (1. - bakedGlow);
    float bakedAlbedoPeak = bakeBrightest(bakedAlbedo) + 1e-5;
    float bakedCapPeak = bakeBrightest(bakedCap) + 1e-5;
    bakedAlbedo *= bakedCapPeak / bakedAlbedoPeak;
    vec3 bakedToGrey = bakedCapPeak - bakedAlbedo;
    float bakedGreyness = dot(bakedCap - bakedAlbedo, bakedToGrey) / (dot(bakedToGrey, bakedToGrey) + 1e-5);
    float bakedSpecular = dot(specularColor, vec3(uniforms.bakeIsLit / 3.));
    bakedSurface = vec4(bakedSpecular, log2(max(glossiness, 1.)) / 11., bakedAlbedoPeak / (bakedAlbedoPeak + bakedCapPeak), bakedGreyness);
}`;

/** To PBR a black metal reflects nothing. */
const UNLIT_PBR = `
bakedEmission = bakeGamma(bakedAlbedo + finalEmissive);
bakedAlbedo = vec3(0.);
bakedNormal = uniforms.bakeToward;
bakedSurface = vec4(1.);`;

/** Specular and glossiness become the metalness and roughness that come nearest. */
const SPECULAR_TO_METAL = `
float bakedMetal = clamp((bakeBrightest(reflectivityOut.colorReflectanceF0) - .04) / .96, 0., 1.);
bakedAlbedo = mix(bakedAlbedo, reflectivityOut.colorReflectanceF0, bakedMetal);`;

const LitPbr = (isMetallic: boolean) => `
${isMetallic ? "float bakedMetal = reflectivityOut.metallic;" : SPECULAR_TO_METAL}
bakedAlbedo = bakeGamma(bakedAlbedo);
bakedNormal = normalW;
bakedSurface = vec4(bakedMetal, reflectivityOut.roughness, aoOut.ambientOcclusionColor.r, 1.);
bakedEmission = bakeGamma(finalEmissive);`;

/** The first sheet is drawn under a white light and the second under none. A gain of 1 stands for no cap. */
const Unknown = (output: string) => `
bakedAlbedo = ${output}.rgb;
bakedEmission = ${output}.rgb;
bakedAlpha = ${output}.a;
bakedNormal = normalize(fragmentInputs.vBakeNormal);
bakedSurface = mix(vec4(0., .5, 1., 1.), vec4(0., 1., 1., 1.), uniforms.bakeIsPbr);`;

function WriteSheet(outputs: string[], includesEmission: boolean, unprocessed: number): string {
    const first = [
        "bakedAlbedo",
        ".5 + .5 * bakedNormal",
        "bakedSurface.xyz",
        `vec3(fragmentInputs.vBakeDepth, bakedSurface.w, ${Number(includesEmission)}.)`,
    ];
    const second = [
        "bakedEmission",
        `vec3(uniforms.bakeTints, ${unprocessed.toFixed(1)})`,
        "vec3(uniforms.bakeGlows)",
        "vec3(1.)",
    ];
    const write = (output: string, index: number) =>
        `${output} = vec4(clamp(mix(${first[index]}, ${second[index]}, uniforms.bakeIsSecondSheet), vec3(0.), vec3(1.)), 1.) * bakedAlpha;`;
    return `
bakedAlpha = mix(1., clamp(bakedAlpha, 0., 1.), uniforms.bakeIsBlended);
if (bakedAlpha < .004) { discard; }
${outputs.map(write).join("\n")}
${outputs[SHEETS[1].solid]} *= 1. - uniforms.bakeIsSecondSheet * uniforms.bakeIsBlended;`;
}

/** A NodeMaterial writes this under no define. */
const LOGARITHMIC_DEPTH = /[\w.]+\s*=\s*log2\([^;]*logarithmicDepthConstant[^;]*;/g;

/** Makes a material's own shader write what it knew of its surface before the lights, or else the colour that it gave. */
const CreatePatch = (name: string, readsSurface: boolean): ShaderPatch => ({
    name,
    order: PatchOrder.bake,
    // The bake fails, and says why.
    loss: null,
    dropsDefines: /\b(?:LOGARITHMICDEPTH|PREMULTIPLYALPHA|SPECULAROVERALPHA|RADIANCEOVERALPHA|REFLECTIONOVERALPHA)\b/,
    apply(source) {
        const { vertex, fragment, defines, output } = source;
        const shading = readsSurface ? source.shading : null;
        if (!output) throw new Mismatch("does not write one colour");
        BakeUniforms.addTo(source);
        for (const stage of [vertex, fragment]) {
            stage.define("varying float vBakeDepth;");
            stage.code = stage.code.replace(LOGARITHMIC_DEPTH, "");
        }
        vertex.atEnd("gl_Position = uniforms.bakeReprojection * gl_Position;");
        vertex.atEnd(`vertexOutputs.vBakeDepth = ${DepthFromClip(source)};`);
        fragment.define(SURFACE);

        if (shading === "standard") {
            fragment.atMark("MAIN_END", Standard(defines.has("EMISSIVEASILLUMINATION")));
        } else if (shading === "pbr") {
            fragment.atMark("BEFORE_LIGHTS", "bakedAlbedo = surfaceAlbedo;\nbakedAlpha = alpha;");
            fragment.atMark("MAIN_END", defines.has("UNLIT") ? UNLIT_PBR : LitPbr(defines.has("METALLICWORKFLOW")));
        } else {
            HandOnNormal(source);
        }
        const outputs = AddOutputs(source, output);
        if (!shading) fragment.atEnd(Unknown(outputs[0]));
        fragment.atEnd(WriteSheet(outputs, !shading, UnprocessedOf(source)));
    },
});

export const SurfacePatch = CreatePatch("impostorSurface", true);
export const LitColourPatch = CreatePatch("impostorLitColour", false);

/** 0 at the back of the model's sphere, and 1 at its front. */
function DepthFromClip({ defines }: ShaderSource): string {
    const depth = defines.has("IS_NDC_HALF_ZRANGE") ? "gl_Position.z" : "(.5 + .5 * gl_Position.z)";
    return defines.has("USE_REVERSE_DEPTHBUFFER") ? depth : `1. - ${depth}`;
}

/** 0 for a shader with image processing, ½ for one without, and 1 if it has no fog either. */
function UnprocessedOf({ original }: ShaderSource): number {
    const code = original.fragmentSourceCodeBeforeMigration;
    if (code.includes("IMAGEPROCESSING")) return 0;
    return /fog/i.test(code) ? 0.5 : 1;
}

function HandOnNormal(source: ShaderSource): void {
    const { vertex, fragment } = source;
    for (const stage of [vertex, fragment]) stage.define("varying vec3 vBakeNormal;");
    const hasNormal = /\b(?:attribute|in)\s+(?:\w+\s+)*normal\b/.test(vertex.code);
    const world = source.isInstanced ? `uniforms.bakeWorld * ${ReadMatrix("world")}` : "uniforms.bakeWorld";
    const normal = hasNormal ? `(${world} * vec4(vertexInputs.normal.xyz, 0.)).xyz` : "vec3(0.)";
    vertex.atStart(`vertexOutputs.vBakeNormal = ${normal} + 1e-9 * uniforms.bakeToward;`);
}

/** @returns the names of a sheet's outputs, of which the shader's own is the first */
function AddOutputs({ fragment, isWgsl }: ShaderSource, own: string): string[] {
    if (isWgsl) {
        fragment.replace(/fragmentOutputs\.color\b/g, "colour output", () => "fragmentOutputs.fragData0");
        return ATTACHMENTS.map((index) => `fragmentOutputs.fragData${index}`);
    }
    if (own !== "gl_FragColor") {
        const declaration = new RegExp(`(?:layout\\s*\\([^)]*\\)\\s*)?out\\s+(?:\\w+p\\s+)?vec4\\s+${own}\\s*;`);
        fragment.replace(declaration, "colour output", () => `layout(location = 0) out highp vec4 ${own};`);
    }
    for (const index of ATTACHMENTS.slice(1)) fragment.define(`layout(location = ${index}) out highp vec4 bakeOutput${index};`);
    return ATTACHMENTS.map((index) => (index === 0 ? own : `bakeOutput${index}`));
}
