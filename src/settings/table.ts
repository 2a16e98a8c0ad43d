import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { SettingName, Values } from "./types.js";

interface Common {
    label: string;
    help: string;
    /** The behaviour that has the setting, where only one does. */
    only?: "billboard" | "beam";
    /** Whether the setting has any effect, given the others. Editors hide it when it has none. */
    applies?: (values: Values) => boolean;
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
    | (Common & { kind: "direction"; default: Vector3 })
    | (Common & { kind: "offset"; default: Vector2 })
    | (Common & { kind: "place"; default: null });

const notAxial = (values: Values) => values.mode !== "axial";
const sized = (values: Values) => values.sizing !== "world";

/**
 * The one description of every setting: options, checks, JSON and editor rows derive from it.
 * A number may be `null` or `Infinity` only where that is its default.
 */
// prettier-ignore
export const Settings: Readonly<Record<SettingName, Setting>> = {
    enabled: { kind: "boolean", default: true,
        label: "Enabled", help: "Off shows the authored transform." },
    from: { kind: "place", default: null, only: "beam",
        label: "From", help: "The node or point at which the beam starts." },
    to: { kind: "place", default: null, only: "beam",
        label: "To", help: "The node or point at which the beam ends." },
    width: { kind: "number", default: 1, min: 0, only: "beam",
        label: "Width", help: "The width of the beam, in world units." },
    mode: { kind: "choice", default: "spherical", choices: ["spherical", "cylindrical", "axial", "velocity"], only: "billboard",
        label: "Mode", help: "Spherical turns freely, cylindrical about a world axis, axial about the node's own axis, velocity about its direction of travel." },
    facing: { kind: "choice", default: "position", choices: ["position", "viewPlane"], applies: (values) => !values.target,
        label: "Facing", help: "Face where the viewer is, or face against the view direction." },
    front: { kind: "direction", default: new Vector3(0, 0, -1),
        label: "Front", help: "The model direction shown to the viewer." },
    up: { kind: "direction", default: new Vector3(0, 1, 0), only: "billboard", applies: notAxial,
        label: "Up", help: "The model direction kept upright." },
    axis: { kind: "direction", default: new Vector3(0, 1, 0), only: "billboard",
        label: "Axis", help: "The world direction to stand along; in axial mode, the node's own direction to spin about." },
    rollWithCamera: { kind: "boolean", default: false, only: "billboard", applies: notAxial,
        label: "Roll with camera", help: "After facing, turn about the front so that up follows the camera's up." },
    roll: { kind: "number", default: 0, angle: true, only: "billboard",
        label: "Roll", help: "A further spin about the front, counter-clockwise as the viewer sees it." },
    target: { kind: "place", default: null,
        label: "Target", help: "A node or point to face instead of the camera." },
    inheritScale: { kind: "boolean", default: true, only: "billboard",
        label: "Inherit scale", help: "Off drops the size of the parents' scale, never their mirroring." },
    sizing: { kind: "choice", default: "world", choices: ["world", "distance", "pixels"],
        label: "Sizing", help: "Keep the size in the world, the size on screen at a reference distance, or a size in pixels." },
    referenceDistance: { kind: "number", default: null, min: 0, positive: true, applies: (values) => values.sizing === "distance",
        label: "Reference distance", help: "The view depth at which the node has its authored size. Unset, it is the depth when first drawn." },
    pixelsPerUnit: { kind: "number", default: 100, min: 0, positive: true, applies: (values) => values.sizing === "pixels",
        label: "Pixels per unit", help: "The CSS pixels that one unit of the node's scaled size covers." },
    minScale: { kind: "number", default: 0, min: 0, applies: sized,
        label: "Min scale", help: "The least factor that sizing may give." },
    maxScale: { kind: "number", default: Infinity, min: 0, applies: sized,
        label: "Max scale", help: "The greatest factor that sizing may give." },
    screenOffset: { kind: "offset", default: new Vector2(0, 0), only: "billboard",
        label: "Screen offset", help: "Moves the node on screen, in CSS pixels right and up." },
    depthOffset: { kind: "number", default: 0, only: "billboard",
        label: "Depth offset", help: "Moves the node toward the camera, in world units, without moving it on screen." },
    minDistance: { kind: "number", default: 0, min: 0,
        label: "Min distance", help: "Not drawn or picked nearer to the camera than this." },
    maxDistance: { kind: "number", default: Infinity, min: 0,
        label: "Max distance", help: "Not drawn or picked further from the camera than this." },
    fadeDistance: { kind: "number", default: 0, min: 0, applies: (values) => values.minDistance > 0 || values.maxDistance < Infinity,
        label: "Fade distance", help: "The stretch, inside each end of the distance range, over which the node fades." },
    overlay: { kind: "boolean", default: false,
        label: "Overlay", help: "Draws the node and its descendants over everything else." },
    shadowFacing: { kind: "choice", default: "light", choices: ["light", "camera"], applies: (values) => !values.target,
        label: "Shadow facing", help: "Face the light for a full shadow, or cast the shadow of the pose the camera sees." },
    maxTilt: { kind: "number", default: Math.PI / 2, min: 0, max: Math.PI / 2, angle: true, only: "billboard", applies: (values) => values.mode === "spherical",
        label: "Max tilt", help: "How far the front may leave the plane perpendicular to the axis." },
    maxTurn: { kind: "number", default: Math.PI, min: 0, max: Math.PI, angle: true, only: "billboard",
        label: "Max turn", help: "How far the front may leave its authored direction." },
    weight: { kind: "number", default: 1, min: 0, max: 1, only: "billboard",
        label: "Weight", help: "Blends from the authored rotation (0) to the facing one (1)." },
    halfLife: { kind: "number", default: 0, min: 0, only: "billboard",
        label: "Half-life", help: "The seconds in which half the remaining turn is made." },
    deadZone: { kind: "number", default: 0, min: 0, max: Math.PI, angle: true, only: "billboard",
        label: "Dead zone", help: "The node does not start to turn until the viewer is this far off." },
    thinInstances: { kind: "choice", default: "each", choices: ["each", "whole"], only: "billboard",
        label: "Thin instances", help: "Each thin instance turns on its own, or the mesh turns as a whole." },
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
}

export type PlaceName = "target" | "from" | "to";

function CreateSchema(type: Schema["type"], title: string, fixed: Partial<Values>): Schema {
    const all = Object.keys(Settings) as SettingName[];
    const names = all.filter((name) => (Settings[name].only ?? type) === type);
    const places = names.filter((name) => Settings[name].kind === "place") as PlaceName[];
    const defaults = { ...Object.fromEntries(all.map((name) => [name, Settings[name].default])), ...fixed } as Values;
    return { type, title, names, places, defaults };
}

export const BillboardSchema = CreateSchema("billboard", "Billboard", {});
export const BeamSchema = CreateSchema("beam", "Beam", { mode: "axial", thinInstances: "whole" });
