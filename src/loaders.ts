export { RegisterBillboardLoader } from "./gltf/loader.js";
