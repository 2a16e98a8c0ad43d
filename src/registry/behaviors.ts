import { BeamBehavior } from "../beams/beamBehavior.js";
import { BeamDefinition } from "../beams/definition.js";
import { BillboardBehavior } from "../billboards/billboardBehavior.js";
import { BillboardDefinition } from "../billboards/definition.js";
import { ImpostorBehavior } from "../impostors/impostorBehavior.js";
import { ImpostorDefinition } from "../impostors/definition.js";
import { LabelBehavior } from "../labels/labelBehavior.js";
import { LabelDefinition } from "../labels/definition.js";
import { LabelSetBehavior } from "../labelSets/labelSetBehavior.js";
import { LabelSetDefinition } from "../labelSets/definition.js";
import { SpriteBehavior } from "../sprites/spriteBehavior.js";
import { SpriteDefinition } from "../sprites/definition.js";
import { TextLabelBehavior } from "../textLabels/textLabelBehavior.js";
import { TextLabelDefinition } from "../textLabels/definition.js";
import { TrailBehavior } from "../trails/trailBehavior.js";
import { TrailDefinition } from "../trails/definition.js";
import type { BehaviorDefinition } from "../editing/behaviorDefinition.js";
import type { BehaviorClass } from "../persistence/savedBehavior.js";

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
