// The root of the code that an app fetches with the first sprite in a file.
import { ChooseOptionalFeatures } from "../../core/optionalFeatures.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { Following } from "./playing/following.js";
import { Notifier } from "./playing/notifier.js";
import { SheetOpening } from "./playing/sheetOpening.js";
import { Sprite } from "./playing/sprite.js";
import { SpriteDrawing } from "./drawing/spriteDrawing.js";
import { PlayerOf } from "./player.js";
import type { SpriteSettings } from "./types.js";

export function ChooseSpriteFeatures(billboard: Billboard<SpriteSettings>): void {
    const { sheet, events, singlePlay } = PlayerOf(billboard.owner);
    billboard.setFeature(Sprite, true);
    billboard.setFeature(SheetOpening, sheet === null && billboard.store.carried?.sheet !== undefined);
    billboard.setFeature(SpriteDrawing, sheet !== null);
    billboard.setFeature(Following, billboard.poser.values.follows !== null);
    billboard.setFeature(Notifier, events !== null || singlePlay !== null);
    ChooseOptionalFeatures(billboard);
}
