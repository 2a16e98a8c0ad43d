import { OverrideAttribute, OverrideMatrix, ReadMatrix, TranslationBy } from "../../../babylon/shaders/instanceMatrix.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../../babylon/shaders/source.js";
import { DITHER_THRESHOLD } from "../../../rendering/fade/dither.js";
import { PatchOrder } from "../../../rendering/order.js";
import { IMAGES, type AtlasHeader } from "../atlas/header.js";
import { FragmentCodeFor, type Coverage } from "./fragmentShader.js";
import { GiveSurface } from "./surfaces.js";
import { SAMPLERS, TINT_ATTRIBUTES, Uniforms } from "./uniforms.js";
import { MoveVaryings, SHADOW_PLACE } from "./varyings.js";
import { SHARED_CODE, VERTEX_CODE } from "./vertexShader.js";

const IDENTITY = TranslationBy("vec3(0.)");

const FIND_SURFACE = `
if (!impostorFindSurface()) { discard; }
vec4 impostorClip = uniforms.impostorViewProjection * vec4(impostorOffset, 0.);
float impostorDepthGain = mix(impostorClip.w, impostorClip.z, uniforms.impostorDepthScale);
gl_FragDepth = clamp((gl_FragCoord.z / gl_FragCoord.w + impostorDepthGain) / (1. / gl_FragCoord.w + impostorClip.w), 0., 1.);`;

/**
 * Makes any pass's shader for an instanced quad draw impostors: their outline and depth, and where it lights, their surface.
 * @param isVeil it is for the draw that blends what a model with blended parts does not cover
 */
export function DrawPatchFor(header: AtlasHeader, isBlendPass: boolean): ShaderPatch {
    const { layout, shading, constants, isBlended, isUnprocessed } = header;
    return {
        name: ["impostor", layout, shading, ...Object.keys(constants), isBlended, isUnprocessed, isBlendPass].join(" "),
        order: PatchOrder.impostor,
        loss: "meshes are drawn instead of impostors",
        apply(source) {
            const litCoverage: Coverage = isBlendPass ? "blended" : "core";
            Uniforms.addTo(source);
            PlaceCorners(source);
            DrawSurface(source, header, isBlended && source.shading ? litCoverage : "cutOut");
        },
    };
}

/** The quad's corner is given in the world, under an identity matrix, so the rest of any vertex shader works as it is. */
function PlaceCorners(source: ShaderSource): void {
    const { vertex } = source;
    if (!source.isInstanced) throw new Mismatch("takes no instances");
    for (const name of TINT_ATTRIBUTES.toReversed()) source.addInstanceAttribute(name);
    vertex.define(SHARED_CODE + VERTEX_CODE);
    vertex.atStart(`vec3 impostorPlace = impostorCorner(${ReadMatrix("world")}, vertexInputs.position.xy);`);
    OverrideAttribute(source, "vec3", "position", "impostorPlace");
    OverrideMatrix(source, "world", IDENTITY);
    if (source.hasPreviousWorld) OverrideMatrix(source, "previousWorld", IDENTITY);
}

function DrawSurface(source: ShaderSource, header: AtlasHeader, coverage: Coverage): void {
    const { fragment } = source;
    const moves = MoveVaryings(source);
    const withSurface = GiveSurface(source, header, coverage === "blended");
    source.samplers.push(...IMAGES.filter((name) => !header.constants[name]).map((name) => SAMPLERS[name]));
    fragment.define(DITHER_THRESHOLD);
    fragment.define(SHARED_CODE + FragmentCodeFor(header, coverage));
    fragment.atStart(FIND_SURFACE);
    if (withSurface !== null) fragment.atStart(`impostorReadSurface();\n${withSurface}`);
    if (source.shading) fragment.atStart(SHADOW_PLACE);
    fragment.atStart(moves);
}
