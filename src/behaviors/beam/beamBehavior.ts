import { Publish } from "../../core/kitBehavior.js";
import { BeamBase, BeamCode } from "./beamBase.js";
import { ChooseBeamFeatures } from "./features.js";

/**
 * Stretches a plane's local Y between two nodes or points, and turns it about that line to face the viewer. The
 * plane may have any size; its own transform is ignored, and never edited. Every option is also a live property.
 *
 * @example
 * laser.addBehavior(new BeamBehavior({ from: gun, to: drone, width: 0.1 }));
 */
export class BeamBehavior extends BeamBase {
    static {
        BeamCode.provide(ChooseBeamFeatures);
        Publish(this);
    }
}
