import { Axis, MeshBuilder, Vector3, type Engine, type InstancedMesh } from "@babylonjs/core";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { bullseye, glow, paint, stage, standee } from "../props.js";

export function createScene(engine: Engine) {
    const { scene, animate } = stage(engine, "night", [14, 5.5, -17], [0.5, 2, 3]);

    // A bolt is one flat plane, long in Z. It spins about that axis, so it is wide from every side.
    const bolts = ["#ff3d81", "#28d7ff", "#7dff6b"].map((colour) => {
        const bolt = MeshBuilder.CreateGround("bolt", { width: 1, height: 7 }, scene);
        bolt.addBehavior(new BillboardBehavior({ mode: "axial", axis: Axis.Z, front: Axis.Y }));
        return Object.assign(bolt, { material: glow(scene, colour), isVisible: false, isPickable: false });
    });

    const target = standee("target", 3, 4.5, bullseye(scene));
    target.addBehavior(new BillboardBehavior({ mode: "cylindrical" }));
    const targets = [target, ...[1, 2, 3, 4].map((index) => target.createInstance(`target ${index}`))];

    const guns = [-6, 0, 6].map((x) => {
        const base = MeshBuilder.CreateCylinder("turret", { height: 1.2, diameterTop: 0.7, diameterBottom: 1.6 }, scene);
        const gun = MeshBuilder.CreateBox("gun", { width: 0.5, height: 0.5, depth: 2 }, scene);
        base.position.set(x, 0.6, -9);
        gun.position.set(x, 1.4, -9);
        base.material = gun.material = paint(scene, "#8792d8");
        return gun;
    });

    let flying: { bolt: InstancedMesh; from: Vector3; to: Vector3; firedAt: number }[] = [];
    let now = 0;
    let shots = 0;
    function fire(to: Vector3) {
        const gun = guns[shots % 3].lookAt(to);
        // An instance gets its own copy of the behaviour. Aim it like any other mesh.
        const bolt = bolts[shots++ % 3].createInstance("shot");
        bolt.position.copyFrom(gun.position);
        bolt.lookAt(to);
        bolt.isPickable = false;
        flying.push({ bolt, from: gun.position, to, firedAt: now });
    }
    scene.onPointerObservable.add(() => {
        const { pickedPoint, ray } = scene.pick(scene.pointerX, scene.pointerY);
        if (ray) fire(pickedPoint ?? ray.origin.add(ray.direction.scale(80)));
    }, /* taps only */ 32);

    let volley = -1;
    animate((seconds) => {
        now = seconds;
        targets.forEach((each, index) =>
            each.position.set((index - 2) * 6 + Math.sin(seconds + index) * 1.5, 0, 16 + (index % 2) * 4)
        );
        if (volley !== (volley = Math.floor(seconds * 7))) fire(targets[(volley * 2) % 5].position.add(new Vector3(0, 3, 0)));
        flying = flying.filter(({ bolt, from, to, firedAt }) => {
            const share = (3 + (seconds - firedAt) * 18) / Vector3.Distance(from, to);
            Vector3.LerpToRef(from, to, share, bolt.position);
            if (share > 1) bolt.dispose();
            return share <= 1;
        });
    });
    return scene;
}
