// The root of the code that an app fetches on demand: import it through `OptionalFeatures`.
import { ChooseDrawingFeatures } from "../rendering/features.js";
import type { Billboard } from "../facing/runtime/billboard.js";
import { TurnsEach } from "../rendering/thinInstances/path.js";
import { ThinInstances } from "../rendering/thinInstances/thinInstances.js";

// This keeps the first download in one piece: see that file.
export {} from "./facingBehavior.js";

export function ChooseOptionalFeatures(billboard: Billboard): void {
    billboard.setFeature(ThinInstances, TurnsEach(billboard));
    ChooseDrawingFeatures(billboard);
}
