// The root of the code that an app fetches with the first beam in a file.

// This keeps the first download in one piece: see that file.
export {} from "../../core/facingBehavior.js";

export { ChooseDrawingFeatures as ChooseBeamFeatures } from "../../rendering/features.js";
