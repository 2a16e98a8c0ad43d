// The UMD build: global `BillboardKit`.
import { OptionalFeatures } from "../behaviors/optionalFeatureLoader.js";
import { ChooseOptionalFeatures } from "../behaviors/optionalFeatures.js";

OptionalFeatures.provide(ChooseOptionalFeatures);

export * from "../index.js";
export * from "../inspector.js";
export * from "../loaders.js";
export * from "../serializers.js";
