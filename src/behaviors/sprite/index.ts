// An app that names the class has its features from the start. One that only meets it in a file fetches them then.
import { CreateSprite as Create } from "./createSprite.js";
import { ChooseSpriteFeatures } from "./features.js";
import { LoadSpriteSheetAsync as Load } from "./sheet/sheet.js";
import { SpriteBehavior as Class, SpriteFeatures } from "./spriteBehavior.js";

SpriteFeatures.provide(ChooseSpriteFeatures);

// Not re-exports, which would let a bundler skip this module.
/** A billboard that plays a sheet's clips, and shows each viewer the side of the character that it sees. */
export const SpriteBehavior = Class;
export type SpriteBehavior = Class;
/** Makes a lit, animated character from a sheet: a plane with its origin on the pivot, a material and a `SpriteBehavior`. */
export const CreateSprite = Create;
/** Reads an artist's sheet: the JSON of Aseprite, TexturePacker, Pixi or Phaser, Starling's XML, loose images, or a grid. */
export const LoadSpriteSheetAsync = Load;
