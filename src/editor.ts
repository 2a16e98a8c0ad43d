export { BeamScript, BillboardScript } from "./editor/scripts.js";
