// The main entry point under Node, where nothing is downloaded and so nothing need wait.
import { ProvideOptionalFeatures } from "./behaviors/featureLoader.js";
import { ChooseOptionalFeatures } from "./behaviors/optionalFeatures.js";

ProvideOptionalFeatures(ChooseOptionalFeatures);

export * from "./index.js";
