import { ExplainThinInstances } from "../billboards/panel.js";
import type { BehaviorDefinition } from "../editing/behaviorDefinition.js";
import { FacingGuide } from "../editing/facingGuide.js";
import { HeadingGuide } from "./guide.js";
import { SpriteHints } from "./hints.js";
import { SpriteBehavior } from "./index.js";
import { SpriteOffers, SpritePanel } from "./panel.js";

export const SpriteDefinition: BehaviorDefinition<SpriteBehavior> = {
    Behavior: SpriteBehavior,
    hints: SpriteHints,
    offers: SpriteOffers,
    header: SpritePanel,
    footer: ExplainThinInstances,
    guides: [FacingGuide, HeadingGuide],
};
