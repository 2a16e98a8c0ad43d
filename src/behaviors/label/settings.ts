import { Describe } from "../../settings/check.js";
import { CreateFacingSchema, FacingTable } from "../../settings/facingTable.js";
import { Without, type CustomSetting, type Table } from "../../settings/setting.js";
import { AsSpelledIn } from "../../settings/spelling.js";
import type { LabelPlacement, LabelSettings, LayoutSettings } from "./types.js";

// prettier-ignore
export const Placements: readonly LabelPlacement[] = ["center", "top", "bottom", "left", "right", "topLeft", "topRight", "bottomLeft", "bottomRight"];
/** How a `group` of null is typed. */
const NO_GROUP = "(none)";

const placements: CustomSetting = {
    label: "Placements",
    kind: "custom",
    takes: "list of places",
    default: Object.freeze(["center"]),
    check(value, refuse) {
        const choices = Placements.map(Describe).join(", ");
        if (!Array.isArray(value) || value.length === 0) return refuse(`is not a list of places; use one or more of ${choices}`);
        const places = [...new Set(value as LabelPlacement[])];
        for (const place of places) if (!Placements.includes(place)) refuse(`holds ${Describe(place)}; use only ${choices}`);
        return Object.freeze(places);
    },
    text: {
        write: (value) => (value as string[]).join(", "),
        read: (text) => (text.match(/[^\s,]+/g) ?? []).map((word) => AsSpelledIn(Placements, word)),
        note: `Any of, with commas between: ${Placements.join(", ")}.`,
    },
};

const group: CustomSetting = {
    label: "Group",
    kind: "custom",
    takes: "text or `null`",
    default: "",
    check: (value, refuse) =>
        value === null || typeof value === "string" ? value : refuse("is not a name; use a string, or null"),
    text: {
        write: (value) => (value as string | null) ?? NO_GROUP,
        read: (text) => (text === NO_GROUP ? null : text),
        note: `${NO_GROUP} competes with none.`,
    },
};

export const LayoutTable: Table<LayoutSettings> = {
    priority: { label: "Priority", kind: "number", default: 0, unlimited: true },
    placements,
    gap: { label: "Gap", kind: "number", default: 0, min: 0 },
    padding: { label: "Padding", kind: "number", default: 2, min: 0 },
    group,
    fadeTime: { label: "Fade time", kind: "number", default: 0.25, min: 0 },
    occludedOpacity: { label: "Occluded opacity", kind: "number", default: 1, min: 0, max: 1 },
    normal: { label: "Normal", kind: "direction", default: null, space: "model" },
    snapToPixels: { label: "Snap to pixels", kind: "boolean", default: true },
    afterPostProcesses: { label: "After post-processes", kind: "boolean", default: false },
    keepOnScreen: { label: "Keep on screen", kind: "boolean", default: false },
    edgeMargin: { label: "Edge margin", kind: "number", default: 8, min: 0 },
};

export const LabelSchema = CreateFacingSchema<LabelSettings>(
    { type: "label", title: "Label" },
    { enabled: FacingTable.enabled, ...LayoutTable, ...Without(FacingTable, "enabled", "thinInstances") },
    { facing: "viewPlane", rollWithCamera: true, sizing: "pixels", overlay: true, thinInstances: "whole" }
);
