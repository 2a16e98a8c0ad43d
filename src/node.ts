// The main entry point under Node, where nothing is downloaded and so nothing need wait.
import { OptionalCode } from "./behaviors/billboard/billboardBehavior.js";
import { ChooseOptionalFeatures } from "./core/optionalFeatures.js";

OptionalCode.provide(ChooseOptionalFeatures);

export * from "./index.js";
