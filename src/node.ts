// The main entry point under Node, where nothing is downloaded and so nothing need wait.
import { OptionalFeatures } from "./core/optionalFeatureLoader.js";
import { ChooseOptionalFeatures } from "./core/optionalFeatures.js";

OptionalFeatures.provide(ChooseOptionalFeatures);

export * from "./index.js";
