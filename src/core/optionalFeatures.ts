// The root of the code that changes how a turned node is drawn. Apps that only turn nodes never fetch it.
import { ModelBoxOf } from "../babylon/nodes.js";
import { TurnsEach, type Billboard } from "../facing/runtime/billboard.js";
import { DescendantCard } from "../rendering/descendantCard.js";
import { ChooseDrawingFeatures } from "../rendering/features.js";
import { ThinInstances } from "../rendering/thinInstances/thinInstances.js";

export function ChooseOptionalFeatures(billboard: Billboard): void {
    billboard.setFeature(ThinInstances, TurnsEach(billboard));
    billboard.setFeature(DescendantCard, billboard.poser.needsCard && !ModelBoxOf(billboard.node));
    ChooseDrawingFeatures(billboard);
}
