import { FacingBehavior } from "../../core/facingBehavior.js";
import { FeatureLoader } from "../../core/featureLoader.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { Beam } from "./beam.js";
import { BeamSchema } from "./settings.js";
import type { BeamOptions, BeamSettings, BeamValues } from "./types.js";

/** @internal */
export const BeamFeatures = new FeatureLoader<BeamValues>({
    loss: "Beam: ranges and overlays are off",
    load: async () => (await import("./features.js")).ChooseBeamFeatures,
});

export interface BeamBehavior extends BeamSettings {}

/**
 * Stretches a plane's local Y between two nodes or points, and turns it about that line to face the viewer. The
 * plane may have any size; its own transform is ignored, and never edited. Every option is also a live property.
 *
 * @example
 * laser.addBehavior(new BeamBehavior({ from: gun, to: drone, width: 0.1 }));
 */
export class BeamBehavior extends FacingBehavior<BeamSettings> {
    /** @internal */
    static readonly _schema = BeamSchema;

    /** @throws if an option is unknown or invalid */
    constructor(options: BeamOptions = {}) {
        super(BeamSchema, options);
    }

    /** @internal */
    _chooseFeatures(billboard: Billboard<BeamValues>): void {
        billboard.setFeature(Beam, billboard.poser.values.enabled);
        BeamFeatures.choose(billboard);
    }
}

DefineSettings(BeamBehavior);
