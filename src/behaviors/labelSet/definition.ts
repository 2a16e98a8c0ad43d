import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { LabelGuide } from "../label/guide.js";
import { LabelSetHints } from "./hints.js";
import { LabelSetBehavior } from "./labelSetBehavior.js";
import { CountItems, LabelSetOffers } from "./panel.js";

export const LabelSetDefinition: BehaviorDefinition<LabelSetBehavior> = {
    Behavior: LabelSetBehavior,
    hints: LabelSetHints,
    offers: LabelSetOffers,
    header: CountItems,
    guides: [LabelGuide],
};
