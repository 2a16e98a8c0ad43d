import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BeamSettings, BillboardSettings, SettingName, Values } from "./types.js";

interface Common {
    label: string;
    /** Which of billboards and beams has the setting, where only one does. */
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
    integer?: boolean;
    /** `Infinity` is allowed, though it is not the default. */
    unlimited?: boolean;
}

/** A value that the setting checks itself. Editors show it as text, if it has a way to read that. */
export interface CustomSetting extends Common {
    kind: "custom";
    default: unknown;
    /** @returns the value to keep, which is never edited */
    check(value: unknown, refuse: (problem: string) => never): unknown;
    text?: { write(value: unknown): string; read(text: string): unknown; note: string };
    /** Its saved form is carried until the behaviour has read it, which takes time. */
    isReadLater?: boolean;
}

export type Setting =
    | NumberSetting
    | CustomSetting
    | (Common & { kind: "boolean"; default: boolean })
    | (Common & { kind: "choice"; default: string; choices: readonly string[] })
    | (Common & { kind: "direction" | "vector"; default: Vector3 })
    | (Common & { kind: "offset"; default: Vector2 })
    | (Common & { kind: "place"; default: null });

/**
 * The one description of every setting: options, checks, JSON and editor rows derive from it. The rows that only labels
 * or impostors have are in files beside this one, so that other apps leave them out.
 * A number may be `null` or `Infinity` where that is its default.
 */
// prettier-ignore
export const Settings: Readonly<Record<keyof (BillboardSettings & BeamSettings), Setting>> = {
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

/** The part of the table that one behaviour class has. */
export interface Schema {
    type: string;
    /** The first word of its messages, and its `Behavior.name`. */
    title: string;
    names: readonly SettingName[];
    /** The row of each of `names`. */
    settings: Readonly<Record<SettingName, Setting>>;
    /** The names of the settings that hold a node or a point. */
    places: readonly PlaceName[];
    defaults: Values;
    /** The values of the behaviours that were last made. */
    recent: Values[];
}

/** The settings that an editor can show as a row. */
export function EditableNames({ names, settings }: Schema): SettingName[] {
    return names.filter((name) => settings[name].kind !== "custom" || settings[name].text);
}

export type PlaceName = "target" | "from" | "to";

type Rows = Partial<Record<SettingName, Setting>>;

/** @param fixed other defaults, and the values of settings that the behaviour lacks */
export function CreateSchema(type: string, title: string, rows: Rows, fixed: Partial<Values> = {}): Schema {
    const settings = rows as Schema["settings"];
    const names = Object.keys(rows) as SettingName[];
    const places = names.filter((name) => settings[name].kind === "place") as PlaceName[];
    const all = Object.entries({ ...Settings, ...settings }).map(([name, setting]) => [name, setting.default]);
    return { type, title, names, settings, places, defaults: { ...Object.fromEntries(all), ...fixed } as Values, recent: [] };
}

function RowsOf(type: Common["only"]): Rows {
    return Object.fromEntries(Object.entries(Settings).filter(([, setting]) => (setting.only ?? type) === type));
}

export const BillboardSchema = CreateSchema("billboard", "Billboard", RowsOf("billboard"));
export const BeamSchema = /* @__PURE__ */ CreateSchema("beam", "Beam", /* @__PURE__ */ RowsOf("beam"), {
    mode: "axial",
    thinInstances: "whole",
});
