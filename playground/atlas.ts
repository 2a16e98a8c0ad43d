// Shows a baked atlas with no model: an impostor at every distance.
import { ArcRotateCamera, DirectionalLight, HemisphericLight, Scene, TransformNode, Vector3, type Engine } from "@babylonjs/core";
import { ImpostorBehavior, LoadImpostorAsync } from "babylonjs-billboard-kit";

/** @param file an .impostor file, or its address */
export async function createScene(engine: Engine, file: Blob | string) {
    const scene = new Scene(engine);
    const atlas = await LoadImpostorAsync(file, scene).catch((error) => {
        scene.dispose();
        throw error;
    });
    new TransformNode("impostor", scene).addBehavior(new ImpostorBehavior({ atlas, distance: 0 }));

    const { center, radius } = atlas;
    const camera = new ArcRotateCamera("camera", -Math.PI / 2, 1.3, 4 * radius, center, scene);
    Object.assign(camera, { minZ: radius / 10, maxZ: 1000 * radius, lowerRadiusLimit: 2 * radius, wheelDeltaPercentage: 0.02 });
    camera.attachControl();
    new HemisphericLight("daylight", Vector3.Up(), scene).intensity = 0.55;
    new DirectionalLight("sun", new Vector3(0.5, -0.6, 0.8), scene).intensity = 0.75;
    return scene;
}
