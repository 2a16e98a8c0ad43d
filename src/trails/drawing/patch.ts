import { OverrideAttribute, OverrideMatrix } from "../../babylon/shaders/instanceMatrix.js";
import { KeepNormalMapUpright } from "../../babylon/shaders/normalMaps.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../babylon/shaders/source.js";
import { MOTION_CODE, READ_SEGMENT, SEGMENT_ATTRIBUTES, STYLE_SAMPLER, Uniforms, VERTEX_CODE } from "./shader.js";

const Translation = (by: string) => `mat4(vec4(1., 0., 0., 0.), vec4(0., 1., 0., 0.), vec4(0., 0., 1., 0.), vec4(${by}, 1.))`;

/**
 * Makes any pass's shader draw segments of trails. It works out what a mesh's attributes would be, under an identity matrix,
 * so the rest of the vertex shader works as it is.
 */
export const TrailPatch: ShaderPatch = {
    name: "trail",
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

function Declares({ vertex }: ShaderSource, attribute: string): boolean {
    return new RegExp(`\\b(?:attribute|in)\\s+(?:\\w+\\s+)*${attribute}\\s*[;:]`).test(vertex.beforeEntryPoint);
}

/** A shader that knows nothing of instances does as well as any. */
function DeclareInputs(source: ShaderSource): void {
    const { vertex, attributes } = source;
    if (!Declares(source, "position")) throw new Mismatch("has no attribute named position");
    for (const name of SEGMENT_ATTRIBUTES) if (!Declares(source, name)) vertex.define(`attribute vec4 ${name};`);
    // WebGPU takes attributes from one buffer only if they are listed together.
    const others = attributes.filter((name) => !SEGMENT_ATTRIBUTES.includes(name));
    attributes.splice(0, Infinity, ...others, ...SEGMENT_ATTRIBUTES);
    vertex.define(`uniform ${source.isWgsl ? "" : "highp "}sampler2D ${STYLE_SAMPLER};`);
    source.samplers.push(STYLE_SAMPLER);
}

function PlaceVertices(source: ShaderSource): void {
    const { vertex } = source;
    vertex.define(VERTEX_CODE);
    vertex.atStart(`${READ_SEGMENT}\ntrailPlaceVertex(vertexInputs.position.x, vertexInputs.position.y);`);
    OverrideAttribute(source, "vec3", "position", "trailPosition");
    if (Declares(source, "normal")) OverrideAttribute(source, "vec3", "normal", "trailNormal");
    if (Declares(source, "uv")) OverrideAttribute(source, "vec2", "uv", "trailUv");
    if (Declares(source, "color")) OverrideAttribute(source, "vec4", "color", "trailColor");
    OverrideMatrix(source, "world", Translation("vec3(0.)"));
    if (!source.hasPreviousWorld) return;
    vertex.define(MOTION_CODE);
    OverrideMatrix(source, "previousWorld", Translation("trailBackInTime()"));
}

/** The trail's colour is a vertex colour. This takes it to where a vertex colour does not reach. */
function Tint(source: ShaderSource): void {
    const { vertex, fragment, output, defines } = source;
    if (source.shading === "pbr" && defines.has("VERTEXCOLOR") && fragment.hasMark("BEFORE_FINALCOLORCOMPOSITION")) {
        fragment.atMark("BEFORE_FINALCOLORCOMPOSITION", "finalEmissive *= fragmentInputs.vColor.rgb;");
    } else if (output && source.uniforms.includes("glowColor")) {
        const isTinted = defines.has("VERTEXALPHA") && !defines.has("HIGHLIGHT");
        if (isTinted) fragment.atEnd(`${output} *= vec4(fragmentInputs.vColor.rgb, 1.);`);
    } else if (output && !Declares(source, "color")) {
        for (const stage of [vertex, fragment]) stage.define("varying vec4 vTrailColor;");
        vertex.atStart("vertexOutputs.vTrailColor = trailColor;");
        fragment.atEnd(`${output} *= mix(vec4(1.), fragmentInputs.vTrailColor, uniforms.trailIsShaded);`);
    }
}
