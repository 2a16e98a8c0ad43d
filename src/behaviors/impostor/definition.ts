import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { ImpostorHints } from "./hints.js";
import { ImpostorBehavior } from "./impostorBehavior.js";
import { ImpostorOffers, ImpostorPanel } from "./panel.js";
import { Groups } from "../../core/editing/groups.js";
import { AtlasChooser } from "./atlasChooser.js";

export const ImpostorDefinition: BehaviorDefinition<ImpostorBehavior> = {
    Behavior: ImpostorBehavior,
    hints: ImpostorHints,
    offers: ImpostorOffers,
    footer: ImpostorPanel,
    groups: [
        { ...Groups.range, names: ["distance", "fadeDistance", "maxDistance"], isOpen: true },
        { title: "Baking", names: ["layout", "views", "size"], isOpen: true },
    ],
    files: { atlas: AtlasChooser },
};
