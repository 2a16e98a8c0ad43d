// The main entry point under Node, where nothing is downloaded and so nothing need wait.
import { OptionalFeatures } from "./behaviors/optionalFeatureLoader.js";
import { ChooseOptionalFeatures } from "./behaviors/optionalFeatures.js";

OptionalFeatures.provide(ChooseOptionalFeatures);

export * from "./index.js";
