import { Axis, MeshBuilder, PointerEventTypes, Ray, TransformNode, Vector3, type Engine, type Mesh } from "@babylonjs/core";
import { BeamBehavior, BillboardBehavior, GetBehavior, TrailBehavior } from "babylonjs-billboard-kit";
import { arena, blob, chevrons, shine, turret } from "../arenaProps.js";
import { glow, seededRandom, switches } from "../props.js";

export function createScene(engine: Engine) {
    const { scene, camera, animate, isSolid } = arena(engine);
    const random = seededRandom();

    // A pool is a ring of instances, each with its own copy of the behaviours. The oldest is used again.
    function poolOf(template: Mesh, count: number) {
        template.setEnabled(false);
        const shots = Array.from({ length: count }, () => ({
            mesh: template.createInstance(template.name),
            velocity: new Vector3(),
            life: 0,
        }));
        for (const { mesh } of shots) mesh.setEnabled(false);
        let next = 0;
        function launch(from: Vector3, velocity: Vector3, life: number) {
            const { mesh } = Object.assign(shots[next++ % count], { velocity, life });
            mesh.position.copyFrom(from);
            mesh.setDirection(velocity).setEnabled(true);
            // It moves before it is first drawn, so this says where its travel and its trail start.
            for (const behavior of [GetBehavior(mesh, BillboardBehavior), GetBehavior(mesh, TrailBehavior)]) behavior?.reset();
        }
        return { shots, launch };
    }

    // A bolt is one flat plane, long in Z. It spins about that axis, and is a round spot from behind.
    const [mine, theirs] = ["#28d7ff", "#ff3d81"].map((color) => {
        const bolt = MeshBuilder.CreateGround("bolt", { width: 0.6, height: 2.6 }, scene);
        bolt.material = blob(scene, color);
        bolt.addBehavior(new BillboardBehavior({ mode: "axial", axis: Axis.Z, front: Axis.Y, endOn: "round" }));
        bolt.addBehavior(
            new TrailBehavior({ lifetime: 0.35, width: 0.1, color, endColor: `${color}00`, material: shine(scene) })
        );
        return poolOf(bolt, 12);
    });

    // A spark points along its travel, and is as long as it flies in a twentieth of a second.
    const spark = Object.assign(MeshBuilder.CreatePlane("spark", { size: 0.16 }, scene), { material: blob(scene, "#ffc857") });
    spark.addBehavior(new BillboardBehavior({ mode: "velocity", stretch: 0.05, endOn: "round" }));
    const sparks = poolOf(spark, 48);

    // A turret aims at you, and its muzzle is where it is drawn.
    const turrets = [-9, 0, 9].map((x, index) => {
        const gun = turret(scene, new Vector3(x, 2, index === 1 ? 16 : 10));
        const aim = new BillboardBehavior({ target: camera, front: Axis.Z, halfLife: 0.2 });
        const muzzle = Object.assign(new TransformNode("muzzle", scene), { parent: gun, position: new Vector3(0, 0, 2) });
        gun.addBehavior(aim);
        return { gun, aim, muzzle, reload: 0.4 * index + 0.2 };
    });

    const fence = Object.assign(MeshBuilder.CreatePlane("fence", {}, scene), { material: chevrons(scene, "#28d7ff") });
    const ends = { from: new Vector3(-5, 0.7, -16), to: new Vector3(-5, 0.7, 22) };
    fence.addBehavior(new BeamBehavior({ ...ends, width: 0.7, tileLength: 1, scrollSpeed: 3 }));

    const light = Object.assign(glow(scene, "#8f9bff"), { alpha: 0.35 });
    for (const x of [-12, 4, 13]) {
        const shaft = Object.assign(MeshBuilder.CreatePlane("shaft", { width: 4, height: 22 }, scene), { material: light });
        shaft.position.set(x, 9, 6 - x / 2);
        shaft.rotation.z = 0.3;
        shaft.addBehavior(new BillboardBehavior({ mode: "axial", endOn: "fade" }));
    }

    const readout = switches(scene, [["Paused", false, (isOn) => (scene.animationTimeScale = isOn ? 0 : 1)]]);
    let [score, last] = [0, 0];
    scene.onPointerObservable.add(() => {
        const { origin, direction } = scene.createPickingRay(scene.pointerX, scene.pointerY, null, camera);
        mine.launch(origin.add(direction.scale(2)), direction.scale(35), 2);
    }, PointerEventTypes.POINTERTAP | PointerEventTypes.POINTERDOUBLETAP);

    animate((seconds) => {
        const step = seconds - last;
        last = seconds;
        for (const each of turrets) {
            each.reload -= step;
            if (each.reload > 0) continue;
            each.reload = 1.3;
            each.aim.enabled = true;
            const aside = new Vector3(random() - 0.5, random() - 0.5, 0).scale(3);
            theirs.launch(each.muzzle.getAbsolutePosition(), each.gun.forward.scale(16).add(aside), 3);
        }
        for (const pool of [mine, theirs, sparks]) {
            for (const shot of pool.shots.filter(({ life }) => life > 0)) {
                const { mesh, velocity } = shot;
                const ray = new Ray(mesh.position, velocity.normalizeToNew(), velocity.length() * step);
                const { pickedPoint, pickedMesh } = (pool !== sparks && scene.pickWithRay(ray, isSolid)) || {};
                if (pool === sparks) velocity.y -= 12 * step;
                mesh.position.copyFrom(pickedPoint ?? mesh.position.add(velocity.scale(step)));
                shot.life = pickedPoint ? 0 : shot.life - step;
                // Its trail reaches the hit, and dies away.
                mesh.setEnabled(shot.life > 0);
                for (let count = 0; pickedPoint && count < 12; count++)
                    sparks.launch(pickedPoint, new Vector3(random() - 0.5, random(), random() - 0.7).scale(9), 0.7);
                const victim = pool === mine && turrets.find(({ gun, aim }) => gun === pickedMesh && aim.enabled);
                if (!victim) continue;
                victim.aim.enabled = false;
                victim.reload = 4;
                score++;
            }
        }
        readout.text = `Turrets hit: ${score}`;
    });
    return scene;
}
