export { RegisterBillboardExporter } from "./integrations/gltf/exporter.js";
