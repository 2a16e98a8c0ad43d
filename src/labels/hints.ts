import { FacingHints } from "../editing/facingHints.js";
import type { Hints } from "../editing/hints.js";
import type { LabelSettings, LabelValues } from "./types.js";

const competes = (values: LabelSettings) => values.group !== null;

// prettier-ignore
export const LabelHints: Hints<LabelSettings, LabelValues> = {
    ...FacingHints,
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
};
