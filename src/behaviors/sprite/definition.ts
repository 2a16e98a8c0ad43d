import { ExplainThinInstances } from "../billboard/panel.js";
import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { FacingGuide } from "../../core/editing/facingGuide.js";
import { HeadingGuide } from "./guide.js";
import { SpriteHints } from "./hints.js";
import { SpriteBehavior } from "./spriteBehavior.js";
import { SpriteOffers, SpritePanel } from "./panel.js";

export const SpriteDefinition: BehaviorDefinition<SpriteBehavior> = {
    Behavior: SpriteBehavior,
    hints: SpriteHints,
    offers: SpriteOffers,
    header: SpritePanel,
    footer: ExplainThinInstances,
    guides: [FacingGuide, HeadingGuide],
};
