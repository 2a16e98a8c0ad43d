import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { ImpostorHints } from "./hints.js";
import { ImpostorBehavior } from "./impostorBehavior.js";
import { ImpostorOffers, ImpostorPanel } from "./panel.js";

export const ImpostorDefinition: BehaviorDefinition<ImpostorBehavior> = {
    Behavior: ImpostorBehavior,
    hints: ImpostorHints,
    offers: ImpostorOffers,
    footer: ImpostorPanel,
};
