import type { FacingSettings } from "../../settings/facingTypes.js";

/** Every setting of a `BillboardBehavior`. Vectors are copied in, need not be unit length, and may be edited in place. */
export interface BillboardSettings extends FacingSettings {}

/** Settings to give a `BillboardBehavior`; those left out keep their value. */
export type BillboardOptions = Partial<BillboardSettings>;
