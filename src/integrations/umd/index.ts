// The UMD build: global `BillboardKit`.
import { OptionalCode } from "../../behaviors/billboard/billboardBehavior.js";
import { ChooseOptionalFeatures } from "../../core/optionalFeatures.js";

OptionalCode.provide(ChooseOptionalFeatures);

export * from "../../index.js";
export * from "../../inspector.js";
export * from "../../loaders.js";
export * from "../../serializers.js";
export { ShowInspectorAsync } from "./showInspector.js";
