import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { ImpostorHints } from "./hints.js";
import { ImpostorBehavior } from "./impostorBehavior.js";

/**
 * An `ImpostorBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a mesh.
 * It bakes when the game starts.
 */
export class ImpostorScript extends Script<ImpostorBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(ImpostorBehavior._schema, ImpostorHints);

    constructor(node: TransformNode) {
        super(node, ImpostorBehavior, ImpostorHints);
    }
}
