// The root of the code that an app fetches with the first beam in a file.
export {} from "../behaviors/sharedCode.js";

export { ChooseDrawingFeatures as ChooseBeamFeatures } from "../drawing/features.js";
