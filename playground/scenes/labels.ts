import { MeshBuilder, TransformNode, Vector2, Vector3, type Engine, type Mesh } from "@babylonjs/core";
import { GetLabelLayout, LabelBehavior, TextLabelBehavior, type TextLabelOptions } from "babylonjs-billboard-kit";
import { paint, picture, seededRandom, stage, switches } from "../props.js";

const NAMES = "Alder Birch Cedar Elm Fern Hazel Iris Juniper Linden Maple Oak Rowan".split(" ");
const SHOPS = "Café Bakery Books Cycles Tailor".split(" ");

export function createScene(engine: Engine) {
    const { scene, animate } = stage(engine, "day", [30, 30, -48], [0, 0, 0], 220);
    const random = seededRandom(7);
    const streets = MeshBuilder.CreateGround("streets", { width: 72, height: 72 }, scene);
    streets.position.y = 0.05;
    streets.material = paint(scene, "#6e7890");

    // A waypoint of your own meshes waits at the edge of the view, and its arrow points the way.
    const goal = MeshBuilder.CreatePlane("waypoint", {}, scene);
    goal.material = picture(scene, "waypoint", [96, 96], "blend", (pen) => {
        Object.assign(pen, { fillStyle: "#128a5a" }).fill(new Path2D("M2 48a46 46 0 1 0 92 0a46 46 0 1 0-92 0"));
        Object.assign(pen, { fillStyle: "#fff" }).fill(new Path2D("M80 48L46 20v18H20v20h26v18z"));
    });
    goal.material.fogEnabled = false;
    goal.position.set(90, 0, 40);
    const screenOffset = new Vector2(0, 46);
    const waypoint = new LabelBehavior({ priority: Infinity, keepOnScreen: true, pixelsPerUnit: 40, screenOffset });
    goal.addBehavior(waypoint);
    animate(() => (waypoint.roll = waypoint.edgeAngle ?? -Math.PI / 2));

    const labels: TextLabelBehavior[] = [];
    function addLabel(text: string, parent: Mesh, position: Vector3, options: TextLabelOptions) {
        const place = Object.assign(new TransformNode(text, scene), { parent, position });
        const look = { font: "600 12px system-ui, sans-serif", haloWidth: 0, inset: 3, cornerRadius: 6 };
        const label = new TextLabelBehavior({ text, occludedOpacity: 0, ...look, ...options });
        place.addBehavior(label);
        label.onPointerObservable.add(({ type }) => type === "click" && goal.position.copyFrom(place.absolutePosition));
        labels.push(label);
    }

    // Every block has its name on the roof, and shops at its foot, which walls hide.
    const walls = ["#f4efe6", "#dfe6f0", "#ecd9c6"].map((colour) => paint(scene, colour));
    const tower = { background: "#e8443a", priority: 2, font: "600 15px system-ui, sans-serif", placements: ["top"] } as const;
    const house = { background: "#2563d9", priority: 1, placements: ["top", "right", "left"] } as const;
    for (let index = 0; index < 81; index++) {
        if (index === 40) continue;
        const height = 1.5 + random() ** 3 * 11;
        const block = MeshBuilder.CreateBox(`block ${index}`, { size: 4.6, height }, scene);
        block.position.set(((index % 9) - 4) * 8, height / 2, (Math.floor(index / 9) - 4) * 8);
        block.material = walls[index % 3];
        const [name, roof] = [NAMES[index % NAMES.length], new Vector3(0, height / 2, 0)];
        if (height > 7) addLabel(`${name} Tower`, block, roof, tower);
        else addLabel(`${name} House`, block, roof, house);
        for (let side = 0; side < (index % 4 === 0 ? 2 : 3); side++) {
            const angle = ((index + side) * Math.PI) / 2;
            const door = new Vector3(Math.sin(angle) * 2.3, 0.8 - height / 2, Math.cos(angle) * 2.3);
            addLabel(SHOPS[Math.floor(random() * SHOPS.length)], block, door, { background: "#2a3350", inset: 2 });
        }
    }

    // Hotspots on a turning model grow faint while they are on its far side.
    const model = MeshBuilder.CreatePolyhedron("model", { type: 3, size: 4.5 }, scene);
    model.position.y = 14;
    model.material = paint(scene, "#ffc857");
    for (const [index, letter] of [..."ABCD"].entries()) {
        const spot = new Vector3(Math.sin((index * Math.PI) / 2), 0, Math.cos((index * Math.PI) / 2)).scale(4.6);
        addLabel(letter, model, spot, { background: "#8b3fd9", inset: 6, priority: 3, occludedOpacity: 0.2 });
    }
    animate((seconds) => (model.rotation.y = seconds * 0.5));

    const whenOccluded = labels.map((label) => label.occludedOpacity);
    const readout = switches(scene, [
        ["Declutter", true, (isOn) => labels.forEach((label) => (label.group = isOn ? "" : null))],
        ["Occlusion", true, (isOn) => labels.forEach((label, index) => (label.occludedOpacity = isOn ? whenOccluded[index] : 1))],
    ]);
    GetLabelLayout(scene).keepClear.push({ x: 12, y: 12, width: 190, height: 82 });
    animate(() => (readout.text = `${labels.filter((label) => label.isShown).length} of ${labels.length} shown`));
    return scene;
}
