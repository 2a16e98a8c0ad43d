import { MeshBuilder, TransformNode, Vector3, type Engine, type Mesh } from "@babylonjs/core";
import { TextLabelBehavior, type LabelPlacement } from "babylonjs-billboard-kit";
import { paint, stage } from "../props.js";

export function createScene(engine: Engine) {
    const { scene, animate } = stage(engine, "dusk", [4, 5, -10], [0, 1.9, 0], 60);
    function part(mesh: Mesh, colour: string, at: number[], turn = [0, 0, 0]) {
        return Object.assign(mesh, {
            material: paint(scene, colour),
            position: Vector3.FromArray(at),
            rotation: Vector3.FromArray(turn),
        });
    }
    const box = (name: string, width: number, height: number, depth: number) =>
        MeshBuilder.CreateBox(name, { width, height, depth }, scene);
    const drum = (name: string, diameter: number, height: number) =>
        MeshBuilder.CreateCylinder(name, { diameter, height }, scene);
    const [alongX, alongZ] = [
        [0, 0, Math.PI / 2],
        [Math.PI / 2, 0, 0],
    ];

    part(box("bed", 8, 0.6, 3), "#39425f", [0, 0.3, 0]);
    part(box("stand", 0.7, 1.8, 0.6), "#39425f", [2.2, 1.4, 0.1]);
    const boiler = part(drum("boiler", 1.6, 3), "#2f8f6b", [-2.2, 1.4, 0.6], alongX);
    const chimney = part(drum("chimney", 0.45, 2), "#262b3d", [-3.2, 3, 0.6]);
    const valve = part(MeshBuilder.CreateSphere("valve", { diameter: 0.6 }, scene), "#ffc857", [-1.6, 2.3, 0.6]);
    const cylinder = part(drum("cylinder", 0.8, 2), "#c9793b", [-1.6, 2.1, -0.8], alongX);
    const rod = part(box("rod", 2.6, 0.14, 0.1), "#dfe6f0", [0, 0, 0]);
    const piston = part(drum("piston", 0.2, 1.8), "#dfe6f0", [0, 2.1, -0.8], alongX);
    const wheel = Object.assign(new TransformNode("wheel", scene), { position: new Vector3(2.2, 2.1, -0.45) });
    part(
        MeshBuilder.CreateTorus("rim", { diameter: 2.5, thickness: 0.3, tessellation: 40 }, scene),
        "#e8443a",
        [0, 0, 0],
        alongZ
    ).parent = wheel;
    for (const turn of [0, 1, 2])
        part(box("spoke", 2.4, 0.16, 0.14), "#e8443a", [0, 0, 0], [0, 0, (turn * Math.PI) / 3]).parent = wheel;
    const pin = Object.assign(part(drum("crank pin", 0.3, 0.5), "#ffc857", [0.6, 0, -0.25], alongZ), { parent: wheel });

    /** @param depthOffset how far the part's surface is from its middle, which it would otherwise hide */
    function callout(node: TransformNode, text: string, placements: LabelPlacement[], depthOffset: number) {
        const label = new TextLabelBehavior({
            text,
            placements,
            depthOffset,
            gap: 64,
            leader: true,
            keepOnScreen: true,
            icon: "dot",
            iconSize: 9,
            background: "#0e1222e6",
            haloColor: "#0e1222",
            haloWidth: 1.5,
            inset: 7,
            maxWidth: 130,
            align: "left",
            occludedOpacity: 0.25,
        });
        node.addBehavior(label);
        return label;
    }
    const pressure = callout(boiler, "Boiler", ["bottomLeft", "bottom", "left", "topLeft"], 1.7);
    pressure.worldOffset = new Vector3(1.2, -0.2, 0);
    callout(chimney, "Chimney", ["topLeft", "top", "topRight"], 0.5);
    callout(valve, "Safety valve", ["topRight", "top", "topLeft"], 0.4);
    callout(cylinder, "Cylinder", ["bottomRight", "bottom", "bottomLeft"], 1.1);
    callout(pin, "Crank pin", ["bottomRight", "bottom", "right"], 0.4);
    const speed = callout(wheel, "Flywheel", ["topRight", "top", "right"], 0.4);

    animate((seconds) => {
        const angle = 1.2 * seconds + 2 * Math.sin(0.3 * seconds);
        const [pinX, pinY] = [0.6 * Math.cos(angle), 0.6 * Math.sin(angle)];
        const reach = Math.sqrt(2.6 ** 2 - pinY ** 2);
        wheel.rotation.z = angle;
        rod.position.set(2.2 + pinX - reach / 2, 2.1 + pinY / 2, -0.8);
        rod.rotation.z = Math.atan2(pinY, reach);
        piston.position.x = 2.2 + pinX - reach - 0.9;
        // Text may change in every frame, and a bar paints no text again.
        const turns = ((1.2 + 0.6 * Math.cos(0.3 * seconds)) * 30) / Math.PI;
        speed.set({ text: `Flywheel\n${turns.toFixed(1)} turns a minute`, bar: turns / 18 });
        const bars = 8 + 3 * Math.sin(0.5 * seconds);
        pressure.set({
            text: `Boiler\n${bars.toFixed(1)} bar of steam`,
            bar: bars / 12,
            barColor: bars > 10 ? "#e8443a" : "#4c4",
        });
    });
    return scene;
}
