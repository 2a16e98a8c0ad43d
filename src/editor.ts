export { BeamScript } from "./behaviors/beam/script.js";
export { BillboardScript } from "./behaviors/billboard/script.js";
export { ImpostorScript } from "./behaviors/impostor/script.js";
export { LabelScript } from "./behaviors/label/script.js";
export { LabelSetScript } from "./behaviors/labelSet/script.js";
export { SpriteScript } from "./behaviors/sprite/script.js";
export { TextLabelScript } from "./behaviors/textLabel/script.js";
export { TrailScript } from "./behaviors/trail/script.js";
