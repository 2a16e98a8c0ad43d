import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { LabelHints } from "./hints.js";
import { LabelBehavior } from "./labelBehavior.js";

/** A `LabelBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a mesh. */
export class LabelScript extends Script<LabelBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(LabelBehavior._schema, LabelHints);

    constructor(node: TransformNode) {
        super(node, LabelBehavior, LabelHints);
    }
}
