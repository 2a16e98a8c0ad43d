import { MeshBuilder, Vector3, type Engine } from "@babylonjs/core";
import { BeamBehavior, BillboardBehavior } from "babylonjs-billboard-kit";
import { glow, paint, stage } from "../props.js";

export function createScene(engine: Engine) {
    const { scene, animate } = stage(engine, "night", [0, 9, -23], [0, 4.5, 0]);
    const [hull, link, power, exhaust] = [
        paint(scene, "#c9d1ff"),
        glow(scene, "#28d7ff", true),
        glow(scene, "#ff3d81", true),
        glow(scene, "#ffa63d"),
    ];

    const mast = MeshBuilder.CreateCylinder("mast", { height: 2, diameterTop: 0.2, diameterBottom: 1.8, tessellation: 6 }, scene);
    mast.position.y = 1;
    mast.material = hull;

    const drones = [0, 1, 2, 3, 4].map((index) => {
        const drone = MeshBuilder.CreatePolyhedron(`drone ${index}`, { type: 2, size: 0.5 }, scene);
        drone.material = hull;
        animate((seconds) => {
            const angle = seconds * 0.5 + (index * Math.PI * 2) / 5;
            drone.position.set(Math.cos(angle) * 9, 6.5 + Math.sin(seconds + index * 2) * 2.2, Math.sin(angle) * 7);
        });

        // In velocity mode, the plane's up is the direction of travel. Its pivot, at the top, stays on the drone.
        const trail = MeshBuilder.CreatePlane("trail", { width: 0.9, height: 4 }, scene);
        trail.setPivotPoint(new Vector3(0, 2, 0));
        trail.position.y = -2;
        Object.assign(trail, { parent: drone, material: exhaust }).addBehavior(new BillboardBehavior({ mode: "velocity" }));
        return drone;
    });

    // A beam's ends are nodes or points. The plane's own size and place do not matter.
    drones.forEach((drone, index) => {
        const ring = Object.assign(MeshBuilder.CreatePlane("link", {}, scene), { material: link });
        ring.addBehavior(new BeamBehavior({ from: drone, to: drones[(index + 2) % 5], width: 0.3 }));
        const feed = Object.assign(MeshBuilder.CreatePlane("feed", {}, scene), { material: power });
        feed.addBehavior(new BeamBehavior({ from: new Vector3(0, 2, 0), to: drone, width: 0.18 }));
    });
    return scene;
}
