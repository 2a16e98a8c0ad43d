export { BeamScript, BillboardScript, LabelScript } from "./editor/scripts.js";
