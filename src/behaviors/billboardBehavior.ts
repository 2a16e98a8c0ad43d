import { BillboardOf, type Billboard } from "../runtime/billboard.js";
import { BillboardSchema } from "../settings/table.js";
import type { BillboardOptions, BillboardSettings, ThinInstancePath } from "../settings/types.js";
import { PathOf } from "../thinInstances/path.js";
import { FacingBehavior } from "./facingBehavior.js";
import { ChooseFeaturesOnDemand } from "./featureLoader.js";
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
    /** @internal */
    protected static readonly _schema = BillboardSchema;

    /** @throws if an option is unknown or invalid */
    constructor(options: BillboardOptions = {}) {
        super(new.target._schema, options);
    }

    /** How the mesh's thin instances are being turned, and why. `null` unless each turns on its own. */
    get thinInstancePath(): ThinInstancePath | null {
        const billboard = this.attachedNode && BillboardOf(this.attachedNode);
        return billboard ? PathOf(billboard) : null;
    }

    /** @internal */
    _chooseFeatures(billboard: Billboard): void {
        ChooseFeaturesOnDemand(billboard);
    }
}

DefineSettings(BillboardBehavior.prototype, BillboardSchema);
