import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { LabelSetHints } from "./hints.js";
import { LabelSetBehavior } from "./labelSetBehavior.js";

/** A `LabelSetBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a node. */
export class LabelSetScript extends Script<LabelSetBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(LabelSetBehavior._schema, LabelSetHints);

    constructor(node: TransformNode) {
        super(node, LabelSetBehavior, LabelSetHints);
    }
}
