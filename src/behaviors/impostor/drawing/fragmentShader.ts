import { FAR_LEVELS, IsHalved, type AtlasHeader, type ImageName } from "../atlas/header.js";
import { LAYOUT_CODE } from "./layoutShader.js";
import { FLAGS, SAMPLERS } from "./uniforms.js";

/**
 * Which of an impostor's pixels a draw has.
 * - `cutOut`: as many as it covers, each opaque.
 * - `core`, `blended`: of a model with blended parts, those that it all but covers, and the rest, which are blended.
 */
export type Coverage = "cutOut" | "core" | "blended";

const CORE_COVERAGE = 0.9;
/** A view of a solid counts half if its ray's next step would be this share of the radius, and never for less than the least. */
const DOUBTFUL_STEP = 0.017;
const LEAST_TRUST = 0.01;
const DOUBT_AMONG_LEAVES = 0.3;
/** How much a solid favours its nearest view. At 1, as for leaves, it would change faster as the camera goes round. */
const LEAST_FAVOUR = 0.5;

/** The sine of the angle below a hemisphere's horizon from which its level views show too little. */
const UNDERSIDE = 0.42;

const HasFlag = (name: keyof typeof FLAGS) =>
    `(fract(floor((fragmentInputs.vImpostorSecondTint.w + .5) / ${FLAGS[name]}.) / 2.) > .25)`;

/** Where views disagree, those that meet a near solid count for a little more than those that miss, which would leave a hole. */
const NEAR_SOLID_SLACK = ".1 * (1. - max(uniforms.impostorPorosity, min(impostorHalvings, 1.)))";

const KEEPS_PIXEL: Record<Coverage, string> = {
    // A fixed threshold would thin out leaves as they shrink. Noise keeps as many pixels as they cover; solids need little.
    cutOut: `coverage > .5 - ${NEAR_SOLID_SLACK} + .98 * impostorNoise() * max(uniforms.impostorPorosity, min(impostorLevel / 4., 1.))`,
    core: `coverage >= ${CORE_COVERAGE}`,
    blended: `coverage < ${CORE_COVERAGE} && coverage > .01`,
};

const CONSTANTS: Partial<Record<ImageName, string>> = {
    surface: "uniforms.impostorSurface",
    emission: "uniforms.impostorEmission",
    parts: "uniforms.impostorParts",
};

function Sample(name: ImageName, view: number): string {
    const level = IsHalved(name) ? "max(impostorLevel - 1., 0.)" : "impostorLevel";
    return `textureLod(${SAMPLERS[name]}, impostorHits[${view}].xy, ${level})`;
}

/** A function that gives an image's value over the views in use. */
const Blend = (name: ImageName, weights: string) => `
vec4 impostorBlend_${name}() {
    vec4 sum = ${weights}.x * ${Sample(name, 0)};
    if (impostorBlendsViews) { sum += ${weights}.y * ${Sample(name, 1)} + ${weights}.z * ${Sample(name, 2)}; }
    return sum;
}`;

/** The shader has only what this kind of atlas needs: branches that are never taken still cost registers and time. */
export function FragmentCodeFor({ layout, constants }: AtlasHeader, kept: Coverage): string {
    const sampled = (Object.keys(SAMPLERS) as ImageName[]).filter((name) => !constants[name]);
    const valueOf = (name: ImageName) => (constants[name] ? CONSTANTS[name] : `impostorBlend_${name}()`);
    // Colours and normals are stored multiplied by their coverage, and the others are weighed by it here.
    const weightsOf = (name: ImageName) => (name === "surface" || name === "parts" ? "impostorCoverages" : "impostorWeights");
    return `
${sampled.map((name) => `uniform sampler2D ${SAMPLERS[name]};`).join("\n")}
global vec3 impostorOrigin;
global vec3 impostorRay;
// The normal of the plane in which the model is mirrored, or zero.
global vec3 impostorMirror;
// How many times its size on screen has halved, and the mip level that is read.
global float impostorHalvings;
global float impostorLevel;
// Where the ray meets each of the three views, in the atlas; their weights; and their shares of what is covered.
global mat4 impostorHits;
global vec3 impostorWeights;
global vec3 impostorCoverages;
global float impostorCoverage;
global bool impostorBlendsViews;
global vec4 impostorAlbedo;
// From the quad to the surface, in the world.
global vec3 impostorOffset;
global vec3 impostorNormal;
// The length of the mean normal: 1 on a smooth surface, and less where leaves face many ways.
global float impostorSmoothness;
global vec4 impostorEmissionValues;
global vec3 impostorTint;
global float impostorUnprocessed;

${LAYOUT_CODE[layout]}
${sampled.map((name) => (name === "albedo" ? "" : Blend(name, weightsOf(name)))).join("\n")}

// A factor that is 1 at full size, and is given for two smaller sizes.
// With a haste of 1 the first change is over in half as many halvings, as when the gaps between cut-out leaflets close.
float impostorAtThisLevel(vec2 factors, float haste) {
    float toFirst = min(impostorHalvings / ${FAR_LEVELS[0]}., 1.);
    toFirst = min(toFirst * (1. + haste), 1.);
    return mix(mix(1., factors.x, toFirst), factors.y, clamp((impostorHalvings - ${FAR_LEVELS[0]}.) / ${FAR_LEVELS[1] - FAR_LEVELS[0]}., 0., 1.));
}

float impostorNoise() {
    return fract(52.9829189 * fract(dot(floor(gl_FragCoord.xy), vec2(.06711056, .00583715)))) - .5;
}

// The place is in views. Gives -1 at the back of the sphere, and 1 at its front.
float impostorDepthAt(vec2 place) {
    return 2. * textureLod(${SAMPLERS.normal}, place / uniforms.impostorGrid, max(impostorLevel - 1., 0.)).a - 1.;
}

// Follows the ray to the baked depth of one view. Gives the place in the atlas, the distance along the ray, and how far
// that is to be trusted, which is negative outside the view.
vec4 impostorTrace(vec2 cell) {
    mat3 basis = impostorBasis(impostorDirectionOf(cell));
    vec2 middle = impostorTileOf(cell) + .5;
    vec3 origin = impostorOrigin * basis;
    vec3 ray = reflect(impostorRay, impostorMirror) * basis;
    float slope = 1. / min(ray.z, -.2);
    vec2 edge = 1. - exp2(max(ceil(impostorLevel), 1.)) / (uniforms.impostorTile * uniforms.impostorCrop);
    float along = -origin.z * slope;
    vec2 inView = (origin.xy + ray.xy * along) / uniforms.impostorCrop;
    for (float steps = min(floor(impostorLevel), 2.); steps < 3.; steps += 1.) {
        along = (impostorDepthAt(middle + .5 * clamp(inView, -edge, edge)) - origin.z) * slope;
        inView = (origin.xy + ray.xy * along) / uniforms.impostorCrop;
    }
    vec2 place = middle + .5 * clamp(inView, -edge, edge);
    // A ray that does not settle looks for something that is hidden in this view. Among leaves few settle well.
    float doubt = 0.;
    if (impostorBlendsViews) { doubt = ((impostorDepthAt(place) - origin.z) * slope - along) / ${DOUBTFUL_STEP}; }
    doubt *= mix(1., ${DOUBT_AMONG_LEAVES}, uniforms.impostorPorosity);
    float trust = ${LEAST_TRUST} + 1. / (1. + doubt * doubt);
    if (max(abs(inView.x), abs(inView.y)) > 1.) { trust = -trust; }
    return vec4(place / uniforms.impostorGrid, along, trust);
}

void impostorTraceNearestViews(vec3 toward, float chance) {
    mat3 views = impostorNearestViews(toward);
    vec2 first = views[0].xy;
    vec2 second = views[1].xy;
    vec2 third = views[2].xy;
    impostorWeights = vec3(views[0].z, views[1].z, views[2].z);
    // Views disagree about what a ray meets, so the nearest is favoured, to keep leaves and edges from blurring into ghosts.
    impostorWeights *= mix(vec3(1.), impostorWeights, max(uniforms.impostorPorosity, ${LEAST_FAVOUR}));
    impostorWeights /= dot(impostorWeights, vec3(1.));
    // From half the size down the views differ by a pixel or two, so each pixel samples one view at random, at a third of the cost.
    if (${kept === "cutOut" ? "impostorLevel >= 1." : "false"}) {
        first = mix(mix(first, second, step(impostorWeights.x, chance)), third, step(1. - impostorWeights.z, chance));
        impostorWeights = vec3(1., 0., 0.);
    }
    impostorBlendsViews = impostorWeights.x < 1.;
    vec4 hit = impostorTrace(first);
    impostorHits = mat4(hit, hit, hit, hit);
    if (impostorBlendsViews) { impostorHits = mat4(hit, impostorTrace(second), impostorTrace(third), hit); }
    vec3 trust = vec3(impostorHits[0].w, impostorHits[1].w, impostorHits[2].w);
    impostorWeights *= max(trust, vec3(0.)) / dot(impostorWeights, abs(trust));
}

// Gives false where the impostor shows nothing.
bool impostorFindSurface() {
    vec4 point = fragmentInputs.vImpostorPoint;
    float texelsInPixel = .5 * uniforms.impostorTile * max(length(dFdx(point.xy)), length(dFdy(point.xy)));
    impostorHalvings = max(log2(texelsInPixel), 0.);
    // A far copy's blurred outline would reach beyond its quad, and so lose coverage. Half a level sharper keeps it inside.
    impostorLevel = clamp(impostorHalvings - .5, 0., uniforms.impostorLastLevel);
    // The mesh keeps the pixels up to its share, and the impostor those from there on.
    float chance = (billboardDither() - point.w) / (fragmentInputs.vImpostorFirstTint.w - point.w);
    if (chance <= 0. || chance > 1.) { return false; }
    vec3 toward = normalize(vec3(fragmentInputs.vImpostorX.w, fragmentInputs.vImpostorY.w, fragmentInputs.vImpostorZ.w));
    impostorOrigin = impostorBasis(toward) * vec3(point.xy, 0.);
    impostorRay = normalize(impostorOrigin * point.z - toward);
    // A hemisphere has no underside. The opposite side has the same outline, so its mirror image stands in.
    impostorMirror = ${layout === "hemisphere" ? `toward * step(toward.y, -${UNDERSIDE})` : "vec3(0.)"};
    impostorTraceNearestViews(reflect(toward, impostorMirror), chance);

    impostorAlbedo = impostorWeights.x * ${Sample("albedo", 0)};
    impostorCoverages = vec3(impostorAlbedo.a, 0., 0.);
    if (impostorBlendsViews) {
        vec4 second = impostorWeights.y * ${Sample("albedo", 1)};
        vec4 third = impostorWeights.z * ${Sample("albedo", 2)};
        impostorCoverages = vec3(impostorAlbedo.a, second.a, third.a);
        impostorAlbedo += second + third;
    }
    float coverage = impostorAlbedo.a;
    impostorCoverages /= max(coverage, 1e-6);
    coverage = min(coverage * impostorAtThisLevel(uniforms.impostorFarCoverage, ${kept === "cutOut" ? "1." : "0."}), 1.);
    impostorCoverage = coverage;
    if ${HasFlag("isSolidOnly")} { coverage *= ${valueOf("parts")}.a; }
    if (!(${KEEPS_PIXEL[kept]})) { return false; }

    float along = dot(impostorCoverages, vec3(impostorHits[0].z, impostorHits[1].z, impostorHits[2].z));
    mat3 axes = mat3(fragmentInputs.vImpostorX.xyz, fragmentInputs.vImpostorY.xyz, fragmentInputs.vImpostorZ.xyz);
    impostorOffset = axes * impostorRay * (along + uniforms.impostorDepthPush);
    return true;
}

void impostorReadSurface() {
    vec3 x = fragmentInputs.vImpostorX.xyz;
    vec3 y = fragmentInputs.vImpostorY.xyz;
    vec3 z = fragmentInputs.vImpostorZ.xyz;
    float coverage = impostorAlbedo.a;
    vec3 normal = reflect(${valueOf("normal")}.xyz - dot(impostorWeights, vec3(128. / 255.)), impostorMirror) - .001 * impostorRay;
    impostorNormal = normalize(mat3(cross(y, z), cross(z, x), cross(x, y)) * normal) * sign(dot(x, cross(y, z)));
    if ${HasFlag("hasStretchedNormals")} { impostorNormal = normalize(mat3(x, y, z) * normal); }
    // Normals have half the texels, so their coverage is exact only from the next mip level on. That shows on a solid's outline alone.
    impostorSmoothness = mix(1., min(length(normal) * 255. / 127. / coverage, 1.), min(impostorLevel + 2. * uniforms.impostorPorosity, 1.));
    vec4 parts = ${valueOf("parts")};
    float brightness = mix(impostorAtThisLevel(uniforms.impostorFarBrightness, 0.), 1., parts.a * uniforms.impostorFarSparesSolid);
    impostorAlbedo = vec4(impostorAlbedo.rgb / coverage * brightness, coverage);
    impostorSurfaceValues = ${valueOf("surface")};
    impostorEmissionValues = ${valueOf("emission")}${constants.emission ? "" : " / coverage"};
    impostorTint = parts.r + (1. - parts.r - parts.g) * fragmentInputs.vImpostorFirstTint.rgb + parts.g * fragmentInputs.vImpostorSecondTint.rgb;
    impostorUnprocessed = parts.b;
}`;
}
