import { Beam } from "../runtime/beam.js";
import { BeamSchema } from "../settings/table.js";
import type { BeamOptions, BeamSettings } from "../settings/types.js";
import { DefineSettings, FacingBehavior } from "./facingBehavior.js";

export interface BeamBehavior extends BeamSettings {}

/**
 * Stretches a plane's local Y between two nodes or points, and turns it about that line to face the viewer. The
 * plane may have any size; its own transform is ignored, and never edited. Every option is also a live property.
 *
 * @example
 * laser.addBehavior(new BeamBehavior({ from: gun, to: drone, width: 0.1 }));
 */
export class BeamBehavior extends FacingBehavior<BeamOptions> {
    /** @throws if an option is unknown or invalid */
    constructor(options: BeamOptions = {}) {
        super(BeamSchema, options);
    }

    /** @internal */
    _createBeam(): Beam {
        return new Beam();
    }
}

DefineSettings(BeamBehavior.prototype, BeamSchema);
