import { IsMesh, MasterOf } from "../babylon/nodes.js";
import { HasRange } from "../pose/place.js";
import type { Billboard } from "../runtime/billboard.js";
import { DescendantMeshes } from "./descendantMeshes.js";
import { Level } from "./level.js";
import { IsOverlay } from "./overlayOrder.js";
import { Range } from "./range.js";
import { OverlayFeature } from "./sceneOverlays.js";

/** Call it after choosing the other features, any of which may hide or fade the billboard. */
export function ChooseDrawingFeatures(billboard: Billboard): void {
    const { values, node } = billboard.poser;
    const isOverlay = IsOverlay(values);
    billboard.setFeature(Level, IsMesh(node) && MasterOf(node) !== null);
    billboard.setFeature(Range, values.enabled && HasRange(values));
    billboard.setFeature(OverlayFeature, isOverlay);
    billboard.setFeature(DescendantMeshes, isOverlay || billboard.features.some((feature) => "opacity" in feature));
}
