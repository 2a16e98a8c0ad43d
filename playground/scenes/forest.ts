import { DirectionalLight, MeshBuilder, ShadowGenerator, Vector3, type Engine } from "@babylonjs/core";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { paint, pine, player, seededRandom, stage, standee } from "../props.js";

export function createScene(engine: Engine) {
    const { scene, ground, animate } = stage(engine, "dusk", [0, 5, -15], [0, 2.4, 0], 70);
    const random = seededRandom();

    const sun = new DirectionalLight("sun", new Vector3(-0.5, -0.6, -0.6), scene);
    Object.assign(sun, {
        position: new Vector3(60, 72, 72),
        shadowFrustumSize: 150,
        shadowMinZ: 1,
        shadowMaxZ: 250,
        intensity: 0.9,
    });
    const shadows = Object.assign(new ShadowGenerator(2048, sun), { usePercentageCloserFiltering: true, bias: 0.002 });
    ground.receiveShadows = true;
    scene.lights[0].intensity = 0.6;

    // Cylindrical: each tree turns to the camera but stays upright. Far ones fade out with their shadows.
    // Its instances inherit all that.
    const tree = standee("tree", 3, 6, pine(scene));
    tree.addBehavior(new BillboardBehavior({ mode: "cylindrical", maxDistance: 65, fadeDistance: 20 }));
    shadows.addShadowCaster(tree);
    tree.position.set(-7, 0, 5);
    for (let index = 1; index <= 500; index++) {
        const instance = tree.createInstance(`tree ${index}`);
        const [angle, distance] = [random() * Math.PI * 2, 17 + random() ** 1.5 * 55];
        instance.position.set(Math.cos(angle) * distance, 0, Math.sin(angle) * distance);
        instance.scaling.setAll(0.8 + random() * 0.9);
        shadows.addShadowCaster(instance);
    }

    const ball = MeshBuilder.CreateSphere("ball", { diameter: 0.7 }, scene);
    ball.material = paint(scene, "#ffd24a");
    animate((seconds) => ball.position.set(Math.sin(seconds * 0.9) * 5, 0.35 + Math.abs(Math.sin(seconds * 3)) * 1.4, -4.5));

    // With a target, he faces the ball instead of the camera, and takes a moment to follow it.
    const keeper = standee("player", 1.6, 3.2, player(scene));
    keeper.addBehavior(new BillboardBehavior({ mode: "cylindrical", target: ball, halfLife: 0.1 }));
    if (keeper.material) keeper.material.backFaceCulling = false;
    return scene;
}
