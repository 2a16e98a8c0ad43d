import type { ShaderPatch, ShaderSource } from "../../babylon/shaders/source.js";
import { PatchOrder } from "../order.js";
import { DITHER_THRESHOLD } from "./dither.js";

/** The opacity of the whole draw, and one of the styles below. */
export const OPACITY_UNIFORM = "billboardOpacity";
export const STYLE_UNIFORM = "billboardFadeStyle";
/** The opacity of each instance. */
export const FADE_ATTRIBUTE = "billboardInstanceFade";
export const FADE_VARYING = "vBillboardFade";
/** 1 if a draw of thin instances has their opacities in the attribute, and 0 if that is to be ignored. */
export const THIN_FADE_UNIFORM = "billboardFadesEach";

export const CUT = 0;
/** Discards a share of the pixels, which keeps the mesh in its own queue, with its depth, cut-outs and shadows. */
export const DITHER = 1;
export const SCALE_ALPHA = 2;
export const SCALE_COLOUR = 3;

const LOSS = "it is cut off instead of fading";

/** Fades any shader by a varying, which later patches may scale further. */
export const FadePatch: ShaderPatch = {
    name: "fade",
    order: PatchOrder.fade,
    loss: LOSS,
    apply(source) {
        const { vertex, fragment } = source;
        source.uniforms.push(OPACITY_UNIFORM, STYLE_UNIFORM);
        vertex.define(`uniform float ${OPACITY_UNIFORM};\nvarying float ${FADE_VARYING};`);
        vertex.atStart(`vertexOutputs.${FADE_VARYING} = uniforms.${OPACITY_UNIFORM};`);
        if (source.isInstanced && !source.defines.has("THIN_INSTANCES")) FadeEachInstance(source, "1.");

        fragment.define(`uniform float ${STYLE_UNIFORM};\nvarying float ${FADE_VARYING};`);
        fragment.define(DITHER_THRESHOLD);
        FadeFragments(source, `fragmentInputs.${FADE_VARYING}`, `uniforms.${STYLE_UNIFORM}`, "billboardDither()");
    },
};

/** Lets thin instances have opacities from a buffer too. */
export const ThinFadePatch: ShaderPatch = {
    name: "fadeThin",
    order: PatchOrder.thinFade,
    loss: LOSS,
    apply(source) {
        const isFaded = source.patches.some(({ name }) => name === FadePatch.name);
        if (!isFaded || !source.isInstanced || source.attributes.includes(FADE_ATTRIBUTE)) return;
        source.uniforms.push(THIN_FADE_UNIFORM);
        source.vertex.define(`uniform float ${THIN_FADE_UNIFORM};`);
        FadeEachInstance(source, `uniforms.${THIN_FADE_UNIFORM}`);
    },
};

function FadeEachInstance(source: ShaderSource, weight: string): void {
    source.addInstanceAttribute(FADE_ATTRIBUTE);
    source.vertex.define(`attribute float ${FADE_ATTRIBUTE};`);
    source.vertex.atStart(`vertexOutputs.${FADE_VARYING} *= mix(1., vertexInputs.${FADE_ATTRIBUTE}, ${weight});`);
}

/** Makes each fragment fainter. The three arguments after the source are expressions, and `threshold` is the dither's. */
export function FadeFragments(source: ShaderSource, opacity: string, style: string, threshold: string): void {
    const scale = (colour: string) => `
if (${style} == ${SCALE_ALPHA}.) { ${colour}.a *= ${opacity}; }
if (${style} == ${SCALE_COLOUR}.) { ${colour} *= ${opacity}; }`;
    // A shader whose colour is out of reach can only be dithered.
    const lastDithered = EditColour(source, scale) ? DITHER : SCALE_COLOUR;
    DiscardIf(source, `${opacity} < 1. && ${style} >= ${DITHER}. && ${style} <= ${lastDithered}. && ${opacity} < ${threshold}`);
}

export function DiscardIf({ fragment, isWgsl }: ShaderSource, condition: string): void {
    const discard = `if (${condition}) { discard; }`;
    // In GLSL a discard must come last, or it leaves the neighbouring pixels without derivatives.
    if (isWgsl) fragment.atStart(discard);
    else fragment.atEnd(discard);
}

/**
 * Adds statements that change a shader's finished colour.
 * @param edit takes the name of the colour
 * @returns whether the colour could be found
 */
export function EditColour({ fragment, output, shading }: ShaderSource, edit: (colour: string) => string): boolean {
    if (output) {
        fragment.atEnd(edit(output));
        return true;
    }
    // Babylon's own materials mark the last place at which their colour is in one variable, whatever they then write.
    if (!fragment.hasMark("BEFORE_FRAGCOLOR")) return false;
    const hasFinalColor = shading !== "standard" && /\b(?:vec4|var) finalColor\b/.test(fragment.code);
    fragment.atMark("BEFORE_FRAGCOLOR", edit(hasFinalColor ? "finalColor" : "color"));
    return true;
}
