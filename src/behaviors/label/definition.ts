import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { FacingGuide } from "../../core/editing/facingGuide.js";
import { LabelGuide } from "./guide.js";
import { LabelHints, LayoutGroups } from "./hints.js";
import { LabelBehavior } from "./labelBehavior.js";
import { ExplainLabel, LabelOffers } from "./panel.js";
import { FacingGroups, Groups } from "../../core/editing/groups.js";

export const LabelDefinition: BehaviorDefinition<LabelBehavior> = {
    Behavior: LabelBehavior,
    hints: LabelHints,
    offers: LabelOffers,
    header: ExplainLabel,
    guides: [FacingGuide, LabelGuide],
    groups: [
        ...LayoutGroups,
        ...FacingGroups.map((group) => (group === Groups.facing ? { ...group, names: ["mode", ...group.names] } : group)),
    ],
};
