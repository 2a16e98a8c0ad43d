export { BeamScript } from "./beams/script.js";
export { BillboardScript } from "./billboards/script.js";
export { ImpostorScript } from "./impostors/script.js";
export { LabelScript } from "./labels/script.js";
export { LabelSetScript } from "./labelSets/script.js";
export { SpriteScript } from "./sprites/script.js";
export { TextLabelScript } from "./textLabels/script.js";
export { TrailScript } from "./trails/script.js";
