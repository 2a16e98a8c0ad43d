export { RegisterBillboardLoader } from "./integrations/gltf/loader.js";
