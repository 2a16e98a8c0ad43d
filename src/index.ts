export { BeamBehavior } from "./behaviors/beam/beamBehavior.js";
export type { BeamOptions, BeamSettings } from "./behaviors/beam/types.js";
export { BillboardBehavior } from "./behaviors/billboard/billboardBehavior.js";
export type { BillboardOptions, BillboardSettings } from "./behaviors/billboard/types.js";
export { ImpostorBehavior } from "./behaviors/impostor/impostorBehavior.js";
export { BakeImpostorAsync, ImpostorAtlas, LoadImpostorAsync } from "./behaviors/impostor/files.js";
export type { BakeImpostorOptions, ImpostorCounts, ImpostorOptions, ImpostorSettings } from "./behaviors/impostor/types.js";
export { LabelBehavior } from "./behaviors/label/labelBehavior.js";
export { GetLabelLayout } from "./behaviors/label/labelLayout.js";
export type { LabelLayout } from "./behaviors/label/labelLayout.js";
export type { LabelOptions, LabelPlacement, LabelSettings, ScreenRect } from "./behaviors/label/types.js";
export { LabelSetBehavior } from "./behaviors/labelSet/labelSetBehavior.js";
export type { LabelSetOptions, LabelSetSettings, ShownItem } from "./behaviors/labelSet/types.js";
export { SpriteBehavior } from "./behaviors/sprite/spriteBehavior.js";
export { CreateSprite, LoadSpriteSheetAsync } from "./behaviors/sprite/functions.js";
export type { SpriteSheet } from "./behaviors/sprite/sheet/sheet.js";
export type { SpriteClipOptions, SpriteDirection, SpriteSheetOptions, SpriteSource } from "./behaviors/sprite/sheetOptions.js";
export type {
    CreateSpriteOptions,
    SpriteBlending,
    SpritePlayOptions,
    SpriteOptions,
    SpriteSettings,
} from "./behaviors/sprite/types.js";
export { TextLabelBehavior } from "./behaviors/textLabel/textLabelBehavior.js";
export type { LabelItem, LabelPointerInfo, TextLabelOptions, TextLabelSettings, TextStyle } from "./behaviors/textLabel/types.js";
export { TrailBehavior } from "./behaviors/trail/trailBehavior.js";
export type { TrailOptions, TrailSettings } from "./behaviors/trail/types.js";

export { EnableBillboards } from "./behaviors/enableBillboards.js";
export { GetBehavior, GetBillboard } from "./behaviors/getBehavior.js";
export { NeedsFrame } from "./facing/runtime/needsFrame.js";
export type { BillboardMode } from "./settings/facingTypes.js";
export type { ColorValue, Point, ThinInstancePath } from "./settings/valueTypes.js";
