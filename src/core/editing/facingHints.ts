import { IsMesh } from "../../babylon/nodes.js";
import type { FacingSettings, FacingValues } from "../../settings/facingTypes.js";
import type { Hints } from "./hints.js";
import { DistanceThatShows, Rounded, SizingFactorOf, ViewDistanceOf } from "./sizes.js";

const notAxial = (values: FacingValues) => values.mode !== "axial";
const sized = (values: FacingValues) => values.sizing !== "world";

// prettier-ignore
export const FacingHints: Hints<FacingSettings> = {
    enabled: { help: "Off shows the authored transform." },
    mode: { help: "Spherical turns freely, cylindrical about a world axis, axial about the node's own axis, velocity about its direction of travel." },
    facing: { help: "Face where the viewer is, or face against the view direction.",
        applies: (values) => !values.target },
    front: { help: "The model direction shown to the viewer." },
    up: { help: "The model direction kept upright.",
        applies: notAxial },
    axis: { help: "The world direction to stand along; in axial mode, the node's own direction to spin about.",
        handle: "axis" },
    rollWithCamera: { help: "After facing, turn about the front so that up follows the camera's up.",
        applies: notAxial },
    roll: { help: "A further spin about the front, counter-clockwise as the viewer sees it." },
    target: { help: "A node or point to face instead of the camera." },
    inheritScale: { help: "Off drops the size of the parents' scale, never their mirroring." },
    sizing: { help: "Keep the size in the world, the size on screen at a reference distance, or a size in pixels." },
    referenceDistance: { help: "The view depth at which the node has its authored size. Unset, it is the depth when first drawn.",
        applies: (values) => values.sizing === "distance", start: (node) => Rounded(ViewDistanceOf(node) / SizingFactorOf(node)) },
    pixelsPerUnit: { help: "The CSS pixels that one unit of the node's scaled size covers.",
        applies: (values) => values.sizing === "pixels" },
    minScale: { help: "The least factor that sizing may give.",
        applies: sized },
    maxScale: { help: "The greatest factor that sizing may give.",
        applies: sized, start: (node, { minScale }) => Rounded(2 * Math.max(SizingFactorOf(node), minScale)) },
    screenOffset: { help: "Moves the node on screen, in CSS pixels right and up." },
    depthOffset: { help: "Moves the node toward the camera, in world units, without moving it on screen." },
    depthBias: { help: "Moves the node toward the camera, in world units, keeping its place and size on screen." },
    uprightDepth: { help: "Gives a card that leans back the depth of an upright one, so that its top does not sink into the wall behind.",
        applies: (values) => values.mode === "spherical" },
    normalBend: { help: "Leans the normal used for lighting toward the axis. At 1 the brightness stays as the camera orbits." },
    worldOffset: { help: "Moves the node in the world, whatever its parents' turn or scale.",
        handle: "offset" },
    minDistance: { help: "Not drawn or picked nearer to the camera than this.",
        handle: "ring" },
    maxDistance: { help: "Not drawn or picked further from the camera than this.",
        handle: "ring", start: (node, { minDistance }) => DistanceThatShows(node, minDistance) },
    fadeDistance: { help: "The stretch, inside each end of the distance range, over which the node fades.",
        applies: (values) => values.minDistance > 0 || values.maxDistance < Infinity },
    overlay: { help: "Draws the node and its descendants over everything else." },
    shadowFacing: { help: "Face the light for a full shadow, or cast the shadow of the pose the camera sees.",
        applies: (values) => !values.target },
    maxTilt: { help: "How far the front may leave the plane perpendicular to the axis.",
        applies: (values) => values.mode === "spherical" },
    maxTurn: { help: "How far the front may leave its authored direction." },
    weight: { help: "Blends from the authored rotation (0) to the facing one (1)." },
    halfLife: { help: "The seconds in which half the remaining turn is made." },
    deadZone: { help: "The node does not start to turn until the viewer is this far off." },
    thinInstances: { help: "Each thin instance turns on its own, or the mesh turns as a whole.",
        applies: (_values, node) => IsMesh(node) && node.hasThinInstances },
};
