import type { Hints } from "../../core/editing/hints.js";
import { DistanceThatShows, Rounded, ViewDistanceOf } from "../../core/editing/sizes.js";
import type { ImpostorSettings } from "./types.js";

const bakes = (values: ImpostorSettings) => !values.atlas;

// prettier-ignore
export const ImpostorHints: Hints<ImpostorSettings> = {
    enabled: { help: "Off draws the meshes." },
    distance: { help: "Beyond this distance from the camera the impostor is drawn. Unset, it is wherever the copy is smaller on screen than one view.",
        handle: "ring", start: (node) => DistanceThatShows(node) },
    fadeDistance: { help: "The length of the cross-fade from mesh to impostor. Unset, it is a tenth of the distance.",
        start: (node, { distance }) => Rounded((distance ?? ViewDistanceOf(node)) / 10) },
    maxDistance: { help: "Beyond this distance from the camera a copy is not drawn at all. It fades out before.",
        handle: "ring", start: (node, { distance }) => 4 * DistanceThatShows(node, distance ?? 0) },
    layout: { help: "Views from above the horizon, from all round, or from a level ring.",
        applies: bakes },
    views: { help: "The views along one side of the grid, or round the ring.",
        applies: bakes },
    size: { help: "The most texels along a side of the atlas.",
        applies: bakes },
    atlas: { help: "An atlas to use instead of baking.",
        code: (_atlas, node, { kit }) => `await ${kit}LoadImpostorAsync(${JSON.stringify(`${node.name}.impostor`)}, scene)` },
};
