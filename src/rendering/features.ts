import { IsMesh, MasterOf } from "../babylon/nodes.js";
import { EndsOn } from "../facing/modes.js";
import { HasRange } from "../facing/place.js";
import type { Billboard } from "../facing/runtime/billboard.js";
import { DescendantMeshes, NeedsOf } from "./descendantMeshes.js";
import { Level } from "./level.js";
import { IsOverlay } from "./overlay/order.js";
import { EndOnFade } from "./fade/endOn.js";
import { Range } from "./fade/range.js";
import { OverlayFeature } from "./overlay/sceneOverlays.js";
import { PickByUprightDepth } from "./surface/picking.js";
import { LeansBack } from "./surface/surface.js";

/** Call it after choosing the other features, any of which may hide or fade the billboard. */
export function ChooseDrawingFeatures(billboard: Billboard): void {
    const { values, node } = billboard.poser;
    billboard.setFeature(Level, IsMesh(node) && MasterOf(node) !== null);
    billboard.setFeature(Range, values.enabled && HasRange(values));
    billboard.setFeature(EndOnFade, values.enabled && EndsOn(values, "fade"));
    billboard.setFeature(OverlayFeature, IsOverlay(values));
    billboard.setFeature(DescendantMeshes, NeedsOf(billboard) !== 0);
    if (LeansBack(values)) billboard.runtime.pickSteps.add(PickByUprightDepth);
}
