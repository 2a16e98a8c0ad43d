import { BillboardBehavior } from "babylonjs-billboard-kit";
import { draw } from "./core.js";

// An overlay node, thin instances in the shader, and thin instances on the CPU.
const options = [{ overlay: true }, {}, { halfLife: 1 }];
window.result = draw((mesh, index) => mesh.addBehavior(new BillboardBehavior({ facing: "viewPlane", ...options[index] })));
