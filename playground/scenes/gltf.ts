import { AppendSceneAsync, type Engine } from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { stage } from "../props.js";

export async function createScene(engine: Engine) {
    const { scene } = stage(engine, "day", [-5, 6, 15], [0, 2.2, 0]);

    // From here on, every node with KHR_billboard gets a BillboardBehavior. Look them up in the Inspector.
    RegisterBillboardLoader();
    await AppendSceneAsync(new URL("../assets/camp.gltf", import.meta.url).href, scene);
    return scene;
}
