import { Describe } from "./check.js";
import { BillboardSchema, CreateSchema, type CustomSetting, type Setting } from "./table.js";
import type { LabelPlacement, LayoutSettings } from "./types.js";

// prettier-ignore
export const Placements: readonly LabelPlacement[] = ["center", "top", "bottom", "left", "right", "topLeft", "topRight", "bottomLeft", "bottomRight"];
/** How a `group` of null is typed. */
const NO_GROUP = "(none)";

const placements: CustomSetting = {
    label: "Placements",
    kind: "custom",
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
        read: (text) =>
            (text.match(/[^\s,]+/g) ?? []).map(
                (word) => Placements.find((place) => place.toLowerCase() === word.toLowerCase()) ?? word
            ),
        note: `Any of, with commas between: ${Placements.join(", ")}.`,
    },
};

const group: CustomSetting = {
    label: "Group",
    kind: "custom",
    default: "",
    check: (value, refuse) =>
        value === null || typeof value === "string" ? value : refuse("is not a name; use a string, or null"),
    text: {
        write: (value) => (value as string | null) ?? NO_GROUP,
        read: (text) => (text === NO_GROUP ? null : text),
        note: `${NO_GROUP} competes with none.`,
    },
};

const LayoutRows: Record<keyof LayoutSettings, Setting> = {
    priority: { label: "Priority", kind: "number", default: 0, unlimited: true },
    placements,
    padding: { label: "Padding", kind: "number", default: 2, min: 0 },
    group,
    fadeTime: { label: "Fade time", kind: "number", default: 0.25, min: 0 },
    occludedOpacity: { label: "Occluded opacity", kind: "number", default: 1, min: 0, max: 1 },
    keepOnScreen: { label: "Keep on screen", kind: "boolean", default: false },
    edgeMargin: { label: "Edge margin", kind: "number", default: 8, min: 0 },
};

const { enabled, ...facingRows } = Object.fromEntries(
    Object.entries(BillboardSchema.settings).filter(([name]) => name !== "thinInstances")
);

export const LabelSchema = CreateSchema(
    "label",
    "Label",
    { enabled, ...LayoutRows, ...facingRows },
    { facing: "viewPlane", rollWithCamera: true, sizing: "pixels", overlay: true, thinInstances: "whole" }
);
