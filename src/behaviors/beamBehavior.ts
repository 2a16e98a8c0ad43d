import { Beam } from "../beams/beam.js";
import { ChooseDrawingFeatures } from "../drawing/features.js";
import type { Billboard } from "../runtime/billboard.js";
import { BeamSchema } from "../settings/table.js";
import type { BeamOptions, BeamSettings } from "../settings/types.js";
import { FacingBehavior } from "./facingBehavior.js";
import { DefineSettings } from "./kitBehavior.js";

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
    _chooseFeatures(billboard: Billboard): void {
        billboard.setFeature(Beam, billboard.poser.values.enabled);
        ChooseDrawingFeatures(billboard);
    }
}

DefineSettings(BeamBehavior.prototype, BeamSchema);
