import type { BehaviorType } from "../persistence/savedBehavior.js";
import { ImpostorSchema } from "../impostors/settings.js";
import { LabelSchema } from "../settings/labelTable.js";
import { BeamSchema, BillboardSchema } from "../settings/table.js";
import { BeamBehavior } from "./beamBehavior.js";
import { BillboardBehavior } from "./billboardBehavior.js";
import { ImpostorBehavior } from "./impostorBehavior.js";
import { LabelBehavior } from "./labelBehavior.js";

/** Every behaviour that a file may hold. */
export const BehaviorTypes: readonly BehaviorType[] = [
    { schema: BillboardSchema, create: (options) => new BillboardBehavior(options) },
    { schema: BeamSchema, create: (options) => new BeamBehavior(options) },
    { schema: LabelSchema, create: (options) => new LabelBehavior(options) },
    { schema: ImpostorSchema, create: (options) => new ImpostorBehavior(options) },
];
