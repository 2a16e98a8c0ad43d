export { BeamBehavior } from "./behaviors/beamBehavior.js";
export { BillboardBehavior } from "./behaviors/billboardBehavior.js";
export { GetBillboard } from "./behaviors/getBillboard.js";
export { EnableBillboards } from "./behaviors/enableBillboards.js";
export type {
    BeamOptions,
    BeamSettings,
    BillboardMode,
    BillboardOptions,
    BillboardSettings,
    ThinInstancePath,
} from "./settings/types.js";
