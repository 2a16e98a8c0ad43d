import type { BakeSettings } from "../bakeSettings.js";

// The part of the fragment shader that knows how views are laid out, as `grid.ts` does for the bake. Each layout defines:
// - `impostorDirectionOf(cell)`: toward the camera of a view.
// - `impostorTileOf(cell)`: its column and row in the atlas.
// - `impostorNearestViews(toward)`: the cell and the weight of each of the three views round a direction.

/** @param direction gives one from `place`, which is -1 to 1 over the grid. @param place does the reverse, from `toward`. */
const Octahedral = (direction: string, place: string) => `
vec3 impostorDirectionOf(vec2 cell) {
    vec2 place = 2. * cell / (uniforms.impostorViews - 1.) - 1.;${direction}
}

vec2 impostorTileOf(vec2 cell) { return cell; }

mat3 impostorNearestViews(vec3 toward) {${place}
    float views = uniforms.impostorViews;
    place = clamp(.5 * place + .5, vec2(0.), vec2(1.)) * (views - 1.);
    vec2 first = min(floor(place), vec2(views - 2.));
    place -= first;
    vec2 second = first + vec2(step(place.y, place.x), 1. - step(place.y, place.x));
    return mat3(vec3(first, 1. - max(place.x, place.y)), vec3(second, abs(place.x - place.y)), vec3(first + 1., min(place.x, place.y)));
}`;

export const LAYOUT_CODE: Record<BakeSettings["layout"], string> = {
    hemisphere: Octahedral(
        `
    return normalize(vec3(place.x + place.y, 2. - 2. * max(abs(place.x), abs(place.y)), place.x - place.y));`,
        `
    vec2 place = vec2(toward.x + toward.z, toward.x - toward.z) / (abs(toward.x) + max(toward.y, 1e-6) + abs(toward.z));`
    ),
    sphere: Octahedral(
        `
    float height = 1. - abs(place.x) - abs(place.y);
    place -= sign(place) * max(-height, 0.);
    return normalize(vec3(place.x, height, place.y));`,
        `
    vec3 onFace = toward / dot(abs(toward), vec3(1.));
    vec2 place = onFace.xz + (2. * step(vec2(0.), onFace.xz) - 1.) * max(-onFace.y, 0.);`
    ),
    ring: `
vec3 impostorDirectionOf(vec2 cell) {
    float angle = 6.2831853 * cell.x / uniforms.impostorViews;
    return vec3(sin(angle), 0., cos(angle));
}

vec2 impostorTileOf(vec2 cell) {
    float row = floor((cell.x + .5) / uniforms.impostorGrid.x);
    return vec2(cell.x - row * uniforms.impostorGrid.x, row);
}

mat3 impostorNearestViews(vec3 toward) {
    float views = uniforms.impostorViews;
    float turn = fract(atan(toward.x, toward.z + 1e-9) / 6.2831853) * views;
    float first = min(floor(turn), views - 1.);
    return mat3(vec3(first, 0., 1. - (turn - first)), vec3((first + 1.) * step(first, views - 1.5), 0., turn - first), vec3(0.));
}`,
};
