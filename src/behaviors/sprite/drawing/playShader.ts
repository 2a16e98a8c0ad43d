import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import { ALONG_SQUARED } from "../../../facing/vec.js";
import { END_SLACK, HIDDEN } from "../clips/clip.js";
import { ENDLESS } from "../sheet/table.js";
import { LOOPS } from "../thinClips.js";

/** Points are relative to the mesh's origin. */
export const PlayUniforms = new UniformTable({
    /** 0 if the states are drawings already. */
    spritePlays: "float",
    spriteFirstClip: "float",
    /** The behaviour's. */
    spriteClip: "float",
    spriteTime: "float",
    spriteElapsed: "float",
    /** As codes of `LOOPS`: that of the behaviour's clip, and that of the instances whose own clip has none. */
    spriteLoop: "float",
    spriteSharedLoop: "float",
    /** The mesh's world matrix without its translation. */
    spriteWorld: "mat4",
    spriteForward: "vec3",
    spritePivot: "vec3",
    spriteAxis: "vec3",
    /** What sees it: a point, or else a direction. */
    spriteViewer: "vec3",
    spriteViewerIsPoint: "float",
    spriteViewerUp: "vec3",
    /** -1 in a right-handed scene. */
    spriteHandedness: "float",
});

/** A shader's floats are coarser than a script's. */
const TIME_SLACK = 1e-4;
/** Enough to halve the longest clip down to one step. */
const MOST_HALVINGS = 20;

/** `FindBearing`, `Clip.nearest` and `Sequence.stepAt` for one thin instance, reading the sheet's `Table`. */
export const PLAY_CODE = `
vec2 spriteBearing(mat4 instance) {
    mat4 world = uniforms.spriteWorld * instance;
    vec3 heading = (world * vec4(uniforms.spriteForward, 0.)).xyz;
    vec3 toViewer = uniforms.spriteViewer - (world * vec4(uniforms.spritePivot, 1.)).xyz * uniforms.spriteViewerIsPoint;
    float height = dot(toViewer, uniforms.spriteAxis);
    vec3 level = toViewer - height * uniforms.spriteAxis;
    if (dot(level, level) <= ${ALONG_SQUARED} * dot(toViewer, toViewer)) { level = -height * uniforms.spriteViewerUp; }
    return vec2(dot(heading, level), dot(heading, cross(uniforms.spriteAxis, level)) * uniforms.spriteHandedness);
}

float spriteNearestView(vec4 clip, vec2 bearing) {
    float nearest = clip.x;
    float best = -${ENDLESS};
    for (float view = 0.; view < 16.; view += 1.) {
        if (view >= clip.y) { break; }
        float cosine = dot(spriteRead(clip.x + 2. * view).xy, bearing);
        if (cosine > best) {
            best = cosine;
            nearest = clip.x + 2. * view;
        }
    }
    return nearest;
}

float spriteDrawingAt(float view, float time, float looping) {
    vec4 steps = spriteRead(view);
    vec4 timing = spriteRead(view + 1.);
    float cycle = timing.x;
    float lasts = cycle;
    if (looping == ${LOOPS.indexOf(null)}.) { lasts = timing.y; }
    float held = time + ${TIME_SLACK};
    if (looping != ${LOOPS.indexOf(true)}. && lasts < ${ENDLESS} / 2.) { held = clamp(held, 0., lasts - ${END_SLACK}); }
    float within = held - floor(held / cycle) * cycle;
    float low = 0.;
    float high = steps.w - 1.;
    for (float halving = 0.; halving < ${MOST_HALVINGS}.; halving += 1.) {
        if (low >= high) { break; }
        float middle = floor((low + high) / 2.);
        if (spriteRead(steps.z + middle).x > within) { high = middle; } else { low = middle + 1.; }
    }
    return spriteRead(steps.z + low).y;
}

float spritePlay(mat4 instance, vec3 state) {
    float clip = uniforms.spriteClip;
    float time = uniforms.spriteTime;
    float looping = uniforms.spriteLoop;
    if (state.x > 0.) {
        looping = uniforms.spriteSharedLoop;
        if (state.z > 0.) { looping = state.z; }
        clip = state.x - 1.;
        time = state.y + uniforms.spriteElapsed;
    }
    if (clip < 0.) { return ${HIDDEN}.; }
    float view = spriteNearestView(spriteRead(uniforms.spriteFirstClip + clip), spriteBearing(instance));
    return spriteDrawingAt(view, time, looping);
}`;
