// The UMD build: global `BillboardKit`.
import { OptionalFeatures } from "../../core/optionalFeatureLoader.js";
import { ChooseOptionalFeatures } from "../../core/optionalFeatures.js";

OptionalFeatures.provide(ChooseOptionalFeatures);

export * from "../../index.js";
export * from "../../inspector.js";
export * from "../../loaders.js";
export * from "../../serializers.js";
