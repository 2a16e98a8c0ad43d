export { BillboardServiceDefinition } from "./inspector/service.js";
