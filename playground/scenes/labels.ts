import { MeshBuilder, Vector2, Vector3, type Engine, type Mesh } from "@babylonjs/core";
import { LabelBehavior, type LabelOptions } from "babylonjs-billboard-kit";
import { paint, picture, seededRandom, stage, switches, tag } from "../props.js";

const NAMES = "Alder Birch Cedar Elm Fern Hazel Iris Juniper Linden Maple Oak Rowan".split(" ");
const SHOPS = "Café Bakery Books Cycles Tailor".split(" ");

export function createScene(engine: Engine) {
    const { scene, animate } = stage(engine, "day", [30, 30, -48], [0, 0, 0], 220);
    const random = seededRandom(7);
    const streets = MeshBuilder.CreateGround("streets", { width: 72, height: 72 }, scene);
    streets.position.y = 0.05;
    streets.material = paint(scene, "#6e7890");

    const labels: LabelBehavior[] = [];
    const tags = new Map<string, Mesh>();
    function addLabel(text: string, colour: string, parent: Mesh, at: Vector3, options: LabelOptions) {
        if (!tags.has(text)) tags.set(text, Object.assign(tag(scene, text, colour), { isVisible: false }));
        const mesh = Object.assign((tags.get(text) as Mesh).createInstance(text), { parent, position: at });
        const label = new LabelBehavior({ pixelsPerUnit: 18, occludedOpacity: 0, ...options });
        mesh.addBehavior(label);
        labels.push(label);
    }

    // A tall block has its name on the roof, and every block has shops at its foot, which walls hide.
    const walls = ["#f4efe6", "#dfe6f0", "#ecd9c6"].map((colour) => paint(scene, colour));
    for (let index = 0; index < 81; index++) {
        if (index === 40) continue;
        const height = 1.5 + random() ** 3 * 11;
        const block = MeshBuilder.CreateBox(`block ${index}`, { size: 4.6, height }, scene);
        block.position.set(((index % 9) - 4) * 8, height / 2, (Math.floor(index / 9) - 4) * 8);
        block.material = walls[index % 3];
        const [name, roof] = [NAMES[index % NAMES.length], new Vector3(0, height / 2, 0)];
        if (height > 7)
            addLabel(`${name} Tower`, "#e8443a", block, roof, { priority: 2, pixelsPerUnit: 24, placements: ["top"] });
        else addLabel(`${name} House`, "#2563d9", block, roof, { priority: 1, placements: ["top", "right", "left"] });
        for (let side = 0; side < (index % 4 === 0 ? 2 : 3); side++) {
            const angle = ((index + side) * Math.PI) / 2;
            const door = new Vector3(Math.sin(angle) * 2.3, 0.8 - height / 2, Math.cos(angle) * 2.3);
            addLabel(SHOPS[Math.floor(random() * SHOPS.length)], "#2a3350", block, door, { pixelsPerUnit: 15 });
        }
    }

    // Hotspots on a turning model grow faint while they are on its far side.
    const globe = MeshBuilder.CreatePolyhedron("globe", { type: 3, size: 4.5 }, scene);
    globe.position.y = 14;
    globe.material = paint(scene, "#ffc857");
    for (const [index, letter] of [..."ABCD"].entries()) {
        const spot = new Vector3(Math.sin((index * Math.PI) / 2), 0, Math.cos((index * Math.PI) / 2)).scale(4.6);
        addLabel(letter, "#8b3fd9", globe, spot, { priority: 3, pixelsPerUnit: 24, occludedOpacity: 0.2 });
    }
    animate((seconds) => (globe.rotation.y = seconds * 0.5));

    // A waypoint waits at the edge of the view, and its arrow points the way.
    const goal = MeshBuilder.CreatePlane("waypoint", {}, scene);
    goal.material = picture(scene, "waypoint", [96, 96], "blend", (pen) => {
        Object.assign(pen, { fillStyle: "#128a5a" }).fill(new Path2D("M2 48a46 46 0 1 0 92 0a46 46 0 1 0-92 0"));
        Object.assign(pen, { fillStyle: "#fff" }).fill(new Path2D("M80 48L46 20v18H20v20h26v18z"));
    });
    goal.material.fogEnabled = false;
    goal.position.set(90, 0, 40);
    const waypoint = new LabelBehavior({
        priority: Infinity,
        keepOnScreen: true,
        pixelsPerUnit: 40,
        screenOffset: new Vector2(0, 32),
    });
    goal.addBehavior(waypoint);
    animate(() => (waypoint.roll = waypoint.edgeAngle ?? -Math.PI / 2));
    scene.onPointerPick = (_, { pickedMesh }) => {
        if (pickedMesh?.getBehaviorByName("Label")) goal.position.copyFrom(pickedMesh.getAbsolutePosition());
    };

    const whenOccluded = labels.map((label) => label.occludedOpacity);
    const readout = switches(scene, [
        ["Declutter", true, (isOn) => labels.forEach((label) => (label.group = isOn ? "" : null))],
        ["Occlusion", true, (isOn) => labels.forEach((label, index) => (label.occludedOpacity = isOn ? whenOccluded[index] : 1))],
    ]);
    animate(() => (readout.text = `${labels.filter((label) => label.isShown).length} of ${labels.length} shown`));
    return scene;
}
