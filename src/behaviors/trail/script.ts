import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { TrailHints } from "./hints.js";
import { TrailBehavior } from "./trailBehavior.js";

/** A `TrailBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a node. */
export class TrailScript extends Script<TrailBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(TrailBehavior._schema, TrailHints);

    constructor(node: TransformNode) {
        super(node, TrailBehavior, TrailHints, { width: 25 });
    }
}
