import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import { SEGMENT, STYLE, STYLE_SIZE, STYLES_A_ROW } from "../path/segmentFields.js";

// Positions are from the origin of the batch's mesh, which in a large world is near the viewer.

export const Uniforms = new UniformTable({
    trailNow: "float",
    trailStyleRows: "float",
    /** The mesh's origin in the world. It is exact in single precision. */
    trailOrigin: "vec3",
    /** The position of this pass's viewer and 1, or the direction toward it and 0. */
    trailViewer: "vec4",
    trailViewerUp: "vec3",
    /** The world size of a pixel at a point is its dot product with this. Zero in passes that have no use for `minPixels`. */
    trailPixel: "vec4",
    /** How many of those pixels one of this pass's own is. */
    trailCoarseness: "float",
    /** 1 if the pass draws with the material, rather than a depth or a mask. */
    trailIsShaded: "float",
    /** The point from which Babylon sorts blended things, and the distances from it between which segments are drawn. */
    trailSortOrigin: "vec3",
    trailBand: "vec2",
});

export const STYLE_SAMPLER = "trailStyles";
/** A segment is the four attributes of an instance's matrix, and this attribute. */
export const LAST_ATTRIBUTE = "trailSegmentEnd";
export const SEGMENT_ATTRIBUTES = ["world0", "world1", "world2", "world3", LAST_ATTRIBUTE];

/** A facing trail narrows and fades when the viewer is within this many widths of it, so that it never fills the screen. */
const NEAR_WIDTHS = "2.";
/** The sines of the angle to the line of sight below which a free end, and any joint, is rounded, as a tube would look. */
const FREE_END_ON = ".35";
const JOINT_END_ON = ".08";

const COMPONENTS = "xyzw";
const Swizzle = (offset: number, size: number) => COMPONENTS.slice(offset % 4, (offset % 4) + size);

function Segment(name: keyof typeof SEGMENT, size = 1): string {
    return `trailSegment${Math.floor(SEGMENT[name] / 4)}.${Swizzle(SEGMENT[name], size)}`;
}

const Texel = (offset: number) => `trailTexel(slot, ${Math.floor(offset / 4)}.)`;
const Style = (name: keyof typeof STYLE, size = 1) => `${Texel(STYLE[name])}.${Swizzle(STYLE[name], size)}`;

/** The statements that hand `main`'s attributes to the functions below. */
export const READ_SEGMENT = SEGMENT_ATTRIBUTES.map((name, index) => `trailSegment${index} = vertexInputs.${name};`).join("\n");

/** `trailPlaceVertex` sets the globals after the segment's own, which are what a mesh's attributes would be. */
export const VERTEX_CODE = `
${SEGMENT_ATTRIBUTES.map((_, index) => `global vec4 trailSegment${index};`).join("\n")}
global vec3 trailPosition;
global vec3 trailNormal;
global vec2 trailUv;
global vec4 trailColor;
// How far along its segment the vertex is.
global float trailAlong;

vec4 trailTexel(float slot, float texel) {
    float row = floor((slot + .5) / ${STYLES_A_ROW}.);
    float column = (slot - row * ${STYLES_A_ROW}.) * ${STYLE_SIZE / 4}. + texel;
    return textureLod(${STYLE_SAMPLER}, vec2((column + .5) / ${(STYLES_A_ROW * STYLE_SIZE) / 4}., (row + .5) / uniforms.trailStyleRows), 0.);
}

vec3 trailUnit(vec3 direction) {
    return direction / max(length(direction), 1e-18);
}

vec3 trailTowardViewer(vec3 place) {
    return trailUnit(uniforms.trailViewer.xyz - place * uniforms.trailViewer.w);
}

// Square to both a step and the line of sight. Where the two are one line, the viewer's own right.
vec3 trailSide(vec3 stride, vec3 toward) {
    vec3 side = cross(trailUnit(stride), toward);
    if (length(side) < 1e-4) { side = cross(uniforms.trailViewerUp + vec3(1e-3, 2e-3, 3e-3), toward); }
    return trailUnit(side);
}

float trailDistanceToViewer(vec3 place, vec3 stride) {
    vec3 toViewer = uniforms.trailViewer.xyz - place;
    return length(toViewer - stride * clamp(dot(toViewer, stride) / max(dot(stride, stride), 1e-30), 0., 1.));
}

// The share of its width and opacity that a joint keeps, by how near the viewer is to either of its segments.
float trailNearShare(vec3 joint, vec3 first, vec3 second, float width) {
    float away = min(trailDistanceToViewer(joint, first), trailDistanceToViewer(joint, second));
    float share = min(away / max(${NEAR_WIDTHS} * width, 1e-18), 1.);
    return mix(1., share, uniforms.trailViewer.w);
}

// From a joint to the corner that it shares with its neighbour, in half widths, and 1. If the turn on screen is so tight that the
// corners of a segment would cross, its own side and 0. Both segments come to the same answer.
vec4 trailMitre(vec3 own, vec3 neighbour, vec3 toward, float radius) {
    vec3 side = trailSide(own, toward);
    vec3 other = trailSide(neighbour, toward);
    float room = .5 * min(length(cross(own, toward)), length(cross(neighbour, toward)));
    float cosine = dot(side, other);
    if (cosine < .7 || radius * length(side - other) >= room * length(side + other)) { return vec4(side, 0.); }
    return vec4((side + other) / (1. + cosine), 1.);
}

// From a joint to one of the three vertices that round it off, in half widths, and 1; or 0 if it needs no rounding.
// outward is -1 at the older end.
vec4 trailRounding(vec3 own, vec3 neighbour, vec3 toward, float outward, float eighth, float radius, float isMitred) {
    vec3 side = trailSide(own, toward);
    vec3 other = trailSide(neighbour, toward);
    vec3 ahead = outward * cross(toward, side);
    float sine = length(cross(trailUnit(own), toward));
    float roundness = 1. - smoothstep(0., ${JOINT_END_ON}, sine);
    bool isFree = dot(neighbour, neighbour) == 0.;
    if (isFree) { roundness = 1. - smoothstep(0., ${FREE_END_ON}, sine); }
    // A speck, such as a body at rest leaves by trembling, has no direction to be seen along.
    roundness *= smoothstep(0., .06, length(own) / max(radius, 1e-18));
    if (!isFree && dot(side, other) < .5) { roundness = 1.; }
    float angle = eighth * .7853982;
    if (roundness > 0.) { return vec4(roundness * sin(angle) * ahead - cos(angle) * side, 1.); }
    if (isFree || isMitred > .5) { return vec4(0.); }

    // Each segment fills half of the wedge that opens on the outside of the turn.
    vec3 middle = trailUnit(side + other) * (eighth - 2.);
    if (dot(middle, ahead) > 0.) { return vec4(middle, 1.); }
    return vec4(0., 0., 0., 1.);
}

void trailPlaceVertex(float end, float eighth, float inset) {
    trailPosition = vec3(0.);
    trailNormal = vec3(0., 1., 0.);
    trailUv = vec2(0.);
    trailColor = vec4(0.);
    trailAlong = 0.;
    float slot = ${Segment("slot")};
    vec4 sizes = ${Texel(STYLE.width)};
    vec4 times = ${Texel(STYLE.clearedTime)};
    float lifetime = sizes.${Swizzle(STYLE.lifetime, 1)};
    float cutTime = max(times.${Swizzle(STYLE.clearedTime, 1)}, uniforms.trailNow - lifetime);
    float startTime = ${Segment("startTime")};
    float endTime = ${Segment("endTime")};
    if (endTime <= cutTime) { return; }

    // The tail is cut where the path is as old as the lifetime, so it moves smoothly along the segment.
    float cut = clamp((cutTime - startTime) / max(endTime - startTime, 1e-9), 0., 1.);
    float along = max(end, cut);
    trailAlong = along;
    float time = mix(startTime, endTime, along);
    float age = clamp((uniforms.trailNow - time) / lifetime, 0., 1.);

    vec4 x = ${Texel(STYLE.axes)};
    vec4 y = ${Texel(STYLE.axes + 4)};
    vec4 z = ${Texel(STYLE.axes + 8)};
    mat3 axes = mat3(x.xyz, y.xyz, z.xyz);
    vec3 coarse = (vec3(x.w, y.w, z.w) - uniforms.trailOrigin) + axes * ${Segment("anchor", 3)};
    vec3 start = coarse + (axes * ${Segment("fromAnchor", 3)} + ${Style("originRest", 3)});
    vec3 own = axes * ${Segment("step", 3)};
    float sortDistance = length(start - uniforms.trailSortOrigin);
    if (sortDistance < uniforms.trailBand.x || sortDistance >= uniforms.trailBand.y) { return; }
    vec3 atStart = axes * ${Segment("atStart", 3)};
    vec3 atEnd = axes * ${Segment("atEnd", 3)};
    vec3 place = start + own * along;
    vec3 toward = trailTowardViewer(place);

    float width = mix(sizes.${Swizzle(STYLE.width, 1)}, sizes.${Swizzle(STYLE.endWidth, 1)}, age);
    float minPixels = sizes.${Swizzle(STYLE.minPixels, 1)};
    minPixels = max(minPixels, min(minPixels, 1.) * uniforms.trailCoarseness);
    float drawnWidth = max(width, minPixels * dot(uniforms.trailPixel, vec4(place, 1.)));
    float radius = .5 * drawnWidth;
    // From -1 at one edge to 1 at the other. A vertex that has nothing to round lies on the first corner, and draws nothing.
    // So do the inner lines of a trail that does not taper.
    float edge = 2. * step(3.5, eighth) - 1. + inset * abs(sign(sizes.${Swizzle(STYLE.width, 1)} - sizes.${Swizzle(STYLE.endWidth, 1)}));
    float nearShare = 1.;
    vec3 reach = vec3(0.);
    trailNormal = toward;
    if (${Style("hasAcross")} > .5) {
        vec3 across = trailUnit(mix(trailUnit(atStart), trailUnit(atEnd), along));
        reach = edge * across;
        vec3 facing = cross(across, own + (trailUnit(atEnd) - trailUnit(atStart)) * (1e-3 * radius));
        if (dot(facing, toward) != 0.) { trailNormal = trailUnit(facing) * sign(dot(facing, toward)); }
    } else {
        bool isTail = end < .5 && cut > 0.;
        vec3 neighbour = atEnd * end + atStart * (1. - end);
        if (isTail) { neighbour = vec3(0.); }
        float startShare = trailNearShare(start, -atStart, own, drawnWidth);
        nearShare = mix(startShare, trailNearShare(start + own, -own, atEnd, drawnWidth), along);
        radius *= nearShare;
        vec4 mitre = trailMitre(own, neighbour, toward, radius);
        reach = edge * mitre.xyz;
        // A tail that nears the next joint turns to meet it.
        if (isTail) { reach = edge * mix(mitre.xyz, trailMitre(own, atEnd, toward, radius).xyz, cut); }
        if (eighth > .5 && eighth < 3.5) {
            vec4 rounding = trailRounding(own, neighbour, toward, 2. * end - 1., eighth, radius, mitre.w);
            if (rounding.w > .5) {
                reach = rounding.xyz;
                edge = dot(reach, trailSide(own, toward));
            }
        }
    }
    trailPosition = place + radius * reach;

    float tileLength = times.${Swizzle(STYLE.tileLength, 1)};
    float tailTime = max(cutTime, times.${Swizzle(STYLE.firstTime, 1)});
    float headTime = min(uniforms.trailNow, times.${Swizzle(STYLE.lastTime, 1)});
    float u = clamp((time - tailTime) / max(headTime - tailTime, 1e-9), 0., 1.);
    if (tileLength > 0.) { u = mix(${Segment("startDistance")}, ${Segment("endDistance")}, along) / tileLength; }
    trailUv = vec2(u, .5 + .5 * edge);

    vec4 tint = max(mix(${Style("color", 4)}, ${Style("endColor", 4)}, age), vec4(0.));
    trailColor = vec4(tint.rgb, min(tint.a, 1.) * nearShare * width / max(drawnWidth, 1e-18));
}`;

/** From where a segment is to where it was a frame ago. Only its space can have moved it. */
export const MOTION_CODE = `
vec3 trailBackInTime() {
    float slot = ${Segment("slot")};
    vec4 x = ${Texel(STYLE.lastAxes)};
    vec4 y = ${Texel(STYLE.lastAxes + 4)};
    vec4 z = ${Texel(STYLE.lastAxes + 8)};
    vec3 inSpace = ${Segment("anchor", 3)} + ${Segment("step", 3)} * trailAlong;
    return mat3(x.xyz, y.xyz, z.xyz) * inSpace + vec3(x.w, y.w, z.w);
}`;
