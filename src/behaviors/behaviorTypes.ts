import type { BehaviorType } from "../persistence/savedBehavior.js";
import { BeamSchema, BillboardSchema } from "../settings/table.js";
import { BeamBehavior } from "./beamBehavior.js";
import { BillboardBehavior } from "./billboardBehavior.js";

/** Every behaviour that a file may hold. */
export const BehaviorTypes: readonly BehaviorType[] = [
    { schema: BillboardSchema, create: (options) => new BillboardBehavior(options) },
    { schema: BeamSchema, create: (options) => new BeamBehavior(options) },
];
