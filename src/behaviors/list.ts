import type { BehaviorDefinition } from "../core/editing/behaviorDefinition.js";
import type { BehaviorClass } from "../core/saving/savedBehavior.js";
import { BeamBase } from "./beam/beamBase.js";
import { BeamDefinition } from "./beam/definition.js";
import { BillboardBehavior } from "./billboard/billboardBehavior.js";
import { BillboardDefinition } from "./billboard/definition.js";
import { ImpostorDefinition } from "./impostor/definition.js";
import { ImpostorBehavior } from "./impostor/impostorBehavior.js";
import { LabelDefinition } from "./label/definition.js";
import { LabelBase } from "./label/labelBase.js";
import { LabelSetDefinition } from "./labelSet/definition.js";
import { LabelSetBase } from "./labelSet/labelSetBase.js";
import { SpriteDefinition } from "./sprite/definition.js";
import { SpriteBase } from "./sprite/spriteBase.js";
import { TextLabelDefinition } from "./textLabel/definition.js";
import { TextLabelBase } from "./textLabel/textLabelBase.js";
import { TrailDefinition } from "./trail/definition.js";
import { TrailBase } from "./trail/trailBase.js";

/** Every behaviour, in the order in which the Inspector offers them. */
export const Definitions: readonly BehaviorDefinition[] = [
    BillboardDefinition,
    BeamDefinition,
    LabelDefinition,
    ImpostorDefinition,
    SpriteDefinition,
    TextLabelDefinition,
    LabelSetDefinition,
    TrailDefinition,
];

/** Their classes, listed apart so that an app which reads files downloads no help, panel or heavy code with them. */
export const BehaviorClasses: readonly BehaviorClass[] = [
    BillboardBehavior,
    BeamBase,
    LabelBase,
    ImpostorBehavior,
    SpriteBase,
    TextLabelBase,
    LabelSetBase,
    TrailBase,
];
