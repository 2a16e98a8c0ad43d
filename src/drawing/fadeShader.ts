import { AfterEntryPoint, AroundEntryPoint, BeforeEntryPoint, type ShaderPatch } from "../babylon/shaderVariants.js";

/** x: the opacity of the whole draw; y: one of the styles below. */
export const FADE_UNIFORM = "billboardFade";
export const FADE_ATTRIBUTE = "billboardInstanceFade";

export const CUT = 0;
/** Discards a share of the pixels, which keeps the mesh in its own queue, with its depth, cut-outs and shadows. */
export const DITHER = 1;
export const SCALE_ALPHA = 2;
export const SCALE_COLOUR = 3;

/** Babylon's own materials mark the last place at which their colour is in one variable, whatever they then write. */
const FINAL_COLOUR_MARK = "#define CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR";

// The threshold is an 8×8 Bayer matrix: each bit of the pixel's position picks a quarter of what the last bit left.
const Glsl = {
    attribute: `attribute float ${FADE_ATTRIBUTE};`,
    shared: `uniform vec2 ${FADE_UNIFORM};\nvarying float vBillboardFade;`,
    vertex: (isInstanced: boolean) => `vBillboardFade = ${FADE_UNIFORM}.x${isInstanced ? ` * ${FADE_ATTRIBUTE}` : ""};`,
    threshold: `
float billboardThreshold(vec2 position) {
    vec2 pixel = floor(position);
    float threshold = 1. / 128.;
    float share = .25;
    for (int level = 0; level < 3; level++) {
        vec2 bit = mod(pixel, 2.);
        threshold += share * (2. * abs(bit.x - bit.y) + bit.y);
        pixel = floor(pixel / 2.);
        share /= 4.;
    }
    return threshold;
}`,
    discard: (lastStyle: number) =>
        `if (vBillboardFade < 1. && ${FADE_UNIFORM}.y >= ${DITHER}. && ${FADE_UNIFORM}.y <= ${lastStyle}. && vBillboardFade < billboardThreshold(gl_FragCoord.xy)) discard;`,
    scale: (colour: string) => `
if (${FADE_UNIFORM}.y == ${SCALE_ALPHA}.) ${colour}.a *= vBillboardFade;
if (${FADE_UNIFORM}.y == ${SCALE_COLOUR}.) ${colour} *= vBillboardFade;`,
    output: "gl_FragColor",
};

const Wgsl: typeof Glsl = {
    attribute: `attribute ${FADE_ATTRIBUTE}: f32;`,
    shared: `uniform ${FADE_UNIFORM}: vec2f;\nvarying vBillboardFade: f32;`,
    vertex: (isInstanced) =>
        `vertexOutputs.vBillboardFade = uniforms.${FADE_UNIFORM}.x${isInstanced ? ` * vertexInputs.${FADE_ATTRIBUTE}` : ""};`,
    threshold: `
fn billboardThreshold(position: vec2f) -> f32 {
    var pixel = floor(position);
    var threshold = 1. / 128.;
    var share = .25;
    for (var level = 0; level < 3; level++) {
        let bit = pixel % 2.;
        threshold += share * (2. * abs(bit.x - bit.y) + bit.y);
        pixel = floor(pixel / 2.);
        share /= 4.;
    }
    return threshold;
}`,
    discard: (lastStyle) =>
        `if (fragmentInputs.vBillboardFade < 1. && uniforms.${FADE_UNIFORM}.y >= ${DITHER}. && uniforms.${FADE_UNIFORM}.y <= ${lastStyle}. && fragmentInputs.vBillboardFade < billboardThreshold(fragmentInputs.position.xy)) { discard; }`,
    scale: (colour) => `
if (uniforms.${FADE_UNIFORM}.y == ${SCALE_ALPHA}.) { ${colour}.a *= fragmentInputs.vBillboardFade; }
if (uniforms.${FADE_UNIFORM}.y == ${SCALE_COLOUR}.) { ${colour} *= fragmentInputs.vBillboardFade; }`,
    output: "fragmentOutputs.color",
};

/** Fades any shader by `vBillboardFade`, which later patches may scale further. */
export const FadePatch: ShaderPatch = {
    name: "fade",
    apply(source, original) {
        const { isWgsl, attributes } = source;
        let { fragment } = source;
        if (BeforeEntryPoint(source.vertex, isWgsl) === null || BeforeEntryPoint(fragment, isWgsl) === null) return false;
        const code = isWgsl ? Wgsl : Glsl;
        const isInstanced = attributes.includes("world0") && !original.defines.includes("#define THIN_INSTANCES");
        source.uniforms.push(FADE_UNIFORM);
        if (isInstanced) attributes.push(FADE_ATTRIBUTE);
        const definitions = isInstanced ? `${code.attribute}\n${code.shared}` : code.shared;
        source.vertex = AroundEntryPoint(source.vertex, isWgsl, definitions, code.vertex(isInstanced));

        const isMarked = fragment.includes(FINAL_COLOUR_MARK);
        const hasOneOutput = fragment.includes(code.output) && !original.defines.includes("#define PREPASS\n");
        const discard = code.discard(isMarked || hasOneOutput ? DITHER : SCALE_COLOUR);
        const colour = /\b(?:vec4|var) finalColor\b/.test(fragment) ? "finalColor" : "color";
        if (isMarked) fragment = fragment.replace(FINAL_COLOUR_MARK, `${code.scale(colour)}\n${FINAL_COLOUR_MARK}`);
        // In GLSL a discard must come last, or it leaves the neighbouring pixels without derivatives.
        fragment = AroundEntryPoint(fragment, isWgsl, code.shared + code.threshold, isWgsl ? discard : "");
        source.fragment = AfterEntryPoint(
            fragment,
            isWgsl,
            (isWgsl ? "" : discard) + (hasOneOutput && !isMarked ? code.scale(code.output) : "")
        );
        return true;
    },
};
