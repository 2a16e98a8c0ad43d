// An app that names the class has its features from the start. One that only meets it in a file fetches them then.
import { LabelBehavior as Class, LabelFeatures } from "./labelBehavior.js";
import { ChooseLabelFeatures } from "./features.js";

LabelFeatures.provide(ChooseLabelFeatures);

// Not a re-export, which would let a bundler skip this module.
/** A billboard that also decides whether and where it shows, so that labels neither pile up nor show through walls. */
export const LabelBehavior = Class;
export type LabelBehavior = Class;
