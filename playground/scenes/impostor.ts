import { DirectionalLight, TransformNode, Vector3, type ArcRotateCamera, type Engine, type Scene } from "@babylonjs/core";
import { ImpostorBehavior } from "babylonjs-billboard-kit";
import { stage, switches } from "../props.js";
import { growTree } from "../trees.js";

export function createScene(engine: Engine) {
    const { scene } = stage(engine, "day", [0, 14, -40], [0, 4, 0], 500);
    scene.lights[0].intensity = 0.55;
    compare(scene, growTree(scene, "#d9883a", 5));
    return scene;
}

/** Stands a model beside a copy that is always an impostor, and turns both under a moving sun. */
export function compare(scene: Scene, model: TransformNode) {
    const { min, max } = model.getHierarchyBoundingVectors();
    const size = Vector3.Distance(min, max);
    const copy = model.instantiateHierarchy(null, { doNotInstantiate: true }) as TransformNode;
    const impostor = new ImpostorBehavior({ distance: 0, layout: "sphere" });
    copy.addBehavior(impostor);

    const camera = scene.activeCamera as ArcRotateCamera;
    Object.assign(camera, {
        target: new Vector3(0, (min.y + max.y) / 2, 0),
        alpha: -Math.PI / 2,
        beta: 1.3,
        radius: size * 6,
        fov: 0.7,
        fovMode: 1,
    });
    const tables = [model, copy].map((node, index) => {
        node.parent = Object.assign(new TransformNode("turntable", scene), { position: new Vector3((index - 0.5) * size, 0, 0) });
        node.position.addInPlaceFromFloats(-(min.x + max.x) / 2, 0, -(min.z + max.z) / 2);
        return node.parent as TransformNode;
    });

    const sun = Object.assign(new DirectionalLight("sun", Vector3.Down(), scene), { intensity: 0.75 });
    let [angle, isTurning] = [0, true];
    const readout = switches(scene, [["Turn", true, (isOn) => (isTurning = isOn)]]);
    scene.onBeforeRenderObservable.add(() => {
        if (isTurning) angle += Math.min(scene.getEngine().getDeltaTime(), 100) / 3000;
        // Each is turned a little toward the middle, so that the camera sees the same side of both.
        const bearing = (x: number) => Math.atan2(x - camera.position.x, -camera.position.z);
        for (const table of tables) table.rotation.y = angle + bearing(table.position.x) - bearing(0);
        sun.direction.set(Math.cos(1.7 * angle), -0.6, Math.sin(1.7 * angle));
        const atlas = impostor.activeAtlas;
        if (!impostor.attachedNode || !impostor.enabled) readout.text = "Both are meshes";
        else if (!atlas) readout.text = "Baking…";
        else readout.text = `The impostor is on the right\n${(atlas.textureBytes / 1e6).toFixed(0)} MB of textures`;
    });
}
