import {
    Color3,
    DirectionalLight,
    MeshBuilder,
    MirrorTexture,
    Plane,
    ShadowGenerator,
    Vector3,
    type Engine,
} from "@babylonjs/core";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { paint, pine, sign, stage, standee } from "../props.js";

export function createScene(engine: Engine) {
    const { scene, ground } = stage(engine, "day", [-10, 7.5, -14], [2, 2.2, 1]);
    scene.lights[0].intensity = 0.6;
    const sun = new DirectionalLight("sun", new Vector3(-1, -1.1, -0.35), scene);
    Object.assign(sun, { intensity: 0.65, position: new Vector3(20, 22, 7), autoCalcShadowZBounds: true });
    const shadows = new ShadowGenerator(2048, sun);
    shadows.usePercentageCloserFiltering = ground.receiveShadows = true;

    // A tree faces the sun while the shadow map draws, so its shadow is full wherever the camera is.
    const green = pine(scene);
    for (const [x, z] of [
        [-3, 8],
        [4, 9],
        [4.5, 2],
        [3, -4],
    ]) {
        const tree = standee("tree", 2.6, 5.2, green);
        tree.addBehavior(new BillboardBehavior({ mode: "cylindrical" }));
        tree.position.set(x, 0, z);
        shadows.addShadowCaster(tree);
    }

    // This one casts the shadow of the pose that you see, as billboards usually do.
    const autumn = pine(scene, "#e8a33c", "#c26a25");
    // The sun may see its back, which would otherwise be culled.
    autumn.backFaceCulling = false;
    const odd = standee("autumn tree", 2.6, 5.2, autumn);
    odd.addBehavior(new BillboardBehavior({ mode: "cylindrical", shadowFacing: "camera" }));
    odd.position.set(-4, 0, 1);
    shadows.addShadowCaster(odd);
    const label = sign(scene, 'shadowFacing: "camera"');
    label.addBehavior(new BillboardBehavior({ sizing: "pixels", pixelsPerUnit: 44 }));
    label.position.set(-4, 5.2, 1);

    // The mirror needs nothing special: in its pass, the trees face the reflected camera.
    const reflection = new MirrorTexture("reflection", 1024, scene);
    reflection.mirrorPlane = new Plane(1, 0, 0, -8);
    reflection.renderList = scene.meshes.filter((mesh) => mesh !== label);
    const mirror = MeshBuilder.CreatePlane("mirror", { width: 20, height: 7 }, scene);
    mirror.material = Object.assign(paint(scene, "#000000"), {
        reflectionTexture: reflection,
        emissiveColor: new Color3(0, 0.02, 0.05),
    });
    const frame = Object.assign(MeshBuilder.CreateBox("frame", { width: 20.6, height: 7.6, depth: 0.2 }, scene), {
        parent: mirror,
        material: paint(scene, "#5b4634"),
    });
    frame.position.z = 0.12;
    mirror.position.set(8, 3.6, 5);
    mirror.rotation.y = Math.PI / 2;
    return scene;
}
