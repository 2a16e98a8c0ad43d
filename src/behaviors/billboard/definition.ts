import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { FacingGuide } from "../../core/editing/facingGuide.js";
import { FacingHints } from "../../core/editing/facingHints.js";
import { BillboardBehavior } from "./billboardBehavior.js";
import { BillboardOffers, ExplainThinInstances } from "./panel.js";
import { FacingGroups, Groups } from "../../core/editing/groups.js";

export const BillboardDefinition: BehaviorDefinition<BillboardBehavior> = {
    Behavior: BillboardBehavior,
    hints: FacingHints,
    offers: BillboardOffers,
    footer: ExplainThinInstances,
    guides: [FacingGuide],
    groups: FacingGroups.map((group) => ({ ...group, isOpen: group === Groups.facing })),
};
