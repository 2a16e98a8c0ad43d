export { BillboardServiceDefinition } from "./integrations/inspector/service.js";
