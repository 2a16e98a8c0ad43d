import { FacingBehavior, type FeatureChooser } from "../../core/facingBehavior.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { Beam } from "./beam.js";
import { BeamSchema } from "./settings.js";
import type { BeamOptions, BeamSettings, BeamValues } from "./types.js";

/** @internal */
export const BeamCode = LazyCode<FeatureChooser<BeamValues>>(
    "Beam: widening, tiling, ranges, fades and overlays are off",
    async () => (await import("./features.js")).ChooseBeamFeatures
);

export interface BeamBase extends BeamSettings {}

/** `BeamBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class BeamBase extends FacingBehavior<BeamSettings> {
    /** @internal */
    static readonly _schema = BeamSchema;

    /** @throws if an option is unknown or invalid */
    constructor(options: BeamOptions = {}) {
        super(BeamSchema, options);
    }

    /** @internal */
    _chooseFeatures(billboard: Billboard<BeamValues>): void {
        billboard.setFeature(Beam, billboard.poser.values.enabled);
        this._chooseWith(BeamCode, billboard, false);
    }
}

DefineSettings(BeamBase);
