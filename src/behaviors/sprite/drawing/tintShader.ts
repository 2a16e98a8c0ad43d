import { Mismatch, type ShaderPatch, type ShaderSource } from "../../../babylon/shaders/source.js";
import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import { DITHER_THRESHOLD } from "../../../rendering/fade/dither.js";
import { EditColour, FadeFragments } from "../../../rendering/fade/shader.js";
import { PatchOrder } from "../../../rendering/order.js";
import { GAIN_STEPS } from "../playing/look.js";
import { FramePatch, IsOfEdges } from "./shader.js";

export const TintUniforms = new UniformTable({
    spriteFadeStyle: "float",
    /** 1 if the pass draws with the mesh's own material, rather than a depth, a mask or an id. */
    spriteIsShaded: "float",
});

const VARYINGS = "varying vec4 vSpriteColor;\nvarying vec4 vSpriteFlash;";
const COLOR = "fragmentInputs.vSpriteColor";
const FLASH = "fragmentInputs.vSpriteFlash";

/** The inverse of `PackedLook.pack`. */
const UNPACK_LOOK = `
vec3 spriteBytes(float bits) {
    vec3 shifted = floor(bits / vec3(1., 256., 65536.));
    return shifted - 256. * vec3(shifted.y, shifted.z, 0.);
}

void spriteUnpackLook(vec4 state) {
    vec3 alphas = spriteBytes(floor(state.y / 2.));
    vertexOutputs.vSpriteColor = vec4(spriteBytes(state.z) * (1. + alphas.z / ${GAIN_STEPS}.), alphas.x) / 255.;
    vertexOutputs.vSpriteFlash = vec4(spriteBytes(state.w), alphas.y) / 255.;
}`;

/** Gives each sprite its `color` and `flashColor`, in any pass's shader. */
export const TintPatch: ShaderPatch = {
    name: "spriteTint",
    order: PatchOrder.spriteTint,
    // The mesh warns, if one of its sprites has a colour.
    loss: null,
    apply(source) {
        const { vertex, fragment } = source;
        if (!source.patches.some(({ name }) => name === FramePatch.name)) throw new Mismatch("shows no frame");
        if (IsOfEdges(source)) return;
        TintUniforms.addTo(source);
        vertex.define(VARYINGS + UNPACK_LOOK);
        vertex.atStart("spriteUnpackLook(spriteShown);");
        fragment.define(VARYINGS);
        fragment.define(DITHER_THRESHOLD);
        Tint(source);
        // Interpolation may leave a whole opacity a little short.
        FadeFragments(source, `min(${COLOR}.a + 1e-4, 1.)`, "uniforms.spriteFadeStyle", "billboardDither()");
    },
};

/** Babylon's own materials are tinted before fog and image processing, as a material's colour is. Others are tinted at their end. */
function Tint(source: ShaderSource): void {
    const { fragment, shading, output, defines } = source;
    const tint = (colour: string, toSpace = (given: string) => given) =>
        `${colour} = vec4(mix(${colour}.rgb * ${toSpace(`${COLOR}.rgb`)}, ${toSpace(`${FLASH}.rgb`)}, ${FLASH}.a), ${colour}.a);`;
    if (shading === "standard" && fragment.hasMark("BEFORE_FOG")) {
        fragment.atMark("BEFORE_FOG", tint("color"));
    } else if (fragment.hasMark("BEFORE_FOG") && /\b(?:vec4|var) finalColor\b/.test(fragment.code)) {
        fragment.atMark(
            "BEFORE_FOG",
            tint("finalColor", (given) => `pow(max(${given}, vec3(1e-6)), vec3(2.2))`)
        );
    } else if (output && source.uniforms.includes("glowColor")) {
        if (!defines.has("HIGHLIGHT")) fragment.atEnd(`${output} *= vec4(${COLOR}.rgb, 1.);`);
    } else {
        EditColour(source, (colour) => `if (uniforms.spriteIsShaded > 0.) { ${tint(colour)} }`);
    }
}
