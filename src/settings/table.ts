import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { SettingName, Values } from "./types.js";

interface Common {
    label: string;
    /** The behaviour that has the setting, where only one does. */
    only?: "billboard" | "beam";
}

export interface NumberSetting extends Common {
    kind: "number";
    default: number | null;
    min?: number;
    max?: number;
    /** Zero is out of range. */
    positive?: boolean;
    angle?: boolean;
}

export type Setting =
    | NumberSetting
    | (Common & { kind: "boolean"; default: boolean })
    | (Common & { kind: "choice"; default: string; choices: readonly string[] })
    | (Common & { kind: "direction" | "vector"; default: Vector3 })
    | (Common & { kind: "offset"; default: Vector2 })
    | (Common & { kind: "place"; default: null });

/**
 * The one description of every setting: options, checks, JSON and editor rows derive from it.
 * A number may be `null` or `Infinity` only where that is its default.
 */
// prettier-ignore
export const Settings: Readonly<Record<SettingName, Setting>> = {
    enabled: { label: "Enabled", kind: "boolean", default: true },
    from: { label: "From", kind: "place", default: null, only: "beam" },
    to: { label: "To", kind: "place", default: null, only: "beam" },
    width: { label: "Width", kind: "number", default: 1, min: 0, only: "beam" },
    mode: { label: "Mode", kind: "choice", default: "spherical", choices: ["spherical", "cylindrical", "axial", "velocity"], only: "billboard" },
    facing: { label: "Facing", kind: "choice", default: "position", choices: ["position", "viewPlane"] },
    front: { label: "Front", kind: "direction", default: new Vector3(0, 0, -1) },
    up: { label: "Up", kind: "direction", default: new Vector3(0, 1, 0), only: "billboard" },
    axis: { label: "Axis", kind: "direction", default: new Vector3(0, 1, 0), only: "billboard" },
    rollWithCamera: { label: "Roll with camera", kind: "boolean", default: false, only: "billboard" },
    roll: { label: "Roll", kind: "number", default: 0, angle: true, only: "billboard" },
    target: { label: "Target", kind: "place", default: null },
    inheritScale: { label: "Inherit scale", kind: "boolean", default: true, only: "billboard" },
    sizing: { label: "Sizing", kind: "choice", default: "world", choices: ["world", "distance", "pixels"] },
    referenceDistance: { label: "Reference distance", kind: "number", default: null, min: 0, positive: true },
    pixelsPerUnit: { label: "Pixels per unit", kind: "number", default: 100, min: 0, positive: true },
    minScale: { label: "Min scale", kind: "number", default: 0, min: 0 },
    maxScale: { label: "Max scale", kind: "number", default: Infinity, min: 0 },
    screenOffset: { label: "Screen offset", kind: "offset", default: new Vector2(0, 0), only: "billboard" },
    depthOffset: { label: "Depth offset", kind: "number", default: 0, only: "billboard" },
    depthBias: { label: "Depth bias", kind: "number", default: 0, only: "billboard" },
    worldOffset: { label: "World offset", kind: "vector", default: new Vector3(0, 0, 0), only: "billboard" },
    minDistance: { label: "Min distance", kind: "number", default: 0, min: 0 },
    maxDistance: { label: "Max distance", kind: "number", default: Infinity, min: 0 },
    fadeDistance: { label: "Fade distance", kind: "number", default: 0, min: 0 },
    overlay: { label: "Overlay", kind: "boolean", default: false },
    shadowFacing: { label: "Shadow facing", kind: "choice", default: "light", choices: ["light", "camera"] },
    maxTilt: { label: "Max tilt", kind: "number", default: Math.PI / 2, min: 0, max: Math.PI / 2, angle: true, only: "billboard" },
    maxTurn: { label: "Max turn", kind: "number", default: Math.PI, min: 0, max: Math.PI, angle: true, only: "billboard" },
    weight: { label: "Weight", kind: "number", default: 1, min: 0, max: 1, only: "billboard" },
    halfLife: { label: "Half-life", kind: "number", default: 0, min: 0, only: "billboard" },
    deadZone: { label: "Dead zone", kind: "number", default: 0, min: 0, max: Math.PI, angle: true, only: "billboard" },
    thinInstances: { label: "Thin instances", kind: "choice", default: "each", choices: ["each", "whole"], only: "billboard" },
};

interface Hint {
    help: string;
    /** Whether the setting has any effect, given the others. Editors hide it when it has none. */
    applies?: (values: Values) => boolean;
}

const notAxial = (values: Values) => values.mode !== "axial";
const sized = (values: Values) => values.sizing !== "world";

/** The columns of the table that only editors read. They stand apart so that an app's bundle leaves them out. */
// prettier-ignore
export const Hints: Readonly<Record<SettingName, Hint>> = {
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
};

/** The part of the table that one behaviour class has. */
export interface Schema {
    type: "billboard" | "beam";
    /** The first word of its messages, and its `Behavior.name`. */
    title: string;
    names: readonly SettingName[];
    /** The names of the settings that hold a node or a point. */
    places: readonly PlaceName[];
    defaults: Values;
    /** The values of the behaviours that were last made. */
    recent: Values[];
}

export type PlaceName = "target" | "from" | "to";

function CreateSchema(type: Schema["type"], title: string, fixed: Partial<Values>): Schema {
    const all = Object.keys(Settings) as SettingName[];
    const names = all.filter((name) => (Settings[name].only ?? type) === type);
    const places = names.filter((name) => Settings[name].kind === "place") as PlaceName[];
    const defaults = { ...Object.fromEntries(all.map((name) => [name, Settings[name].default])), ...fixed } as Values;
    return { type, title, names, places, defaults, recent: [] };
}

export const BillboardSchema = CreateSchema("billboard", "Billboard", {});
export const BeamSchema = CreateSchema("beam", "Beam", { mode: "axial", thinInstances: "whole" });
