import { OverrideAttribute } from "../../../babylon/shaders/instanceMatrix.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../../babylon/shaders/source.js";
import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import { LacksVertexBuffers } from "../../../babylon/shaders/webGpuLimits.js";
import { DiscardIf, FadeFragments } from "../../../rendering/fade/shader.js";
import { PatchOrder } from "../../../rendering/order.js";
import { BEAM } from "./beamFields.js";

/** Two attributes, numbered from 0. */
export const BEAM_ATTRIBUTE = "billboardOwnBeam";

export const BeamUniforms = new UniformTable({
    billboardBeam0: "vec4",
    billboardBeam1: "vec4",
    /** 0 if the draw has the uniforms above, and the attributes are to be ignored. */
    billboardHasOwnBeams: "float",
    /** The centre of the model's box, and what takes a step from there to half widths. */
    billboardBeamCenter: "vec3",
    billboardBeamAcross: "vec3",
    /** 1 in the draw of the parts that are widened, and 0 in that of the others. */
    billboardDrawsThinPart: "float",
    billboardBeamStyle: "float",
});

const Field = (name: keyof typeof BEAM) => `billboardBeamPart${BEAM[name] >> 2}.${"xyzw"[BEAM[name] % 4]}`;

// The varying. All but the last are in real half widths.
const FROM_CENTER = "fragmentInputs.vBillboardBeam.x";
const WANTED = "fragmentInputs.vBillboardBeam.y";
const DRAWN = "fragmentInputs.vBillboardBeam.z";
const LEAST_OPACITY = "fragmentInputs.vBillboardBeam.w";

/**
 * A vertex behind the camera would need a width below 0. So such a beam is drawn wider than is wanted, and is then fainter still. It is cut at twice the wanted width,
 * or at exactly that width if it may not be fainter.
 */
const WIDEST = `(${WANTED} * (2. - ${LEAST_OPACITY}))`;
const OPACITY = `max(1. / max(min(${DRAWN}, ${WIDEST}), 1.), ${LEAST_OPACITY})`;
const IS_LEFT_OUT = `(${WANTED} > 1.) != (uniforms.billboardDrawsThinPart > 0.) || (${WANTED} > 1. && abs(${FROM_CENTER}) > ${WIDEST})`;
/** Each row of a Bayer matrix has only half of the thresholds, so a faint line would vanish in every other. This has all along any line. */
const THRESHOLD = "fract(dot(floor(gl_FragCoord.xy), vec2(.7548777, .5698403)))";

/** Widens the thin parts of beams, and tiles their textures, in any shader. */
export const BeamPatch: ShaderPatch = {
    name: "beam",
    order: PatchOrder.beam,
    // The step warns, if a texture is to be tiled.
    loss: null,
    apply(source) {
        const { vertex, fragment } = source;
        if (!vertex.declaresAs("vec3", "position")) throw new Mismatch("has no attribute named position");
        BeamUniforms.addTo(source);
        for (const stage of [vertex, fragment]) stage.define("varying vec4 vBillboardBeam;");
        vertex.atStart("vec4 billboardBeamPart0 = uniforms.billboardBeam0;\nvec4 billboardBeamPart1 = uniforms.billboardBeam1;");
        if (source.isInstanced && !source.defines.has("THIN_INSTANCES")) ReadOwnNumbers(source);
        vertex.atStart(`
float billboardWanted = ${Field("widening")} + ${Field("wideningPerY")} * vertexInputs.position.y;
float billboardDrawn = mix(1., max(billboardWanted, 0.), uniforms.billboardDrawsThinPart);
vec3 billboardFromCenter = (vertexInputs.position - uniforms.billboardBeamCenter) * vec3(1., 0., 1.);
vertexOutputs.vBillboardBeam = vec4(dot(billboardFromCenter, uniforms.billboardBeamAcross) * billboardDrawn, billboardWanted, billboardDrawn, ${Field("leastOpacity")});
vec3 billboardWidened = vertexInputs.position + billboardFromCenter * (billboardDrawn - 1.);`);
        OverrideAttribute(source, "vec3", "position", "billboardWidened");
        if (vertex.declaresAs("vec2", "uv")) Tile(source);
        FadeFragments(source, OPACITY, "uniforms.billboardBeamStyle", THRESHOLD);
        DiscardIf(source, IS_LEFT_OUT);
    },
};

function ReadOwnNumbers(source: ShaderSource): void {
    // They share one buffer.
    if (LacksVertexBuffers(source.original.getEngine(), [...source.attributes, BEAM_ATTRIBUTE]))
        throw new Mismatch("would need more vertex buffers than the device has");
    for (const part of [0, 1]) {
        source.attributes.push(BEAM_ATTRIBUTE + part);
        source.vertex.define(`attribute vec4 ${BEAM_ATTRIBUTE}${part};`);
        source.vertex.atStart(
            `if (uniforms.billboardHasOwnBeams > 0.) { billboardBeamPart${part} = vertexInputs.${BEAM_ATTRIBUTE}${part}; }`
        );
    }
}

/**
 * A texture that was spread over a tapering quad would kink at the diagonal. So a widened beam's texture keeps its real width, and
 * its mip levels give its mean colour. A beam that is kept solid takes the colour of its middle.
 */
function Tile(source: ShaderSource): void {
    source.vertex.atStart(`
float billboardSpread = billboardDrawn * (1. - ${Field("leastOpacity")} * uniforms.billboardDrawsThinPart);
vec2 billboardTiled = vertexInputs.uv * vec2(billboardSpread, ${Field("repeats")}) + vec2(.5 - .5 * billboardSpread, -${Field("phase")});`);
    OverrideAttribute(source, "vec2", "uv", "billboardTiled");
}
