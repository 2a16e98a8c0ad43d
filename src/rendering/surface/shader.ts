import { OverrideAttribute, ReadMatrix } from "../../babylon/shaders/instanceMatrix.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../babylon/shaders/source.js";
import { UniformTable } from "../../babylon/shaders/uniformTable.js";
import { LacksVertexBuffers } from "../../babylon/shaders/webGpuLimits.js";
import { PatchOrder } from "../order.js";
import { ANCHOR, AXIS, BEND, FRONT, NEAREST_SHARE, NumberAt, STEEP_SINE, VectorAt } from "./surfaceFields.js";

/** Three attributes, numbered from 0. */
export const SURFACE_ATTRIBUTE = "billboardOwnSurface";

/** Points are measured as the shader's own are, from a floating origin if there is one. */
export const SurfaceUniforms = new UniformTable({
    billboardSurface0: "vec4",
    billboardSurface1: "vec4",
    billboardSurface2: "vec4",
    /** 0 if all have the uniforms above, and the attributes are to be ignored. */
    billboardHasOwnSurfaces: "float",
    /** The matrix that the shader applies after any instance's. */
    billboardSurfaceWorld: "mat4",
    /** 1 if the axis is in the model's space. */
    billboardHasOwnAxis: "float",
    /** The viewer: a point, or else the direction toward it. */
    billboardSurfaceEye: "vec3",
    billboardEyeIsPoint: "float",
    /** 0 in passes that use normals for something else than light. */
    billboardBends: "float",
    billboardShadowMapSize: "float",
});

const CODE = `
global mat4 billboardSurface;
global mat4 billboardShown;
global vec3 billboardSurfaceAnchor;
global vec3 billboardSurfaceAxis;
// The vertex in the world, and how much further from the viewer it was before it was stood up.
global vec3 billboardSurfacePoint;
global float billboardDepthRatio;

// The normal of the plane that gives its depth to a card that faces this way.
vec3 billboardUprightNormal(vec3 front) {
    float height = dot(front, billboardSurfaceAxis);
    return normalize(front - billboardSurfaceAxis * height * (1. - smoothstep(${STEEP_SINE}, 1., abs(height))));
}

// Slides a vertex along its line of sight to the upright plane, or as far before that as it is before the card.
vec3 billboardStandUp(vec3 given) {
    billboardSurfacePoint = (billboardShown * vec4(given, 1.)).xyz;
    billboardDepthRatio = 1.;
    vec3 x = billboardShown[0].xyz;
    vec3 y = billboardShown[1].xyz;
    vec3 z = billboardShown[2].xyz;
    vec3 front = mat3(x, y, z) * ${VectorAt(FRONT)};
    float volume = dot(x, cross(y, z));
    if (dot(front, front) == 0. || volume == 0.) { return given; }
    front = normalize(front);
    vec3 upright = billboardUprightNormal(front);
    vec3 toEye = uniforms.billboardSurfaceEye - billboardSurfacePoint * uniforms.billboardEyeIsPoint;
    float approach = dot(toEye, upright);
    if (abs(approach) <= .02 * length(toEye)) { return given; }
    float share = dot(billboardSurfacePoint - billboardSurfaceAnchor, front - upright) / approach;
    if (uniforms.billboardEyeIsPoint > 0.) {
        share = clamp(share, 1. - 1. / ${NEAREST_SHARE}, 1. - ${NEAREST_SHARE});
        billboardDepthRatio = 1. / (1. - share);
    }
    vec3 slide = toEye * share;
    billboardSurfacePoint += slide;
    return given + slide * mat3(cross(y, z), cross(z, x), cross(x, y)) / volume;
}

vec3 billboardBend(vec3 given) {
    float bend = ${NumberAt(BEND)} * uniforms.billboardBends;
    vec3 x = billboardShown[0].xyz;
    vec3 y = billboardShown[1].xyz;
    vec3 z = billboardShown[2].xyz;
    vec3 shown = mat3(cross(y, z), cross(z, x), cross(x, y)) * given * sign(dot(x, cross(y, z)));
    if (bend == 0. || dot(shown, shown) == 0.) { return given; }
    vec3 bent = mix(normalize(shown), billboardSurfaceAxis, bend);
    if (dot(bent, bent) < 1e-6) { return given; }
    return normalize(bent * mat3(x, y, z));
}`;

const columnsOf = (prefix: string) => `mat4(${[0, 1, 2].map((column) => prefix + column).join(", ")}, vec4(0.))`;

/**
 * `uprightDepth` and `normalBend`. It changes a vertex's position and normal before the shader reads them, so that depth, fog,
 * light and shadows follow in every pass. Its name puts it after the pose.
 */
export const SurfacePatch: ShaderPatch = {
    name: "surface",
    order: PatchOrder.surface,
    loss: "uprightDepth and normalBend are off, and it may shadow itself",
    apply(source) {
        const { vertex, isInstanced } = source;
        if (!vertex.declaresAs("vec3", "position")) throw new Mismatch("has no position attribute");
        SurfaceUniforms.addTo(source);
        vertex.define(CODE);
        vertex.atStart(`billboardSurface = ${columnsOf("uniforms.billboardSurface")};`);
        if (isInstanced && !source.defines.has("THIN_INSTANCES")) ReadOwnSurfaces(source);
        vertex.atStart(`
billboardShown = uniforms.billboardSurfaceWorld${isInstanced ? ` * ${ReadMatrix("world")}` : ""};
billboardSurfaceAnchor = (billboardShown * vec4(${VectorAt(ANCHOR)}, 1.)).xyz;
billboardSurfaceAxis = ${VectorAt(AXIS)};
if (uniforms.billboardHasOwnAxis > 0.) { billboardSurfaceAxis = normalize((billboardShown * vec4(billboardSurfaceAxis, 0.)).xyz); }`);
        Replace(source, "position", "billboardStandUp");
        if (vertex.declaresAs("vec3", "normal")) Replace(source, "normal", "billboardBend");
        // The place on screen is the same either way, but a texture must be spread as over the card that is seen.
        vertex.atEnd("gl_Position *= billboardDepthRatio;");
    },
};

function Replace(source: ShaderSource, name: string, by: string): void {
    const { vertex } = source;
    vertex.atStart(`vec3 ${by}Result = ${by}(vertexInputs.${name});`);
    OverrideAttribute(source, "vec3", name, `${by}Result`);
}

function ReadOwnSurfaces(source: ShaderSource): void {
    const names = [0, 1, 2].map((column) => SURFACE_ATTRIBUTE + column);
    // They share one buffer.
    if (LacksVertexBuffers(source.original.getEngine(), [...source.attributes, SURFACE_ATTRIBUTE]))
        throw new Mismatch("would need more vertex buffers than the device has");
    source.attributes.push(...names);
    source.vertex.define(names.map((name) => `attribute vec4 ${name};`).join("\n"));
    source.vertex.atStart(
        `if (uniforms.billboardHasOwnSurfaces > 0.) { billboardSurface = ${columnsOf(`vertexInputs.${SURFACE_ATTRIBUTE}`)}; }`
    );
}
