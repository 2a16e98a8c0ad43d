import type { BehaviorDefinition } from "../editing/behaviorDefinition.js";
import { LabelGuide } from "../labels/guide.js";
import { ExplainLabel } from "../labels/panel.js";
import { TextLabelHints } from "./hints.js";
import { TextLabelBehavior } from "./index.js";
import { TextLabelOffers } from "./panel.js";

export const TextLabelDefinition: BehaviorDefinition<TextLabelBehavior> = {
    Behavior: TextLabelBehavior,
    hints: TextLabelHints,
    offers: TextLabelOffers,
    header: ExplainLabel,
    guides: [LabelGuide],
};
