// The UMD build: global `BillboardKit`.
import { ProvideOptionalFeatures } from "../behaviors/featureLoader.js";
import { ChooseOptionalFeatures } from "../behaviors/optionalFeatures.js";

ProvideOptionalFeatures(ChooseOptionalFeatures);

export * from "../index.js";
export * from "../inspector.js";
export * from "../loaders.js";
export * from "../serializers.js";
