// The root of the code that an app fetches with the first label in a file.
import { ChooseDrawingFeatures } from "../../rendering/features.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { Label } from "./label.js";
import type { LabelValues } from "./types.js";

export function ChooseLabelFeatures(billboard: Billboard<LabelValues>): void {
    billboard.setFeature(Label, billboard.poser.values.enabled);
    ChooseDrawingFeatures(billboard);
}
