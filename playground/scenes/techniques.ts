import { Mesh, MeshBuilder, TransformNode, type Engine } from "@babylonjs/core";
import { BillboardBehavior, type BillboardOptions } from "babylonjs-billboard-kit";
import { card, paint, sign, stage } from "../props.js";

const techniques: Record<string, BillboardOptions> = {
    Spherical: {},
    Cylindrical: { mode: "cylindrical" },
    "Screen-aligned": { facing: "viewPlane", rollWithCamera: true },
    "Cheating cylinder": { mode: "cylindrical", facing: "viewPlane" },
    "Own axis": { mode: "axial" },
};

export function createScene(engine: Engine) {
    const { scene, camera, animate } = stage(engine, "day", [0, 14, -17], [0, 0.2, 0]);
    const stone = paint(scene, "#e9e4d8");

    /** A card above a plinth, with a label below. */
    function exhibit(name: string, colour: string, x: number, z: number) {
        const plinth = MeshBuilder.CreateCylinder(`${name} plinth`, { height: 0.4, diameter: 2.6 }, scene);
        plinth.position.set(x, 0.2, z);
        plinth.material = stone;
        const label = sign(scene, name);
        label.position.set(x, 0, z - 3.1);
        label.scaling.setAll(1.25);
        label.addBehavior(new BillboardBehavior({ facing: "viewPlane", overlay: true }));
        const mesh = MeshBuilder.CreatePlane(name, { width: 1.8, height: 2.4 }, scene);
        mesh.position.set(x, 1.9, z);
        mesh.material = card(scene, colour);
        return mesh;
    }

    Object.entries(techniques).forEach(([name, options], index) => {
        const mesh = exhibit(name, "#3b6fe0", (index - 2) * 5.2, 7.5);
        mesh.addBehavior(new BillboardBehavior(options));
        if (options.mode === "axial") mesh.rotation.z = -0.6;
    });

    // Both cards belong above their plinths. The built-in mode ignores the parent's turn, and leaves its plinth.
    const [builtIn, kit] = [exhibit("billboardMode", "#e0503b", -5, -3.5), exhibit("Billboard Kit", "#1e9e63", 5, -3.5)].map(
        (mesh) => {
            const parent = new TransformNode(`${mesh.name} parent`, scene);
            parent.position.set(mesh.position.x, 0, mesh.position.z + 1.8);
            parent.rotation.y = Math.PI / 2;
            parent.scaling.x = 1.5;
            mesh.parent = parent;
            mesh.position.set(1.2, 1.9, 0);
            return mesh;
        }
    );
    builtIn.billboardMode = Mesh.BILLBOARDMODE_ALL;
    kit.addBehavior(new BillboardBehavior(techniques["Screen-aligned"]));

    // The camera sways until you take it.
    const sway = animate((seconds) => (camera.alpha = -Math.PI / 2 + Math.sin(seconds * 0.5) * 0.3));
    scene.onPointerObservable.add(() => sway.remove(), /* presses only */ 1);
    return scene;
}
