export { BeamBehavior } from "./behaviors/beamBehavior.js";
export { BillboardBehavior } from "./behaviors/billboardBehavior.js";
export { ImpostorBehavior } from "./behaviors/impostorBehavior.js";
export { BakeImpostorAsync, ImpostorAtlas, LoadImpostorAsync } from "./behaviors/impostorFiles.js";
export type { ImpostorCounts } from "./impostors/switching/copy.js";
export type { BakeImpostorOptions, ImpostorOptions, ImpostorSettings } from "./impostors/types.js";
export { LabelBehavior } from "./behaviors/labelBehavior.js";
export { GetBillboard } from "./behaviors/getBillboard.js";
export { EnableBillboards } from "./behaviors/enableBillboards.js";
export type {
    BeamOptions,
    BeamSettings,
    BillboardMode,
    BillboardOptions,
    BillboardSettings,
    LabelOptions,
    LabelPlacement,
    LabelSettings,
    ScreenRect,
    ThinInstancePath,
} from "./settings/types.js";
