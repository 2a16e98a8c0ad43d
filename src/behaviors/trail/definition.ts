import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { TrailHints } from "./hints.js";
import { TrailBehavior } from "./trailBehavior.js";
import { TrailButtons, TrailOffers } from "./panel.js";

export const TrailDefinition: BehaviorDefinition<TrailBehavior> = {
    Behavior: TrailBehavior,
    hints: TrailHints,
    offers: TrailOffers,
    footer: TrailButtons,
    groups: [
        { title: "Size", names: ["width", "endWidth", "minPixels"], isOpen: true },
        { title: "Drawing", names: ["color", "endColor", "material", "tileLength"], isOpen: true },
        { title: "Motion", names: ["offset", "across", "space", "lingers"] },
    ],
};
