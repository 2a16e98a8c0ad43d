export { BeamScript, BillboardScript, ImpostorScript, LabelScript } from "./editor/scripts.js";
