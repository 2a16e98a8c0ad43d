import { DITHER_THRESHOLD } from "../../drawing/dither.js";
import type { AtlasHeader } from "../atlas/atlas.js";
import { LAYOUT_CODE } from "./layoutShader.js";

// An impostor is worked out in its model's space, scaled so that the model's sphere has radius 1. A ray is still a ray
// there, whatever turn, stretch or mirroring the copy has.

/**
 * - `Bounds`: the model's centre and radius. `Box`: its half sides in radii, and -1 if its X is negated.
 * - `Viewer`: the position of this pass's viewer and 1, or the direction toward it and 0.
 * - `Camera`: the position that decides the switch, and 1 if distance from it counts.
 * - `Switch`: the distance, as a constant and per unit of scale, then the fade, as a constant and per unit of distance.
 * - `Grid`: views, columns and rows, and the radius of the model's upright cylinder in radii.
 * - `Texels`: the side of a view, the last mip level, porosity, and the radii by which depth is pushed back.
 * - `Pass`: the window depth of one unit of clip depth, then the factor and the power that make emission a glow.
 * - `Surface`, `Emission`: the value of an image that is constant.
 */
export const VECTORS = ["Bounds", "Box", "Viewer", "Camera", "Switch", "Grid", "Texels", "Pass", "Surface", "Emission"].map(
    (name) => `impostor${name}`
);
export const MATRICES = ["impostorWorld", "impostorView", "impostorViewProjection"];
export const SAMPLERS = {
    albedo: "impostorAlbedoMap",
    normal: "impostorNormalMap",
    surface: "impostorSurfaceMap",
    emission: "impostorEmissionMap",
};

// Cascaded shadows leave few varyings. The point's: its place on the quad, 1 / the viewer's distance, and the impostor's
// share of the cross-fade. The axes': one of the model's in the world, and that component of the direction to the viewer.
const SHARED = `
${VECTORS.map((name) => `uniform vec4 ${name};`).join("\n")}
${MATRICES.map((name) => `uniform mat4 ${name};`).join("\n")}
varying vec4 vImpostorPoint;
varying vec4 vImpostorX;
varying vec4 vImpostorY;
varying vec4 vImpostorZ;
mat3 impostorBasis(vec3 toward) {
    vec3 right = normalize(cross(toward, vec3(0., 1., .001)));
    return mat3(right, cross(right, toward), toward);
}`;

export const VERTEX = `${SHARED}
// How far the model reaches in a direction, by its box or its cylinder.
float impostorReach(vec3 direction) {
    vec3 box = uniforms.impostorBox.xyz;
    return abs(direction.y) * box.y + min(dot(abs(direction.xz), box.xz), length(direction.xz) * uniforms.impostorGrid.w);
}

vec3 impostorCorner(mat4 instance, vec2 corner) {
    mat4 model = uniforms.impostorWorld * instance;
    vec4 bounds = uniforms.impostorBounds;
    vec3 centre = (model * vec4(bounds.xyz, 1.)).xyz;
    float scale = max(length(model[0].xyz), max(length(model[1].xyz), length(model[2].xyz)));
    float limit = uniforms.impostorSwitch.x + uniforms.impostorSwitch.y * scale;
    float fade = min(uniforms.impostorSwitch.z + uniforms.impostorSwitch.w * limit, limit);
    float away = mix(1., length(centre - uniforms.impostorCamera.xyz), uniforms.impostorCamera.w);
    float share = clamp(1. + (away - limit) / max(fade, 1e-20), 0., 1.);

    vec3 x = model[0].xyz * bounds.w * uniforms.impostorBox.w;
    vec3 y = model[1].xyz * bounds.w;
    vec3 z = model[2].xyz * bounds.w;
    float volume = dot(x, cross(y, z));
    if (share <= 0. || volume == 0.) { return centre; }
    vec3 eye = (uniforms.impostorViewer.xyz - centre * uniforms.impostorViewer.w) * mat3(cross(y, z), cross(z, x), cross(x, y)) / volume;
    float nearness = min(uniforms.impostorViewer.w / length(eye), .9);
    mat3 basis = impostorBasis(normalize(eye + vec3(1e-20, 0., 0.)));

    // That outline or its sphere's, whichever is smaller, as perspective widens it.
    vec2 outline = vec2(impostorReach(basis[0]), impostorReach(basis[1])) / (1. - nearness * min(impostorReach(basis[2]), 1.));
    vec2 point = corner * min(outline + 4. / uniforms.impostorTexels.x, vec2(1. / sqrt(1. - nearness * nearness)));
    vertexOutputs.vImpostorPoint = vec4(point, nearness, share);
    vertexOutputs.vImpostorX = vec4(x, basis[2].x);
    vertexOutputs.vImpostorY = vec4(y, basis[2].y);
    vertexOutputs.vImpostorZ = vec4(z, basis[2].z);
    return centre + mat3(x, y, z) * (basis * vec3(point, 0.));
}`;

const Sample = (sampler: string, view: number) => `textureLod(${sampler}, impostorHits[${view}].xy, impostorLevel)`;

/** A function that gives an image's value over the views in use. */
const Blend = (name: string, sampler: string) => `
vec4 ${name}() {
    vec4 sum = impostorWeights.x * ${Sample(sampler, 0)};
    if (impostorWeights.x < 1.) { sum += impostorWeights.y * ${Sample(sampler, 1)} + impostorWeights.z * ${Sample(sampler, 2)}; }
    return sum;
}`;

/** It has only what this kind of atlas needs: branches that are never taken still cost registers and time. */
export const FragmentFor = ({ layout, constants }: AtlasHeader) => `${SHARED}
${Object.values(SAMPLERS)
    .map((name) => `uniform sampler2D ${name};`)
    .join("\n")}
${DITHER_THRESHOLD}
global vec3 impostorOrigin;
global vec3 impostorRay;
global float impostorLevel;
// Where the ray meets each of the three views, in the atlas, and their weights.
global mat3 impostorHits;
global vec3 impostorWeights;
global vec4 impostorAlbedo;
// From the quad to the surface, in the world.
global vec3 impostorOffset;
global vec3 impostorNormal;
global vec4 impostorSurfaceValues;
global vec3 impostorEmissionColour;

${LAYOUT_CODE[layout]}

// Follows the ray to the baked depth of one view. Gives the place in the atlas, and the distance along the ray.
vec3 impostorTrace(vec2 cell) {
    mat3 basis = impostorBasis(impostorDirectionOf(cell));
    vec2 tile = impostorTileOf(cell);
    vec3 origin = impostorOrigin * basis;
    vec3 ray = impostorRay * basis;
    float slope = 1. / min(ray.z, -.2);
    vec2 edge = vec2(1. - exp2(ceil(impostorLevel)) / uniforms.impostorTexels.x);
    float along = -origin.z * slope;
    vec2 place = (tile + .5 + .5 * clamp(origin.xy + ray.xy * along, -edge, edge)) / uniforms.impostorGrid.yz;
    for (float steps = step(2., impostorLevel); steps < 2.; steps += 1.) {
        along = (2. * textureLod(${SAMPLERS.normal}, place, impostorLevel).a - 1. - origin.z) * slope;
        place = (tile + .5 + .5 * clamp(origin.xy + ray.xy * along, -edge, edge)) / uniforms.impostorGrid.yz;
    }
    return vec3(place, along);
}

void impostorTraceNearestViews(vec3 toward, float chance) {
    mat3 views = impostorNearestViews(toward);
    vec2 first = views[0].xy;
    vec2 second = views[1].xy;
    vec2 third = views[2].xy;
    impostorWeights = vec3(views[0].z, views[1].z, views[2].z);
    // Views disagree about which leaf a ray meets, so the nearest is favoured, to keep leaves from blurring into ghosts.
    impostorWeights = mix(impostorWeights, impostorWeights * impostorWeights, uniforms.impostorTexels.z);
    impostorWeights /= dot(impostorWeights, vec3(1.));
    // From half the size down the views differ by a pixel or two, so each pixel draws lots for one, at a third of the cost.
    if (impostorLevel >= 1.) {
        first = mix(mix(first, second, step(impostorWeights.x, chance)), third, step(1. - impostorWeights.z, chance));
        impostorWeights = vec3(1., 0., 0.);
    }
    vec3 hit = impostorTrace(first);
    impostorHits = mat3(hit, hit, hit);
    if (impostorWeights.x < 1.) { impostorHits = mat3(hit, impostorTrace(second), impostorTrace(third)); }
}
${Blend("impostorBlendNormal", SAMPLERS.normal)}
${Blend("impostorBlendSurface", SAMPLERS.surface)}
${Blend("impostorBlendEmission", SAMPLERS.emission)}

// Gives 0 where the impostor shows nothing.
float impostorFindSurface() {
    vec4 point = fragmentInputs.vImpostorPoint;
    vec4 texels = uniforms.impostorTexels;
    impostorLevel = clamp(log2(.5 * texels.x * max(length(dFdx(point.xy)), length(dFdy(point.xy)))), 0., texels.y);
    // A mesh keeps the pixels at or above the impostor's share, and the impostor the rest.
    float chance = billboardDither();
    if (point.w < chance) { return 0.; }
    vec3 toward = normalize(vec3(fragmentInputs.vImpostorX.w, fragmentInputs.vImpostorY.w, fragmentInputs.vImpostorZ.w));
    impostorOrigin = impostorBasis(toward) * vec3(point.xy, 0.);
    impostorRay = normalize(impostorOrigin * point.z - toward);
    impostorTraceNearestViews(toward, chance / point.w);

    impostorAlbedo = impostorWeights.x * ${Sample(SAMPLERS.albedo, 0)};
    float along = impostorAlbedo.a * impostorHits[0].z;
    if (impostorWeights.x < 1.) {
        vec4 second = impostorWeights.y * ${Sample(SAMPLERS.albedo, 1)};
        vec4 third = impostorWeights.z * ${Sample(SAMPLERS.albedo, 2)};
        impostorAlbedo += second + third;
        along += second.a * impostorHits[1].z + third.a * impostorHits[2].z;
    }
    // A fixed threshold would thin out leaves as they shrink. Noise keeps as many pixels as they cover; solids need little.
    float noise = fract(52.9829189 * fract(dot(floor(gl_FragCoord.xy), vec2(.06711056, .00583715)))) - .5;
    if (impostorAlbedo.a <= .5 + .98 * noise * max(texels.z, min(impostorLevel / 4., 1.))) { return 0.; }

    along /= impostorAlbedo.a;
    impostorOffset = mat3(fragmentInputs.vImpostorX.xyz, fragmentInputs.vImpostorY.xyz, fragmentInputs.vImpostorZ.xyz) * impostorRay * (along + texels.w);
    return 1.;
}

void impostorReadSurface() {
    vec3 x = fragmentInputs.vImpostorX.xyz;
    vec3 y = fragmentInputs.vImpostorY.xyz;
    vec3 z = fragmentInputs.vImpostorZ.xyz;
    vec3 normal = impostorBlendNormal().xyz - 128. / 255. - .001 * impostorRay;
    impostorNormal = normalize(mat3(cross(y, z), cross(z, x), cross(x, y)) * normal) * sign(dot(x, cross(y, z)));
    impostorSurfaceValues = ${constants.surface ? "uniforms.impostorSurface" : "min(impostorBlendSurface() / impostorAlbedo.a, vec4(1.))"};
    impostorEmissionColour = ${constants.emission ? "uniforms.impostorEmission.rgb" : "impostorBlendEmission().rgb / impostorAlbedo.a"};
    impostorAlbedo /= impostorAlbedo.a;
}`;
