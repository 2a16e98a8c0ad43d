import { FacingBehavior } from "../../core/facingBehavior.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import { OptionalFeatures } from "../../core/optionalFeatureLoader.js";
import { BillboardOf, type Billboard } from "../../facing/runtime/billboard.js";
import { PathOf, type ThinInstancePath } from "../../rendering/thinInstances/path.js";
import { BillboardSchema } from "./settings.js";
import type { BillboardOptions, BillboardSettings } from "./types.js";

export interface BillboardBehavior extends BillboardSettings {}

/**
 * Keeps a mesh, instance or transform node facing the viewer. It changes how the node is shown and never edits its
 * `position`, `rotation`, `scaling`, pivot or parent. Every option is also a live property.
 *
 * @example
 * tree.addBehavior(new BillboardBehavior({ mode: "cylindrical" }));
 * bolt.addBehavior(new BillboardBehavior({ mode: "axial", axis: Axis.Z, front: Axis.Y }));
 */
export class BillboardBehavior extends FacingBehavior<BillboardSettings> {
    /** @internal */
    static readonly _schema = BillboardSchema;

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
        OptionalFeatures.choose(billboard);
    }
}

DefineSettings(BillboardBehavior);
