import { Mismatch, type ShaderPatch, type ShaderSource } from "../../babylon/shaders/source.js";
import { PatchOrder } from "../order.js";
import { SurfacePatch } from "./shader.js";
import { Caster, CASTER, FRONT, LIFT, NumberAt, VectorAt } from "./surfaceFields.js";

/** How far Babylon's widest filters reach, in texels of the shadow map. */
const FILTER_TEXELS = 4;
/** The cosine of the steepest way, to the caster's plane, that a point takes toward the light. */
const STEEPEST = 0.5;

/** An exponential map's shadow is full at the caster, and has all but gone this far before it, in 1 / `depthScale` of its depth. */
const EXPONENTIAL_REACH = 5;

// The card that casts a shadow faces the light, and crosses the card that is seen. So each point of that looks for shadows
// from where its ray to the light has just left the caster's plane. Along that ray, other things' shadows stay in place.
const CODE = `
vec3 billboardLeavePlane(vec3 point, vec3 toLight, vec3 facing, bool stands, float margin) {
    vec3 plane = facing;
    if (stands) { plane = facing - billboardSurfaceAxis * dot(facing, billboardSurfaceAxis); }
    if (dot(plane, plane) < 1e-8) { return vec3(0.); }
    plane = normalize(plane);
    if (dot(${VectorAt(FRONT)}, ${VectorAt(FRONT)}) > 0.) { plane = billboardUprightNormal(facing); }
    // Under a high sun that ray would leave the plane above any roof, so the way is kept flatter.
    vec3 way = toLight;
    vec3 along = toLight - plane * dot(toLight, plane);
    if (dot(toLight, plane) < ${STEEPEST} && dot(along, along) > 0.) { way = plane * ${STEEPEST} + normalize(along) * sqrt(1. - ${STEEPEST ** 2}); }
    return way * max(dot(billboardSurfaceAnchor - point, plane) + margin, 0.) / max(dot(way, plane), ${STEEPEST});
}

// The light is a point, or else the direction toward it. The texel is one of its map, in the world.
vec3 billboardShadowOffset(vec3 point, vec4 light, vec3 lightBack, float texel) {
    float caster = ${NumberAt(CASTER)};
    if (caster == ${Caster.none}.) { return vec3(0.); }
    float margin = ${FILTER_TEXELS}. * texel;
    vec3 toLight = normalize(light.xyz - point * light.w);
    float size = max(length(billboardShown[0].xyz), max(length(billboardShown[1].xyz), length(billboardShown[2].xyz)));
    vec3 lift = toLight * ${NumberAt(LIFT)} * size;
    if (caster == ${Caster.unknown}.) { return lift + toLight * margin / ${STEEPEST}; }
    vec3 facing = normalize(light.xyz - billboardSurfaceAnchor * light.w);
    if (caster > ${Caster.standing}.) {
        caster -= ${Caster.alongView}.;
        if (dot(lightBack, lightBack) > 0.) { facing = normalize(lightBack); }
    }
    return lift + billboardLeavePlane(point, toLight, facing, caster == ${Caster.standing}., margin);
}

vec4 billboardShadowPlace(mat4 toMap, vec4 point, vec4 light, vec3 lightBack) {
    float mapsPerUnit = .5 * length(vec3(toMap[0].x, toMap[1].x, toMap[2].x));
    float texel = abs((toMap * point).w) / (mapsPerUnit * uniforms.billboardShadowMapSize);
    return toMap * (point + vec4(billboardShadowOffset(point.xyz, light, lightBack, texel), 0.));
}`;

/** Keeps a billboard out of its own shadow. */
export const ShadowPatch: ShaderPatch = {
    name: "surfaceShadow",
    order: PatchOrder.surfaceShadow,
    loss: "it may shadow itself",
    apply(source) {
        const lights = [...source.defines.keys()].flatMap((define) => /^SHADOW(\d+)$/.exec(define)?.[1] ?? []);
        if (lights.length === 0) return;
        if (!source.patches.some(({ name }) => name === SurfacePatch.name)) throw new Mismatch("knows no billboard");
        source.vertex.define(CODE);
        for (const light of lights) {
            if (source.defines.has(`SHADOWCUBE${light}`)) MoveCubeLookup(source, light);
            else MoveMapLookups(source, light);
        }
    },
};

/** A light's uniforms are in a block where the engine has uniform blocks. */
function UniformOf({ vertex }: ShaderSource, light: string, name: string): string {
    return new RegExp(`\\b${name}${light}\\b`).test(vertex.code) ? `uniforms.${name}${light}` : `light${light}.${name}`;
}

function MoveMapLookups(source: ShaderSource, light: string): void {
    const { vertex, defines } = source;
    const data = `${UniformOf(source, light, "vLightData")}.xyz`;
    const place = defines.has(`DIRLIGHT${light}`) ? `vec4(-${data}, 0.)` : `vec4(${data}, 1.)`;
    const back = defines.has(`SPOTLIGHT${light}`) ? `-${UniformOf(source, light, "vLightDirection")}.xyz` : "vec3(0.)";
    const lookup = new RegExp(
        `(?<=\\bvPositionFromLight${light}(?:_\\d|\\[\\w+\\])?\\s*=\\s*)[\\w.[\\]]+\\s*\\*\\s*[\\w.]+(?=\\s*;)`,
        "g"
    );
    vertex.replace(lookup, `vPositionFromLight${light}`, (product) => {
        const [matrix, point] = product.split("*");
        return `billboardShadowPlace(${matrix}, ${point}, ${vertex.translate(`${place}, ${back}`)})`;
    });
    if (defines.has(`SHADOWESM${light}`)) vertex.atEnd(`vertexOutputs.vDepthMetric${light} -= ${ExponentialGap(source, light)};`);
}

/** The share of the map's depth by which a billboard must stand before an exponential map's caster. */
function ExponentialGap(source: ShaderSource, light: string): string {
    return `sign(${NumberAt(CASTER)}) * ${EXPONENTIAL_REACH}. / ${UniformOf(source, light, "shadowsInfo")}.z`;
}

/** A point light's map is looked up in the fragment shader, by the position. */
function MoveCubeLookup(source: ShaderSource, light: string): void {
    const { vertex, fragment } = source;
    const varying = `vBillboardShadowOffset${light}`;
    const place = `${UniformOf(source, light, "vLightData")}.xyz`;
    const texel = `2. * distance(${place}, billboardSurfacePoint) / uniforms.billboardShadowMapSize`;
    for (const stage of [vertex, fragment]) stage.define(`varying vec3 ${varying};`);
    vertex.atStart(
        `vertexOutputs.${varying} = billboardShadowOffset(billboardSurfacePoint, vec4(${place}, 1.), vec3(0.), ${texel});`
    );
    if (source.defines.has(`SHADOWESM${light}`)) {
        const gap = `${ExponentialGap(source, light)} * ${UniformOf(source, light, "depthValues")}.y`;
        const toLight = `(${place} - billboardSurfacePoint - vertexOutputs.${varying})`;
        vertex.atStart(`vertexOutputs.${varying} += ${toLight} * min(${gap} / length${toLight}, .9);`);
    }
    const lookup = new RegExp(`(?<=Cube\\()[\\w.]+(?=\\s*,\\s*(?:light|(?:uniforms\\.)?vLightData)${light}\\b)`, "g");
    fragment.replace(
        lookup,
        `lookup in shadow map ${light}`,
        (point) => `${point} + ${fragment.translate(`fragmentInputs.${varying}`)}`
    );
}
