import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { FacingGuide } from "../../core/editing/facingGuide.js";
import { BeamHints } from "./hints.js";
import { BeamBehavior } from "./beamBehavior.js";
import { FacingGroups } from "../../core/editing/groups.js";
import { BeamOffers, ExplainEnds } from "./panel.js";

export const BeamDefinition: BehaviorDefinition<BeamBehavior> = {
    Behavior: BeamBehavior,
    hints: BeamHints,
    guides: [FacingGuide],
    groups: FacingGroups,
    offers: BeamOffers,
    footer: ExplainEnds,
};
