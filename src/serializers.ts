export { RegisterBillboardExporter } from "./gltf/exporter.js";
