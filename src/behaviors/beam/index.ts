// An app that names the class has its features from the start. One that only meets it in a file fetches them then.
import { BeamBehavior as Class, BeamFeatures } from "./beamBehavior.js";
import { ChooseBeamFeatures } from "./features.js";

BeamFeatures.provide(ChooseBeamFeatures);

// Not a re-export, which would let a bundler skip this module.
/** Stretches a plane's local Y between two nodes or points, and turns it about that line to face the viewer. */
export const BeamBehavior = Class;
export type BeamBehavior = Class;
