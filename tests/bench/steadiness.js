// Counts what the eye catches among labels that move: blinks, jumps, and labels that arrive only to be hidden. Run by index.js.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
const against = process.env.BENCH_AGAINST && JSON.parse(process.env.BENCH_AGAINST);
const builds = [["kit", await import("babylonjs-billboard-kit")]];
if (against) builds.push([against.revision, await import(against.url)]);
const [RATE, SECONDS, WIDTH, HEIGHT] = [60, 12, 1280, 720];

/** @param place gives a label's position. @param move sets the scene up for a time */
function watch({ LabelBehavior }, { count, options, place, move, isGlobe }) {
    let seed = 1;
    const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
    const engine = new NullEngine({ renderWidth: WIDTH, renderHeight: HEIGHT });
    engine.getDeltaTime = () => 1000 / RATE;
    const scene = new Scene(engine);
    const camera = new FreeCamera("camera", new Vector3(0, 0, -3), scene);
    const parent = new TransformNode("parent", scene);
    const knowsNormals = "normal" in LabelBehavior.prototype;
    const labels = Array.from({ length: count }, () => {
        const mesh = CreatePlane("name", { width: 0.4 + 0.5 * random(), height: 0.18 }, scene);
        Object.assign(mesh, { parent, position: place(random) });
        const facing = isGlobe && knowsNormals ? { normal: mesh.position, occludedOpacity: 0 } : {};
        const behavior = new LabelBehavior({ priority: random(), ...options, ...facing });
        mesh.addBehavior(behavior);
        return { mesh, behavior, changedAt: -Infinity };
    });

    const totals = { shown: 0, changes: 0, blinks: 0, jumps: 0, arrivals: 0, hiddenSoon: 0 };
    for (let frame = -RATE; frame < SECONDS * RATE; frame++) {
        const seconds = frame / RATE;
        move(parent, seconds);
        if (isGlobe && !knowsNormals) {
            for (const { mesh } of labels) {
                const point = Vector3.TransformCoordinates(mesh.position, parent.computeWorldMatrix(true));
                mesh.setEnabled(point.dot(camera.position.subtract(point)) > 0);
            }
        }
        scene.render();
        const add = (name, isSo = true) => (totals[name] += Number(isSo && frame >= 0));
        for (const label of labels) {
            const { isShown, opacity, screenRect: rect } = label.behavior;
            add("shown", isShown);
            if (label.rect && isShown !== label.isShown) {
                add("changes");
                add("blinks", seconds - label.changedAt < 1);
                add("hiddenSoon", label.hasArrived === true && seconds - label.changedAt <= 0.25);
                label.hasArrived = isShown && rect.x > WIDTH - 8;
                add("arrivals", label.hasArrived);
                label.changedAt = seconds;
            }
            const isSeen = Math.min(opacity, label.opacity) > 0.3;
            add("jumps", isSeen && Math.hypot(rect.x - label.rect.x, rect.y - label.rect.y) > 8);
            Object.assign(label, { isShown, opacity, rect });
        }
    }
    engine.dispose();
    return totals;
}

const onSphere = (random) => {
    const [height, turn] = [2 * random() - 1, 2 * Math.PI * random()];
    return new Vector3(Math.sqrt(1 - height ** 2) * Math.cos(turn), height, Math.sqrt(1 - height ** 2) * Math.sin(turn));
};
const globe = {
    count: 600,
    isGlobe: true,
    place: onSphere,
    move: (node, seconds) => (node.rotation.y = (seconds * Math.PI) / 18),
};
printTable(
    `600 names on a globe that turns at 10° a second, ${WIDTH}×${HEIGHT}, each second`,
    [["center"], ["right", "left", "top", "bottom"]].flatMap((placements) =>
        builds.map(([build, kit]) => {
            const { shown, changes, blinks, jumps } = watch(kit, { ...globe, options: { placements } });
            const [changed, blinked, jumped] = [changes, blinks, jumps].map((total) => (total / SECONDS).toFixed(1));
            return { places: placements.length, build, shown: Math.round(shown / SECONDS / RATE), changed, blinked, jumped };
        })
    )
);

const pan = {
    count: 1200,
    place: (random) => new Vector3(11 * random() - 2.5, 2.4 * random() - 1.2, 0),
    move: (node, seconds) => (node.position.x = -0.4 * (seconds + 1)),
};
printTable(
    "A steady pan over a still crowd",
    builds.map(([build, kit]) => {
        const { arrivals, hiddenSoon } = watch(kit, pan);
        return { build, arrivals, "hidden within 0.25 s": hiddenSoon };
    })
);
