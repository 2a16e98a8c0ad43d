// The root of the code that an app fetches with the first beam in a file.
import { SourceOf } from "../../babylon/nodes.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { ChooseDrawingFeatures } from "../../rendering/features.js";
import { BeamDrawing } from "./drawing/beamDrawing.js";
import type { BeamValues } from "./types.js";

export function ChooseBeamFeatures(billboard: Billboard<BeamValues>): void {
    billboard.setFeature(BeamDrawing, billboard.poser.values.enabled && SourceOf(billboard.node) !== null);
    ChooseDrawingFeatures(billboard);
}
