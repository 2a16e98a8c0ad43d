import { BeamBehavior } from "./beam/beamBehavior.js";
import { BeamDefinition } from "./beam/definition.js";
import { BillboardBehavior } from "./billboard/billboardBehavior.js";
import { BillboardDefinition } from "./billboard/definition.js";
import { ImpostorBehavior } from "./impostor/impostorBehavior.js";
import { ImpostorDefinition } from "./impostor/definition.js";
import { LabelBehavior } from "./label/labelBehavior.js";
import { LabelDefinition } from "./label/definition.js";
import { LabelSetBehavior } from "./labelSet/labelSetBehavior.js";
import { LabelSetDefinition } from "./labelSet/definition.js";
import { SpriteBehavior } from "./sprite/spriteBehavior.js";
import { SpriteDefinition } from "./sprite/definition.js";
import { TextLabelBehavior } from "./textLabel/textLabelBehavior.js";
import { TextLabelDefinition } from "./textLabel/definition.js";
import { TrailBehavior } from "./trail/trailBehavior.js";
import { TrailDefinition } from "./trail/definition.js";
import type { BehaviorDefinition } from "../core/editing/behaviorDefinition.js";
import type { BehaviorClass } from "../core/saving/savedBehavior.js";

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
    BeamBehavior,
    LabelBehavior,
    ImpostorBehavior,
    SpriteBehavior,
    TextLabelBehavior,
    LabelSetBehavior,
    TrailBehavior,
];
