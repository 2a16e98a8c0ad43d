import { FacingHints } from "../../core/editing/facingHints.js";
import { Groups, type Group } from "../../core/editing/groups.js";
import type { Hints } from "../../core/editing/hints.js";
import { DistanceThatShows } from "../../core/editing/sizes.js";
import { LayoutGroups, LayoutHints } from "../label/hints.js";
import type { TextLabelSettings, TextSettings } from "./types.js";

/** About four words of the default font, in CSS pixels. */
const FIRST_MAX_WIDTH = 160;
const hasBox = (values: TextSettings) => values.background !== null;

// prettier-ignore
export const TextHints: Hints<TextSettings> = {
    ...LayoutHints,
    enabled: { help: "Off draws nothing." },
    font: { help: "The weight, size and family of the text." },
    color: { help: "The colour of the text, its dot and its leader." },
    haloColor: { help: "The colour of the outline.",
        applies: (values) => values.haloWidth > 0 },
    haloWidth: { help: "The CSS pixels of outline round the text." },
    background: { help: "The colour of a box behind the text." },
    inset: { help: "The CSS pixels between the text and the edge of its box.",
        applies: hasBox },
    cornerRadius: { help: "The radius of the box's corners, in CSS pixels.",
        applies: hasBox },
    maxWidth: { help: "Lines that are longer than this many CSS pixels wrap.",
        start: () => FIRST_MAX_WIDTH },
    align: { help: "How several lines line up." },
    icon: { help: "A picture on the anchor, which the text keeps clear of.",
        field: "texture" },
    iconSize: { help: "The side of the square that the icon fits in, in CSS pixels.",
        applies: (values) => values.icon !== null },
    iconColor: { help: "The colour of the dot, if it is not the text's.",
        applies: (values) => values.icon === "dot" },
    keepIcon: { help: "The icon stays where only the text has no room.",
        applies: (values) => values.icon !== null },
    bar: { help: "How full a health or progress bar under the text is.",
        start: () => 1 },
    barColor: { help: "The colour of the bar's full part." },
    alpha: { help: "Multiplies the label's opacity. At 0 the label gives up its place." },
    scale: { help: "Multiplies the label's size, without painting it again." },
    leader: { help: "Draws a line from the anchor to the text." },
    worldOffset: { help: "Moves the anchor in the world, whatever the node's turn or scale.",
        handle: "offset" },
    screenOffset: { help: "Moves the text on screen, in CSS pixels right and up." },
    depthOffset: { help: "Moves the point that is tested for occlusion toward the camera, in world units.",
        applies: (values) => values.occludedOpacity < 1 },
    minDistance: { help: FacingHints.minDistance.help,
        handle: "ring" },
    maxDistance: { help: FacingHints.maxDistance.help,
        handle: "ring", start: (node, { minDistance }) => DistanceThatShows(node, minDistance) },
    fadeDistance: { help: "The stretch, inside each end of the distance range, over which the label fades.",
        applies: (values) => values.minDistance > 0 || values.maxDistance < Infinity },
};

export const TextLabelHints: Hints<TextLabelSettings> = {
    ...TextHints,
    text: { help: "Plain text, never markup.", isContent: true, field: "multiline" },
};

export const TextGroups: readonly Group[] = [
    { title: "Look", names: ["font", "color", "haloColor", "haloWidth", "background", "inset", "cornerRadius"], isOpen: true },
    { title: "Lines", names: ["maxWidth", "align"] },
    { title: "Icon and leader", names: ["icon", "iconSize", "iconColor", "keepIcon", "leader"] },
    { title: "Bar, alpha and scale", names: ["bar", "barColor", "alpha", "scale"] },
    ...LayoutGroups,
    Groups.offsets,
    Groups.range,
];
