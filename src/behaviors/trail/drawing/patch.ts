import { OverrideAttribute, OverrideMatrix, TranslationBy } from "../../../babylon/shaders/instanceMatrix.js";
import { KeepNormalMapUpright } from "../../../babylon/shaders/normalMaps.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../../babylon/shaders/source.js";
import { PatchOrder } from "../../../rendering/order.js";
import { MOTION_CODE, READ_SEGMENT, SEGMENT_ATTRIBUTES, STYLE_SAMPLER, Uniforms, VERTEX_CODE } from "./shader.js";

/**
 * Makes any pass's shader draw segments of trails. It works out what a mesh's attributes would be, under an identity matrix,
 * so the rest of the vertex shader works as it is.
 */
export const TrailPatch: ShaderPatch = {
    name: "trail",
    order: PatchOrder.trail,
    loss: "its trails are not drawn",
    // The normal is on the viewer's side already.
    dropsDefines: /\bTWOSIDEDLIGHTING\b/,
    apply(source) {
        Uniforms.addTo(source);
        DeclareInputs(source);
        PlaceVertices(source);
        Tint(source);
        KeepNormalMapUpright(source);
    },
};

/** A shader that knows nothing of instances does as well as any. */
function DeclareInputs(source: ShaderSource): void {
    const { vertex, attributes } = source;
    if (!vertex.declares("position")) throw new Mismatch("has no attribute named position");
    for (const name of SEGMENT_ATTRIBUTES) if (!vertex.declares(name)) vertex.define(`attribute vec4 ${name};`);
    // WebGPU takes attributes from one buffer only if they are listed together.
    const others = attributes.filter((name) => !SEGMENT_ATTRIBUTES.includes(name));
    attributes.splice(0, Infinity, ...others, ...SEGMENT_ATTRIBUTES);
    vertex.define(`uniform ${source.isWgsl ? "" : "highp "}sampler2D ${STYLE_SAMPLER};`);
    source.samplers.push(STYLE_SAMPLER);
}

function PlaceVertices(source: ShaderSource): void {
    const { vertex } = source;
    vertex.define(VERTEX_CODE);
    vertex.atStart(
        `${READ_SEGMENT}\ntrailPlaceVertex(vertexInputs.position.x, vertexInputs.position.y, vertexInputs.position.z);`
    );
    OverrideAttribute(source, "vec3", "position", "trailPosition");
    if (vertex.declares("normal")) OverrideAttribute(source, "vec3", "normal", "trailNormal");
    if (vertex.declares("uv")) OverrideAttribute(source, "vec2", "uv", "trailUv");
    if (vertex.declares("color")) OverrideAttribute(source, "vec4", "color", "trailColor");
    OverrideMatrix(source, "world", TranslationBy("vec3(0.)"));
    if (!source.hasPreviousWorld) return;
    vertex.define(MOTION_CODE);
    OverrideMatrix(source, "previousWorld", TranslationBy("trailBackInTime()"));
}

/** The trail's colour is a vertex colour. This takes it to where a vertex colour does not reach. */
function Tint(source: ShaderSource): void {
    const { vertex, fragment, output, defines } = source;
    if (source.shading === "pbr" && defines.has("VERTEXCOLOR") && fragment.hasMark("BEFORE_FINALCOLORCOMPOSITION")) {
        fragment.atMark("BEFORE_FINALCOLORCOMPOSITION", "finalEmissive *= fragmentInputs.vColor.rgb;");
    } else if (output && source.uniforms.includes("glowColor")) {
        const isTinted = defines.has("VERTEXALPHA") && !defines.has("HIGHLIGHT");
        if (isTinted) fragment.atEnd(`${output} *= vec4(fragmentInputs.vColor.rgb, 1.);`);
    } else if (output && !vertex.declares("color")) {
        for (const stage of [vertex, fragment]) stage.define("varying vec4 vTrailColor;");
        vertex.atStart("vertexOutputs.vTrailColor = trailColor;");
        fragment.atEnd(`${output} *= mix(vec4(1.), fragmentInputs.vTrailColor, uniforms.trailIsShaded);`);
    }
}
