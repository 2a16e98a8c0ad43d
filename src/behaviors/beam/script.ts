import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { BeamHints } from "./hints.js";
import { BeamBehavior } from "./beamBehavior.js";

/** A `BeamBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a mesh. */
export class BeamScript extends Script<BeamBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(BeamBehavior._schema, BeamHints);

    constructor(node: TransformNode) {
        super(node, BeamBehavior, BeamHints, { width: 10 });
    }
}
