import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FacingHints } from "../../core/editing/facingHints.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { BillboardBehavior } from "./billboardBehavior.js";

/**
 * A `BillboardBehavior` for the Babylon.js Editor. Re-export it from a script file and drop that on a mesh.
 *
 * @example
 * export { BillboardScript as default } from "babylonjs-billboard-kit/editor";
 */
export class BillboardScript extends Script<BillboardBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(BillboardBehavior._schema, FacingHints);

    constructor(node: TransformNode) {
        super(node, BillboardBehavior, FacingHints);
    }
}
