import { OverrideAttribute, ReadMatrix } from "../../../babylon/shaders/instanceMatrix.js";
import { KeepNormalMapUpright } from "../../../babylon/shaders/normalMaps.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../../babylon/shaders/source.js";
import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import { LacksVertexBuffers } from "../../../babylon/shaders/webGpuLimits.js";
import { PatchOrder } from "../../../rendering/order.js";
import { HIDDEN } from "../clips/clip.js";
import { TABLE_WIDTH } from "../sheet/table.js";
import { PLAY_CODE, PlayUniforms } from "./playShader.js";

export const TABLE_SAMPLER = "spriteTable";
export const ATLAS_SAMPLER = "spriteAtlas";
/** For each instance: its drawing, and its `PackedLook`. Where the shader plays, a state of `ThinClips`. */
export const STATE_ATTRIBUTE = "spriteOwnState";
export const STATE_SIZE = 4;

export const FrameUniforms = new UniformTable({
    spriteState: "vec4",
    /** 0 if all have `spriteState`, and the attribute is to be ignored. */
    spriteHasOwnStates: "float",
    /** In texels. The corner is the lower left one, from the pivot. */
    spriteBoxCorner: "vec2",
    spriteBoxSize: "vec2",
    spriteAtlasSize: "vec2",
    spriteTableRows: "float",
    /** For shaders that have no alpha test of their own. */
    spriteClearBelow: "float",
    spriteIsPixelArt: "float",
});

/** XY is the texel of the atlas, or negative for no sprite. ZW runs from -1 to 1 over the frame's reach. */
const VARYING = "varying vec4 vSprite;";

const CELL = `
    float row = floor(index / ${TABLE_WIDTH}.);
    vec2 cell = vec2(index - row * ${TABLE_WIDTH}., row);`;
const READ_TABLE = {
    glsl: `uniform highp sampler2D ${TABLE_SAMPLER};
vec4 spriteRead(float index) {${CELL}
    return texture2D(${TABLE_SAMPLER}, (cell + .5) / vec2(${TABLE_WIDTH}., uniforms.spriteTableRows));
}`,
    wgsl: `var ${TABLE_SAMPLER}: texture_2d<f32>;
vec4 spriteRead(float index) {${CELL}
    return textureLoad(${TABLE_SAMPLER}, vec2i(cell), 0);
}`,
};

const FIND_UV = `
vec2 spriteFindUv(vec2 inSquare, vec4 state) {
    vertexOutputs.vSprite = vec4(-1., -1., 0., 0.);
    if (state.x == ${HIDDEN}.) { vertexOutputs.vSprite = vec4(2.); }
    if (state.x < 0.) { return inSquare; }
    float frame = floor(state.x / 2.);
    float isMirrored = state.x - 2. * frame;
    float isFlipped = state.y - 2. * floor(state.y / 2.);
    vec2 inBox = vec2(mix(inSquare.x, 1. - inSquare.x, isFlipped), inSquare.y);
    vec2 fromPivot = (uniforms.spriteBoxCorner + inBox * uniforms.spriteBoxSize) * vec2(1. - 2. * isMirrored, 1.);
    vec2 texel = spriteRead(2. * frame).xy + fromPivot;
    vec4 reach = spriteRead(2. * frame + 1.);
    vertexOutputs.vSprite = vec4(texel, (2. * texel - reach.xy - reach.zw) / (reach.zw - reach.xy));
    return texel / uniforms.spriteAtlasSize;
}`;

const IS_BEYOND_REACH = "max(abs(fragmentInputs.vSprite.z), abs(fragmentInputs.vSprite.w)) > 1.";
const NUDGE = "global vec2 spriteNudge;";

/**
 * Gives any pass's shader the UVs of the frame in the atlas, in place of the mesh's. Frames are packed tightly, so the square
 * covers their neighbours too, and those are discarded. Its name puts it before the pose, which replaces the matrix.
 */
export const FramePatch: ShaderPatch = {
    name: "spriteFrame",
    order: PatchOrder.spriteFrame,
    loss: "its sprite is not drawn",
    apply(source) {
        if (IsOfEdges(source)) return;
        FrameUniforms.addTo(source);
        ReplaceUv(source);
        DiscardOutside(source);
        // With no culling, Babylon takes a flipped card's front for its back.
        if (!source.defines.has("TWOSIDEDLIGHTING")) KeepNormalMapUpright(source);
        if (LacksVertexBuffers(source.original.getEngine(), source.attributes))
            throw new Mismatch("would need more vertex buffers than the device has");
    },
};

/** Edges are those of the mesh, whatever frame it shows. */
export function IsOfEdges({ original }: ShaderSource): boolean {
    return original.name === "line";
}

function ReplaceUv(source: ShaderSource): void {
    const { vertex, language, attributes, isInstanced } = source;
    // A shader that has no UVs may have a variable of that name.
    const readsUv = vertex.declares("uv");
    if (!readsUv) vertex.define("attribute vec2 uv;");
    if (!attributes.includes("uv")) attributes.push("uv");
    const table = source.isWgsl ? READ_TABLE.wgsl : READ_TABLE.glsl;
    vertex.define(VARYING + (language === "glsl3" ? table.replace("texture2D", "texture") : table) + FIND_UV);
    source.samplers.push(TABLE_SAMPLER);

    vertex.atStart("vec4 spriteShown = uniforms.spriteState;");
    if (isInstanced) {
        attributes.push(STATE_ATTRIBUTE);
        vertex.define(`attribute vec4 ${STATE_ATTRIBUTE};`);
        vertex.atStart(`if (uniforms.spriteHasOwnStates > 0.) { spriteShown = vertexInputs.${STATE_ATTRIBUTE}; }`);
    }
    if (isInstanced && source.defines.has("THIN_INSTANCES")) {
        PlayUniforms.addTo(source);
        vertex.define(PLAY_CODE);
        vertex.atStart(
            `if (uniforms.spritePlays > 0.) { spriteShown = vec4(spritePlay(${ReadMatrix("world")}, spriteShown.xyz * uniforms.spriteHasOwnStates), uniforms.spriteState.yzw); }`
        );
    }
    vertex.atStart("vec2 spriteUv = spriteFindUv(vertexInputs.uv, spriteShown);");
    if (readsUv) OverrideAttribute(source, "vec2", "uv", "spriteUv");
}

function DiscardOutside(source: ShaderSource): void {
    const { fragment, isWgsl, language } = source;
    fragment.define(VARYING);
    fragment.define(NUDGE);
    fragment.atStart("spriteNudge = vec2(0.);");
    let discard = `if (${IS_BEYOND_REACH}) { discard; }`;
    if (!TestsAlpha(source)) {
        const place = "fragmentInputs.vSprite.xy / uniforms.spriteAtlasSize + spriteNudge";
        const call = {
            wgsl: `textureSample(${ATLAS_SAMPLER}, ${ATLAS_SAMPLER}Sampler,`,
            glsl: `texture2D(${ATLAS_SAMPLER},`,
            glsl3: `texture(${ATLAS_SAMPLER},`,
        };
        source.samplers.push(ATLAS_SAMPLER);
        fragment.define(`uniform sampler2D ${ATLAS_SAMPLER};`);
        discard = `if (${call[language]} ${place}).a < uniforms.spriteClearBelow && fragmentInputs.vSprite.x >= 0.) { discard; }\n${discard}`;
    }
    if (source.patches.includes(PixelArtPatch)) fragment.atStart(FIND_NUDGE);
    // In GLSL a discard must come last, or it leaves the neighbouring pixels without derivatives.
    if (isWgsl) fragment.atStart(discard);
    else fragment.atEnd(discard);
}

/** Any other shader's test, if it has one, may be of something else than the colour's alpha. */
function TestsAlpha({ defines, shading }: ShaderSource): boolean {
    if (shading) return defines.has("ALPHATEST") && (defines.has("DIFFUSE") || defines.has("ALBEDO"));
    const isShadowCut = defines.has("ALPHATESTVALUE") || defines.get("SM_SOFTTRANSPARENTSHADOW") === "1";
    return defines.has("ALPHATEXTURE") && isShadowCut;
}

/** Moves a sample to its texel's middle, but within half a pixel of a seam, where the filter then smooths the edge. */
const FIND_NUDGE = `
vec2 spriteSeam = floor(fragmentInputs.vSprite.xy + .5);
vec2 spriteFromSeam = fragmentInputs.vSprite.xy - spriteSeam;
vec2 spritePixel = clamp(fwidth(fragmentInputs.vSprite.xy), vec2(1e-5), vec2(1.));
vec2 spriteSharpened = clamp(spriteFromSeam / spritePixel, vec2(-.5), vec2(.5));
if (fragmentInputs.vSprite.x >= 0.) { spriteNudge = (spriteSharpened - spriteFromSeam) / uniforms.spriteAtlasSize * uniforms.spriteIsPixelArt; }`;

/** Adds the nudge wherever a texture is sampled at a varying UV. The varying itself stays, for its derivatives. */
export const PixelArtPatch: ShaderPatch = {
    name: "pixelArt",
    order: PatchOrder.pixelArt,
    loss: "its pixel art is smoothed",
    apply(source) {
        const { fragment } = source;
        if (!source.patches.includes(FramePatch)) throw new Mismatch("shows no frame");
        // Babylon's own functions sample too, and stand before the kit's definitions.
        const [before, main] = [fragment.beforeEntryPoint, fragment.code.slice(fragment.beforeEntryPoint.length)];
        const sample =
            /\b((?:texture2D|texture|textureSample|TEXRD)\(\s*(?:\w+\s*,\s*){1,2})((?:fragmentInputs\.|input\.)?v_?\w*uv\w*)\b/gi;
        const isVarying = (name: string) =>
            new RegExp(`(?:\\b(?:varying|in)\\s[\\w ]*?|#define\\s+)\\b${name.replace(/.*\./, "")}\\b`).test(before);
        fragment.code =
            before +
            main.replace(sample, (found, call: string, uv: string) => (isVarying(uv) ? `${call}spriteNudge + ${uv}` : found));
    },
};
