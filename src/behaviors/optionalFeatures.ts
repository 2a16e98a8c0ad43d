// The root of the code that an app fetches on demand: import it through `OptionalFeatures`.
import { ChooseDrawingFeatures } from "../drawing/features.js";
import type { Billboard } from "../runtime/billboard.js";
import { TurnsEach } from "../thinInstances/path.js";
import { ThinInstances } from "../thinInstances/thinInstances.js";

// This keeps the first download in one piece: see that file.
export {} from "./facingBehavior.js";

export function ChooseOptionalFeatures(billboard: Billboard): void {
    billboard.setFeature(ThinInstances, TurnsEach(billboard));
    ChooseDrawingFeatures(billboard);
}
