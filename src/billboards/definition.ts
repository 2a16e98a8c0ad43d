import type { BehaviorDefinition } from "../editing/behaviorDefinition.js";
import { FacingGuide } from "../editing/facingGuide.js";
import { FacingHints } from "../editing/facingHints.js";
import { BillboardBehavior } from "./billboardBehavior.js";
import { BillboardOffers, ExplainThinInstances } from "./panel.js";

export const BillboardDefinition: BehaviorDefinition<BillboardBehavior> = {
    Behavior: BillboardBehavior,
    hints: FacingHints,
    offers: BillboardOffers,
    footer: ExplainThinInstances,
    guides: [FacingGuide],
};
