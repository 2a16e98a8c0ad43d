import { FLAGS, INSTANCE, TINT_ATTRIBUTES } from "./uniforms.js";

/**
 * Cascaded shadows leave few varyings, so these are full.
 * - `Point`: the place on the quad, 1 / the viewer's distance, and the mesh's share of the pixels.
 * - `X`, `Y`, `Z`: an axis of the model's in the world, and that component of the direction to the viewer.
 * - `FirstTint`: an instance colour, and the share of the pixels that mesh and impostor have together.
 * - `SecondTint`: the other, and its `FLAGS`.
 */
export const SHARED_CODE = `
varying vec4 vImpostorPoint;
varying vec4 vImpostorX;
varying vec4 vImpostorY;
varying vec4 vImpostorZ;
varying vec4 vImpostorFirstTint;
varying vec4 vImpostorSecondTint;
mat3 impostorBasis(vec3 toward) {
    vec3 right = normalize(cross(toward, vec3(0., 1., .001)));
    return mat3(right, cross(right, toward), toward);
}`;

const OwnNumber = (name: keyof typeof INSTANCE) => `instance[${INSTANCE[name] >> 2}].w`;

export const VERTEX_CODE = `
${TINT_ATTRIBUTES.map((name) => `attribute vec4 ${name};`).join("\n")}

// How far the model reaches in a direction, by its box or its cylinder.
float impostorReach(vec3 direction) {
    vec3 box = uniforms.impostorBox;
    return abs(direction.y) * box.y + min(dot(abs(direction.xz), box.xz), length(direction.xz) * uniforms.impostorLevelRadius);
}

// The shares of a copy's pixels that its mesh has, and that mesh and impostor have together.
vec2 impostorSwitch(vec3 centre, float scale) {
    float away = length(centre - uniforms.impostorCamera);
    float limit = uniforms.impostorDistance + uniforms.impostorDistancePerScale * scale;
    float fade = min(uniforms.impostorFade + uniforms.impostorFadePerDistance * limit, limit);
    float meshShare = clamp((limit - mix(1., away, uniforms.impostorUsesDistance)) / max(fade, 1e-20), 0., 1.);
    float shown = clamp((uniforms.impostorMaxDistance - away) / uniforms.impostorMaxFade, 0., 1.);
    return vec2(meshShare * shown, shown);
}

vec3 impostorCorner(mat4 instance, vec2 corner) {
    mat4 world = uniforms.impostorWorld * mat4(vec4(instance[0].xyz, 0.), vec4(instance[1].xyz, 0.), vec4(instance[2].xyz, 0.), instance[3]);
    mat4 model = world * uniforms.impostorModel;
    vec3 x = model[0].xyz;
    vec3 y = model[1].xyz;
    vec3 z = model[2].xyz;
    vec3 centre = model[3].xyz;
    vec2 shares = impostorSwitch(centre, max(length(world[0].xyz), max(length(world[1].xyz), length(world[2].xyz))));
    float meshShare = shares.x + ${OwnNumber("meshShare")};
    float opacity = uniforms.impostorOpacity * mix(1., vertexInputs.${TINT_ATTRIBUTES[0]}.a, uniforms.impostorHasTints.x * uniforms.impostorTintHasAlpha);
    float shown = mix(meshShare, shares.y - ${OwnNumber("hiddenShare")}, opacity);
    float volume = dot(x, cross(y, z));
    if (shown <= meshShare || volume == 0.) { return centre; }

    vec3 eye = (uniforms.impostorViewer.xyz - centre * uniforms.impostorViewer.w) * mat3(cross(y, z), cross(z, x), cross(x, y)) / volume;
    float nearness = min(uniforms.impostorViewer.w / length(eye), .9);
    mat3 basis = impostorBasis(normalize(eye + vec3(1e-20, 0., 0.)));
    // That outline or its sphere's, whichever is smaller, as perspective widens it.
    vec2 outline = vec2(impostorReach(basis[0]), impostorReach(basis[1])) / (1. - nearness * min(impostorReach(basis[2]), 1.));
    vec2 point = corner * min(outline + 4. / uniforms.impostorTile, vec2(1. / sqrt(1. - nearness * nearness)));

    vertexOutputs.vImpostorPoint = vec4(point, nearness, meshShare);
    vertexOutputs.vImpostorX = vec4(x, basis[2].x);
    vertexOutputs.vImpostorY = vec4(y, basis[2].y);
    vertexOutputs.vImpostorZ = vec4(z, basis[2].z);
    vertexOutputs.vImpostorFirstTint = vec4(mix(vec3(1.), vertexInputs.${TINT_ATTRIBUTES[0]}.rgb, uniforms.impostorHasTints.x), shown);
    float flags = uniforms.impostorIsSolidOnly * ${FLAGS.isSolidOnly}. + ${OwnNumber("flags")};
    vertexOutputs.vImpostorSecondTint = vec4(mix(vec3(1.), vertexInputs.${TINT_ATTRIBUTES[1]}.rgb, uniforms.impostorHasTints.y), flags);
    return centre + mat3(x, y, z) * (basis * vec3(point, 0.));
}`;
