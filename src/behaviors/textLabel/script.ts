import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { TextLabelHints } from "./hints.js";
import { TextLabelBehavior } from "./textLabelBehavior.js";

/** A `TextLabelBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a node. */
export class TextLabelScript extends Script<TextLabelBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(TextLabelBehavior._schema, TextLabelHints);

    constructor(node: TransformNode) {
        super(node, TextLabelBehavior, TextLabelHints);
    }
}
