import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { AreParallel, Describe } from "./check.js";
import type { FacingSettings, FacingValues } from "./facingTypes.js";
import { CreateSchema, DefaultsOf, type Schema, type Traits } from "./schema.js";
import { Enabled, type Table } from "./setting.js";

/** The rows of all that a pose depends on. Each behaviour that turns its node takes those that make sense for it. */
// prettier-ignore
export const FacingTable: Table<FacingSettings> = {
    enabled: Enabled,
    mode: { label: "Mode", kind: "choice", default: "spherical", choices: ["spherical", "cylindrical", "axial", "velocity"] },
    facing: { label: "Facing", kind: "choice", default: "position", choices: ["position", "viewPlane"] },
    front: { label: "Front", kind: "direction", default: new Vector3(0, 0, -1), space: "model" },
    up: { label: "Up", kind: "direction", default: new Vector3(0, 1, 0), space: "model" },
    axis: { label: "Axis", kind: "direction", default: new Vector3(0, 1, 0), space: ({ mode }) => (mode === "axial" ? "model" : "world") },
    rollWithCamera: { label: "Roll with camera", kind: "boolean", default: false },
    roll: { label: "Roll", kind: "number", default: 0, angle: true },
    target: { label: "Target", kind: "place", default: null, space: "world", whenMissing: "it faces the camera" },
    endOn: { label: "End-on", kind: "choice", default: "thin", choices: ["thin", "round", "fade"] },
    endOnAngle: { label: "End-on angle", kind: "number", default: Math.PI / 8, min: 0, max: Math.PI / 2, angle: true },
    inheritScale: { label: "Inherit scale", kind: "boolean", default: true },
    sizing: { label: "Sizing", kind: "choice", default: "world", choices: ["world", "distance", "pixels"] },
    referenceDistance: { label: "Reference distance", kind: "number", default: null, min: 0, positive: true },
    pixelsPerUnit: { label: "Pixels per unit", kind: "number", default: 100, min: 0, positive: true },
    minScale: { label: "Min scale", kind: "number", default: 0, min: 0 },
    maxScale: { label: "Max scale", kind: "number", default: Infinity, min: 0 },
    screenOffset: { label: "Screen offset", kind: "offset", default: new Vector2(0, 0) },
    depthOffset: { label: "Depth offset", kind: "number", default: 0 },
    depthBias: { label: "Depth bias", kind: "number", default: 0 },
    uprightDepth: { label: "Upright depth", kind: "boolean", default: false },
    normalBend: { label: "Normal bend", kind: "number", default: 0, min: 0, max: 1 },
    worldOffset: { label: "World offset", kind: "vector", default: new Vector3(0, 0, 0), space: "world" },
    minDistance: { label: "Min distance", kind: "number", default: 0, min: 0 },
    maxDistance: { label: "Max distance", kind: "number", default: Infinity, min: 0 },
    fadeDistance: { label: "Fade distance", kind: "number", default: 0, min: 0 },
    overlay: { label: "Overlay", kind: "boolean", default: false },
    shadowFacing: { label: "Shadow facing", kind: "choice", default: "light", choices: ["light", "camera"] },
    maxTilt: { label: "Max tilt", kind: "number", default: Math.PI / 2, min: 0, max: Math.PI / 2, angle: true },
    maxTurn: { label: "Max turn", kind: "number", default: Math.PI, min: 0, max: Math.PI, angle: true },
    weight: { label: "Weight", kind: "number", default: 1, min: 0, max: 1 },
    halfLife: { label: "Half-life", kind: "number", default: 0, min: 0 },
    deadZone: { label: "Dead zone", kind: "number", default: 0, min: 0, max: Math.PI, angle: true },
    stretch: { label: "Stretch", kind: "number", default: 0, min: 0 },
    space: { label: "Space", kind: "place", default: null, isNodeOnly: true, whenMissing: "it travels in the world" },
    thinInstances: { label: "Thin instances", kind: "choice", default: "each", choices: ["each", "whole"] },
};

const ORDERED = [
    ["minScale", "maxScale"],
    ["minDistance", "maxDistance"],
] as const;

/**
 * The schema of a behaviour that turns its node.
 * @param overrides other defaults than the table's, and other values for the rows that the behaviour lacks
 */
export function CreateFacingSchema<Settings>(
    traits: Pick<Traits<Settings>, "type" | "title" | "isImplied">,
    table: Table<Settings>,
    overrides: Partial<FacingSettings> = {}
): Schema<FacingSettings & Settings> {
    const defaults = { ...DefaultsOf<FacingSettings>(FacingTable), ...DefaultsOf(table), ...overrides };
    return CreateSchema<Settings, FacingSettings & Settings>(
        { ...traits, ordered: ORDERED, checkTogether: CheckDirections },
        table,
        defaults
    );
}

function CheckDirections(values: FacingValues): void {
    const other = values.mode === "axial" ? "axis" : "up";
    if (!AreParallel(values.front, values[other])) return;
    throw new Error(
        `front ${Describe(values.front)} is parallel to ${other} ${Describe(values[other])}; ` +
            `set front or ${other} to another direction (set() changes several settings in one step).`
    );
}
