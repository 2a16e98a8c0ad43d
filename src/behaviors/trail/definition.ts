import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { TrailHints } from "./hints.js";
import { TrailBehavior } from "./trailBehavior.js";
import { TrailButtons, TrailOffers } from "./panel.js";

export const TrailDefinition: BehaviorDefinition<TrailBehavior> = {
    Behavior: TrailBehavior,
    hints: TrailHints,
    offers: TrailOffers,
    footer: TrailButtons,
};
