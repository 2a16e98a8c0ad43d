export { BeamBehavior } from "./beams/index.js";
export type { BeamOptions, BeamSettings } from "./beams/types.js";
export { BillboardBehavior } from "./billboards/billboardBehavior.js";
export type { BillboardOptions, BillboardSettings } from "./billboards/types.js";
export { ImpostorBehavior } from "./impostors/impostorBehavior.js";
export { BakeImpostorAsync, ImpostorAtlas, LoadImpostorAsync } from "./impostors/files.js";
export type { ImpostorCounts } from "./impostors/switching/copy.js";
export type { BakeImpostorOptions } from "./impostors/files.js";
export type { ImpostorOptions, ImpostorSettings } from "./impostors/types.js";
export { LabelBehavior } from "./labels/index.js";
export type { LabelOptions, LabelPlacement, LabelSettings, ScreenRect } from "./labels/types.js";
export { GetLabelLayout } from "./labels/labelLayout.js";
export type { LabelLayout } from "./labels/labelLayout.js";
export { LabelSetBehavior } from "./labelSets/index.js";
export type { LabelSetOptions, LabelSetSettings, ShownItem } from "./labelSets/types.js";
export { CreateSprite, LoadSpriteSheetAsync, SpriteBehavior } from "./sprites/index.js";
export type { SpriteSheet } from "./sprites/sheet/sheet.js";
export type {
    CreateSpriteOptions,
    SpriteClipOptions,
    SpriteDirection,
    SpriteOptions,
    SpriteSettings,
    SpriteSheetOptions,
} from "./sprites/types.js";
export { TextLabelBehavior } from "./textLabels/index.js";
export type { LabelItem, LabelPointerInfo, TextLabelOptions, TextLabelSettings } from "./textLabels/types.js";
export { TrailBehavior } from "./trails/index.js";
export type { TrailOptions, TrailSettings } from "./trails/types.js";
export { GetBillboard } from "./billboards/getBillboard.js";
export { EnableBillboards } from "./registry/enableBillboards.js";
export { NeedsFrame } from "./runtime/needsFrame.js";
export type { BillboardMode } from "./settings/facingTypes.js";
export type { ThinInstancePath } from "./thinInstances/path.js";
