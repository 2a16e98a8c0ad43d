/**
 * A threshold between 0 and 1 for the pixel, from an 8×8 Bayer matrix: each bit of its position picks a quarter of what
 * the last bit left. A faded mesh keeps the pixels whose threshold is at most its opacity.
 */
export const DITHER_THRESHOLD = `
float billboardDither() {
    vec3 x = floor(gl_FragCoord.x * vec3(1., .5, .25));
    vec3 y = floor(gl_FragCoord.y * vec3(1., .5, .25));
    return dot(4. * fract(.5 * (x + y)) + 2. * fract(.5 * y), vec3(1. / 4., 1. / 16., 1. / 64.)) + 1. / 128.;
}`;
