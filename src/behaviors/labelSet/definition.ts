import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { LabelGuide } from "../label/guide.js";
import { LabelSetHints } from "./hints.js";
import { LabelSetBehavior } from "./labelSetBehavior.js";
import { CountItems, LabelSetOffers } from "./panel.js";
import { IconChooser } from "../textLabel/iconChooser.js";
import { TextGroups } from "../textLabel/hints.js";

export const LabelSetDefinition: BehaviorDefinition<LabelSetBehavior> = {
    Behavior: LabelSetBehavior,
    hints: LabelSetHints,
    offers: LabelSetOffers,
    header: CountItems,
    guides: [LabelGuide],
    groups: TextGroups,
    files: { icon: IconChooser },
};
