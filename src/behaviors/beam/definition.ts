import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { FacingGuide } from "../../core/editing/facingGuide.js";
import { BeamHints } from "./hints.js";
import { BeamBehavior } from "./beamBehavior.js";

export const BeamDefinition: BehaviorDefinition<BeamBehavior> = {
    Behavior: BeamBehavior,
    hints: BeamHints,
    guides: [FacingGuide],
};
