import { Axis, Color4, MeshBuilder, TransformNode, Vector3, type Engine, type InstancedMesh } from "@babylonjs/core";
import { BillboardBehavior, TrailBehavior } from "babylonjs-billboard-kit";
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

    // A missile's trail follows whatever curve it flies, and dies away after the missile is gone.
    const missile = MeshBuilder.CreateSphere("missile", { diameter: 0.35, diameterZ: 1.1, segments: 6 }, scene);
    Object.assign(missile, { material: paint(scene, "#ffffff"), isPickable: false }).setEnabled(false);
    const [flame, smoke] = [new Color4(1, 0.8, 0.3, 1), new Color4(0.9, 0.2, 0.5, 0)];
    missile.addBehavior(new TrailBehavior({ lifetime: 1.4, width: 0.2, endWidth: 0.9, color: flame, endColor: smoke }));

    let homing: { body: InstancedMesh; heading: Vector3; prey: TransformNode; age: number }[] = [];
    function launch(count: number) {
        const body = Object.assign(missile.createInstance("missile"), { isPickable: false });
        body.position.copyFrom(guns[count % 3].position);
        homing.push({ body, heading: new Vector3(Math.sin(count * 2.4), 0.7, 0).normalize(), prey: targets[count % 5], age: 0 });
    }
    function steer(seconds: number) {
        homing = homing.filter((flight) => {
            const { body, heading, prey } = flight;
            const toPrey = prey.position.add(new Vector3(0, 3, 0)).subtractInPlace(body.position);
            const hasHit = toPrey.length() < 1.5;
            flight.age += seconds;
            heading.addInPlace(toPrey.normalize().scale((1 + 3 * flight.age) * seconds)).normalize();
            body.position.addInPlace(heading.scale(14 * seconds));
            body.setDirection(heading);
            if (hasHit) body.dispose();
            return !hasHit;
        });
    }

    // A sword's trail lies along its blade instead of facing you.
    const hilt = new TransformNode("hilt", scene);
    hilt.position.set(10, 1.6, -5);
    const blade = MeshBuilder.CreateBox("blade", { width: 0.16, height: 2.6, depth: 0.05 }, scene);
    Object.assign(blade, { parent: hilt, material: paint(scene, "#ffffff") }).position.y = 1.5;
    const [edge, air] = [new Color4(0.8, 1, 1, 0.9), new Color4(0.4, 0.3, 1, 0)];
    const sweep = { across: Axis.Y, offset: new Vector3(0, 0.3, 0), width: 2, endWidth: 1.2 };
    blade.addBehavior(new TrailBehavior({ lifetime: 0.4, color: edge, endColor: air, ...sweep }));

    let volley = -1;
    let salvo = -1;
    animate((seconds) => {
        steer(seconds - now);
        now = seconds;
        hilt.rotation.set(0.3 * Math.cos(seconds * 3), -0.5, 1.7 * Math.sin(seconds * 3));
        if (salvo !== (salvo = Math.floor(seconds * 2))) launch(salvo);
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
