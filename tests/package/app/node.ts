import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { BeamBehavior, BillboardBehavior, EnableBillboards, GetBillboard, type BillboardOptions } from "babylonjs-billboard-kit";
import { BillboardScript } from "babylonjs-billboard-kit/editor";

const scene = new Scene(new NullEngine());
new FreeCamera("camera", new Vector3(10, 5, 0), scene);
EnableBillboards(scene);

const options: BillboardOptions = { mode: "cylindrical" };
const node = new TransformNode("node", scene);
node.addBehavior(new BillboardBehavior(options));
new TransformNode("beam", scene).addBehavior(new BeamBehavior({ from: node, to: Vector3.Up() }));
new BillboardScript(new TransformNode("scripted", scene)).onStart();
scene.render();

// @ts-expect-error The types know the modes.
export const wrong: BillboardOptions = { mode: "round" };

const behavior = GetBillboard(node);
console.log(JSON.stringify([behavior instanceof BillboardBehavior && behavior.mode, node.forward.asArray().map(Math.round)]));
scene.getEngine().dispose();
