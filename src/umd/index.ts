// The UMD build: global `BillboardKit`.
export * from "../index.js";
export * from "../inspector.js";
export * from "../loaders.js";
export * from "../serializers.js";
