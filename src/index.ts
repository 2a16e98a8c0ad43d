export { BeamBehavior } from "./behaviors/beamBehavior.js";
export { BillboardBehavior } from "./behaviors/billboardBehavior.js";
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
