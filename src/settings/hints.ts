import type { Schema } from "./table.js";
import type { SettingName, Values } from "./types.js";

interface Hint {
    help: string;
    /** Whether the setting has any effect, given the others. Editors hide it when it has none. */
    applies?: (values: Values) => boolean;
}

const notAxial = (values: Values) => values.mode !== "axial";
const bakes = (values: Values) => !values.atlas;
const competes = (values: Values) => values.group !== null;
const sized = (values: Values) => values.sizing !== "world";

/** The columns of the table that only editors read. They stand apart so that an app's bundle leaves them out. */
// prettier-ignore
const Hints: Readonly<Record<SettingName, Hint>> = {
    enabled: { help: "Off shows the authored transform." },
    from: { help: "The node or point at which the beam starts." },
    to: { help: "The node or point at which the beam ends." },
    width: { help: "The width of the beam, in world units." },
    mode: { help: "Spherical turns freely, cylindrical about a world axis, axial about the node's own axis, velocity about its direction of travel." },
    facing: { help: "Face where the viewer is, or face against the view direction.",
        applies: (values) => !values.target },
    front: { help: "The model direction shown to the viewer." },
    up: { help: "The model direction kept upright.",
        applies: notAxial },
    axis: { help: "The world direction to stand along; in axial mode, the node's own direction to spin about." },
    rollWithCamera: { help: "After facing, turn about the front so that up follows the camera's up.",
        applies: notAxial },
    roll: { help: "A further spin about the front, counter-clockwise as the viewer sees it." },
    target: { help: "A node or point to face instead of the camera." },
    inheritScale: { help: "Off drops the size of the parents' scale, never their mirroring." },
    sizing: { help: "Keep the size in the world, the size on screen at a reference distance, or a size in pixels." },
    referenceDistance: { help: "The view depth at which the node has its authored size. Unset, it is the depth when first drawn.",
        applies: (values) => values.sizing === "distance" },
    pixelsPerUnit: { help: "The CSS pixels that one unit of the node's scaled size covers.",
        applies: (values) => values.sizing === "pixels" },
    minScale: { help: "The least factor that sizing may give.",
        applies: sized },
    maxScale: { help: "The greatest factor that sizing may give.",
        applies: sized },
    screenOffset: { help: "Moves the node on screen, in CSS pixels right and up." },
    depthOffset: { help: "Moves the node toward the camera, in world units, without moving it on screen." },
    depthBias: { help: "Moves the node toward the camera, in world units, keeping its place and size on screen." },
    worldOffset: { help: "Moves the node in the world, whatever its parents' turn or scale." },
    minDistance: { help: "Not drawn or picked nearer to the camera than this." },
    maxDistance: { help: "Not drawn or picked further from the camera than this." },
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
    thinInstances: { help: "Each thin instance turns on its own, or the mesh turns as a whole." },
    priority: { help: "Where two labels would overlap, the higher shows. One without limit is never hidden by another.",
        applies: competes },
    placements: { help: "Where the rectangle may stand around its anchor, in order of preference." },
    padding: { help: "The CSS pixels kept clear between rectangles.",
        applies: competes },
    group: { help: "Only labels of one group compete." },
    fadeTime: { help: "The seconds that it takes to fade in or out." },
    occludedOpacity: { help: "The opacity while the scene hides the anchor. 1 makes no test, and at 0 the label gives up its place." },
    keepOnScreen: { help: "With the anchor out of view, wait at the edge, on the side to turn toward." },
    edgeMargin: { help: "The CSS pixels between the rectangle and the edge of the view.",
        applies: (values) => values.keepOnScreen },
    distance: { help: "Beyond this distance from the camera the impostor is drawn. Unset, it is wherever the copy is smaller on screen than one view." },
    layout: { help: "Views from above the horizon, from all round, or from a level ring.",
        applies: bakes },
    views: { help: "The views along one side of the grid, or round the ring.",
        applies: bakes },
    size: { help: "The most texels along a side of the atlas.",
        applies: bakes },
    atlas: { help: "An atlas to use instead of baking." },
};

const ImpostorHints: Partial<typeof Hints> = {
    enabled: { help: "Off draws the meshes." },
    fadeDistance: { help: "The length of the cross-fade from mesh to impostor. Unset, it is a tenth of the distance." },
};

export function HintOf({ type }: Schema, name: SettingName): Hint {
    return (type === "impostor" && ImpostorHints[name]) || Hints[name];
}
