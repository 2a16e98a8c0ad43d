import { CssColorSetting } from "../../settings/color.js";
import { IsCss } from "../../settings/cssColor.js";
import { FacingTable } from "../../settings/facingTable.js";
import { CreateSchema } from "../../settings/schema.js";
import { Enabled, type CustomSetting, type Table } from "../../settings/setting.js";
import { LayoutTable } from "../label/settings.js";
import { IconFromJson } from "./savedIcons.js";
import type { TextLabelSettings, TextSettings } from "./types.js";

export const LONGEST_TEXT = 1000;
/** A size, and then a family. */
const FONT = /(?:\d(?:px|pt|r?em|%)|small|medium|large)(?:\s*\/\s*\S+)?\s+\S/i;
/** An empty field stands for `null`. */
const Optional = (note: string): CustomSetting["text"] => ({
    write: (value) => (value as string | null) ?? "",
    read: (text) => text.trim() || null,
    note: `${note} Leave it empty for none.`,
});
const Plain = (note: string): CustomSetting["text"] => ({ write: String, read: (text) => text.trim(), note });

export const Text: CustomSetting = {
    label: "Text",
    kind: "custom",
    takes: "text",
    default: "",
    check(value, refuse) {
        if (typeof value !== "string") return refuse("is not text; use a string");
        return value.length > LONGEST_TEXT ? refuse(`has ${value.length} characters; use at most ${LONGEST_TEXT}`) : value;
    },
    text: {
        write: (value) => (value as string).replace(/\\(?=[\\n\n])/g, "\\\\").replaceAll("\n", "\\n"),
        read: (text) => text.replace(/\\([\\n])/g, (_, escaped) => (escaped === "n" ? "\n" : "\\")),
        note: "\\n breaks a line.",
    },
};

const font: CustomSetting = {
    label: "Font",
    kind: "custom",
    takes: "CSS font",
    default: "14px sans-serif",
    check: (value, refuse) =>
        IsCss("font", value, FONT) ? value : refuse('is not a CSS font; give a size and a family, as in "bold 14px sans-serif"'),
    text: Plain('As in CSS, such as "bold 14px sans-serif".'),
};

const icon: CustomSetting = {
    label: "Icon",
    kind: "custom",
    takes: 'URL or `"dot"`',
    default: null,
    check: (value, refuse) =>
        value === null || (typeof value === "string" && value) ? value : refuse('is not an icon; use a URL, "dot" or null'),
    fromJson: IconFromJson,
    text: Optional("An image's URL, or dot."),
};

export const TextTable: Table<Omit<TextSettings, "enabled">> = {
    font,
    color: CssColorSetting("Color", "#fff"),
    haloColor: CssColorSetting("Halo color", "#000"),
    haloWidth: { label: "Halo width", kind: "number", default: 2, min: 0 },
    background: CssColorSetting("Background", null),
    inset: { label: "Inset", kind: "number", default: 4, min: 0 },
    cornerRadius: { label: "Corner radius", kind: "number", default: 4, min: 0 },
    maxWidth: { label: "Max width", kind: "number", default: Infinity, min: 0, positive: true },
    align: { label: "Align", kind: "choice", default: "center", choices: ["left", "center", "right"] },
    icon,
    iconSize: { label: "Icon size", kind: "number", default: 16, min: 0, positive: true },
    iconColor: CssColorSetting("Icon color", null),
    keepIcon: { label: "Keep icon", kind: "boolean", default: false },
    leader: { label: "Leader", kind: "boolean", default: false },
    bar: { label: "Bar", kind: "number", default: null, min: 0, max: 1 },
    barColor: CssColorSetting("Bar color", "#4c4"),
    alpha: { label: "Alpha", kind: "number", default: 1, min: 0, max: 1 },
    scale: { label: "Scale", kind: "number", default: 1, min: 0 },
    ...LayoutTable,
    afterPostProcesses: { label: LayoutTable.afterPostProcesses.label, kind: "boolean", default: true },
    worldOffset: FacingTable.worldOffset,
    screenOffset: FacingTable.screenOffset,
    depthOffset: FacingTable.depthOffset,
    minDistance: FacingTable.minDistance,
    maxDistance: FacingTable.maxDistance,
    fadeDistance: FacingTable.fadeDistance,
};

export const TextTraits = { standsBeside: true, ordered: [["minDistance", "maxDistance"]] } as const;

export const TextLabelSchema = CreateSchema<TextLabelSettings>(
    { type: "textLabel", title: "TextLabel", ...TextTraits },
    { enabled: Enabled, text: Text, ...TextTable }
);
