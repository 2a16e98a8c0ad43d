import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SetLayer } from "../babylon/layers.js";
import { IsMesh } from "../babylon/nodes.js";
import { BillboardOf, type Billboard } from "../runtime/billboard.js";
import { BillboardSchema } from "../settings/table.js";
import type { BillboardOptions, BillboardSettings, ThinInstancePath } from "../settings/types.js";
import { ChooseThinInstances, ThinInstances, ThinInstanceWatch } from "../thinInstances/thinInstances.js";
import { FacingBehavior } from "./facingBehavior.js";
import { DefineSettings } from "./kitBehavior.js";

export interface BillboardBehavior extends BillboardSettings {}

/**
 * Keeps a mesh, instance or transform node facing the viewer. It changes how the node is shown and never edits its
 * `position`, `rotation`, `scaling`, pivot or parent. Every option is also a live property.
 *
 * @example
 * tree.addBehavior(new BillboardBehavior({ mode: "cylindrical" }));
 * bolt.addBehavior(new BillboardBehavior({ mode: "axial", axis: Axis.Z, front: Axis.Y }));
 */
export class BillboardBehavior extends FacingBehavior<BillboardOptions> {
    /** @throws if an option is unknown or invalid */
    constructor(options: BillboardOptions = {}) {
        super(BillboardSchema, options);
    }

    /** How the mesh's thin instances are being turned, and why. `null` unless each turns on its own. */
    get thinInstancePath(): ThinInstancePath | null {
        return this.attachedNode && (BillboardOf(this.attachedNode)?.feature(ThinInstances)?.path ?? null);
    }

    /** @internal */
    override _chooseFeatures(billboard: Billboard): void {
        ChooseThinInstances(billboard);
        super._chooseFeatures(billboard);
    }

    /** @internal */
    protected override _start(node: TransformNode): void {
        if (IsMesh(node)) SetLayer(node, ThinInstanceWatch, true);
        super._start(node);
    }

    /** @internal */
    protected override _stop(node: TransformNode): void {
        super._stop(node);
        if (IsMesh(node)) SetLayer(node, ThinInstanceWatch, false);
    }
}

DefineSettings(BillboardBehavior.prototype, BillboardSchema);
