import { ExplainThinInstances } from "../billboard/panel.js";
import type { BehaviorDefinition } from "../../core/editing/behaviorDefinition.js";
import { FacingGuide } from "../../core/editing/facingGuide.js";
import { HeadingGuide } from "./guide.js";
import { SpriteHints } from "./hints.js";
import { SpriteBehavior } from "./spriteBehavior.js";
import { SpriteOffers, SpritePanel, ValuesToUndo } from "./panel.js";
import { FacingGroups } from "../../core/editing/groups.js";
import { Dress, SheetChooser } from "./sheetChooser.js";

export const SpriteDefinition: BehaviorDefinition<SpriteBehavior> = {
    Behavior: SpriteBehavior,
    hints: SpriteHints,
    offers: SpriteOffers,
    header: SpritePanel,
    footer: ExplainThinInstances,
    guides: [FacingGuide, HeadingGuide],
    groups: FacingGroups,
    files: { sheet: SheetChooser },
    valuesToUndo: ValuesToUndo,
    dress: Dress,
};
