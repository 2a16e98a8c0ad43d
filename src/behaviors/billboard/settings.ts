import { CreateFacingSchema, FacingTable } from "../../settings/facingTable.js";
import type { BillboardSettings } from "./types.js";

export const BillboardSchema = CreateFacingSchema<BillboardSettings>(
    { type: "billboard", title: "Billboard", isImplied: true },
    FacingTable
);
