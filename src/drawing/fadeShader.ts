import { Translate } from "../babylon/dialect.js";
import { AfterEntryPoint, AroundEntryPoint, BeforeEntryPoint, type ShaderPatch } from "../babylon/shaderVariants.js";
import { DITHER_THRESHOLD } from "./dither.js";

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

const SHARED = `uniform vec2 ${FADE_UNIFORM};\nvarying float vBillboardFade;`;
const FADE = "fragmentInputs.vBillboardFade";
const STYLE = `uniforms.${FADE_UNIFORM}.y`;

const Discard = (lastStyle: number) =>
    `if (${FADE} < 1. && ${STYLE} >= ${DITHER}. && ${STYLE} <= ${lastStyle}. && ${FADE} < billboardDither()) { discard; }`;
const Scale = (colour: string) => `
if (${STYLE} == ${SCALE_ALPHA}.) { ${colour}.a *= ${FADE}; }
if (${STYLE} == ${SCALE_COLOUR}.) { ${colour} *= ${FADE}; }`;

/** Fades any shader by `vBillboardFade`, which later patches may scale further. */
export const FadePatch: ShaderPatch = {
    name: "fade",
    apply(source, original) {
        const { isWgsl, attributes } = source;
        let { fragment } = source;
        if (BeforeEntryPoint(source.vertex, isWgsl) === null || BeforeEntryPoint(fragment, isWgsl) === null) return false;
        const translate = (code: string) => Translate(code, isWgsl);
        const isInstanced = attributes.includes("world0") && !original.defines.includes("#define THIN_INSTANCES");
        source.uniforms.push(FADE_UNIFORM);
        if (isInstanced) attributes.push(FADE_ATTRIBUTE);
        const definitions = isInstanced ? `attribute float ${FADE_ATTRIBUTE};\n${SHARED}` : SHARED;
        const handOn = `vertexOutputs.vBillboardFade = uniforms.${FADE_UNIFORM}.x${isInstanced ? ` * vertexInputs.${FADE_ATTRIBUTE}` : ""};`;
        source.vertex = AroundEntryPoint(source.vertex, isWgsl, translate(definitions), translate(handOn));

        const isMarked = fragment.includes(FINAL_COLOUR_MARK);
        const hasOneOutput = fragment.includes(translate("gl_FragColor")) && !original.defines.includes("#define PREPASS\n");
        const discard = translate(Discard(isMarked || hasOneOutput ? DITHER : SCALE_COLOUR));
        const colour = /\b(?:vec4|var) finalColor\b/.test(fragment) ? "finalColor" : "color";
        if (isMarked) fragment = fragment.replace(FINAL_COLOUR_MARK, `${translate(Scale(colour))}\n${FINAL_COLOUR_MARK}`);
        // In GLSL a discard must come last, or it leaves the neighbouring pixels without derivatives.
        fragment = AroundEntryPoint(fragment, isWgsl, translate(SHARED + DITHER_THRESHOLD), isWgsl ? discard : "");
        source.fragment = AfterEntryPoint(
            fragment,
            isWgsl,
            (isWgsl ? "" : discard) + (hasOneOutput && !isMarked ? translate(Scale("gl_FragColor")) : "")
        );
        return true;
    },
};
