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
const FADE = `fragmentInputs.${FADE_VARYING}`;
const STYLE = `uniforms.${STYLE_UNIFORM}`;

const Discard = (lastStyle: number) =>
    `if (${FADE} < 1. && ${STYLE} >= ${DITHER}. && ${STYLE} <= ${lastStyle}. && ${FADE} < billboardDither()) { discard; }`;
const Scale = (colour: string) => `
if (${STYLE} == ${SCALE_ALPHA}.) { ${colour}.a *= ${FADE}; }
if (${STYLE} == ${SCALE_COLOUR}.) { ${colour} *= ${FADE}; }`;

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
        // A shader whose colour is out of reach can only be dithered.
        const discard = Discard(ScaleColour(source) ? DITHER : SCALE_COLOUR);
        // In GLSL a discard must come last, or it leaves the neighbouring pixels without derivatives.
        if (source.isWgsl) fragment.atStart(discard);
        else fragment.atEnd(discard);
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

/** @returns whether the shader's colour could be found */
function ScaleColour({ fragment, output, shading }: ShaderSource): boolean {
    if (output) {
        fragment.atEnd(Scale(output));
        return true;
    }
    // Babylon's own materials mark the last place at which their colour is in one variable, whatever they then write.
    if (!fragment.hasMark("BEFORE_FRAGCOLOR")) return false;
    const hasFinalColor = shading !== "standard" && /\b(?:vec4|var) finalColor\b/.test(fragment.code);
    fragment.atMark("BEFORE_FRAGCOLOR", Scale(hasFinalColor ? "finalColor" : "color"));
    return true;
}
