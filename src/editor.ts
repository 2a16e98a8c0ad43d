export { BeamScript } from "./beams/script.js";
export { BillboardScript } from "./billboards/script.js";
export { ImpostorScript } from "./impostors/script.js";
export { LabelScript } from "./labels/script.js";
