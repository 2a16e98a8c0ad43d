import { FacingHints } from "../../core/editing/facingHints.js";
import type { Group } from "../../core/editing/groups.js";
import type { Hints } from "../../core/editing/hints.js";
import type { LabelSettings, LabelValues, LayoutSettings } from "./types.js";

const competes = (values: LayoutSettings) => values.group !== null;

// prettier-ignore
export const LayoutHints: Hints<LayoutSettings> = {
    priority: { help: "Where two labels would overlap, the higher shows. One without limit is never hidden by another.",
        applies: competes },
    placements: { help: "Where the rectangle may stand around its anchor, in order of preference." },
    gap: { help: "The CSS pixels between the anchor and the rectangle, at every place but center." },
    padding: { help: "The CSS pixels kept clear between rectangles.",
        applies: competes },
    group: { help: "Only labels of one group compete." },
    fadeTime: { help: "The seconds that it takes to fade in or out." },
    occludedOpacity: { help: "The opacity while the scene hides the anchor. 1 makes no test, and at 0 the label gives up its place." },
    normal: { help: "While this direction of the node's points away from the camera, the label counts as occluded.",
        applies: (values) => values.occludedOpacity < 1 },
    snapToPixels: { help: "A label at rest stands on whole device pixels." },
    afterPostProcesses: { help: "Draws it after the camera's post-processes, so that nothing blurs or tone-maps it." },
    keepOnScreen: { help: "With the anchor out of view, wait at the edge, on the side to turn toward." },
    edgeMargin: { help: "The CSS pixels between the rectangle and the edge of the view.",
        applies: (values) => values.keepOnScreen },
};

export const LabelHints: Hints<LabelSettings, LabelValues> = { ...FacingHints, ...LayoutHints };

export const LayoutGroups: readonly Group[] = [
    { title: "Layout", names: ["priority", "placements", "gap", "padding", "group", "keepOnScreen", "edgeMargin"], isOpen: true },
    { title: "Showing", names: ["fadeTime", "occludedOpacity", "normal", "snapToPixels", "afterPostProcesses"] },
];
