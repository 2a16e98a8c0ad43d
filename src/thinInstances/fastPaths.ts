// Loaded on demand: import from here through onDemand.ts only.
export { PlainKernel } from "./plainKernel.js";
export { AddPlugin, HasPlugin } from "./plugin.js";
export { BindUniforms } from "./uniforms.js";
