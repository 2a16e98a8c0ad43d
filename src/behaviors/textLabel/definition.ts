import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { LabelGuide } from "../label/guide.js";
import { ExplainLabel } from "../label/panel.js";
import { TextGroups, TextLabelHints } from "./hints.js";
import { TextLabelBehavior } from "./textLabelBehavior.js";
import { TextLabelOffers } from "./panel.js";
import { IconChooser } from "./iconChooser.js";

export const TextLabelDefinition: BehaviorDefinition<TextLabelBehavior> = {
    Behavior: TextLabelBehavior,
    hints: TextLabelHints,
    offers: TextLabelOffers,
    header: ExplainLabel,
    guides: [LabelGuide],
    groups: TextGroups,
    files: { icon: IconChooser },
};
