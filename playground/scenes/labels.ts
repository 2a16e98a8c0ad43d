import { MeshBuilder, Vector2, type Engine, type Mesh } from "@babylonjs/core";
import { AdvancedDynamicTexture, Button } from "@babylonjs/gui";
import { BillboardBehavior, type BillboardOptions } from "babylonjs-billboard-kit";
import { paint, pin, seededRandom, stage, standee } from "../props.js";

// Flat on the screen, a fixed size in pixels, and never hidden by the city.
const marker: BillboardOptions = {
    facing: "viewPlane",
    rollWithCamera: true,
    sizing: "pixels",
    pixelsPerUnit: 30,
    overlay: true,
};

export function createScene(engine: Engine) {
    const { scene, animate } = stage(engine, "day", [24, 27, -36], [0, 0, 0], 200);
    const random = seededRandom(7);

    const streets = MeshBuilder.CreateGround("streets", { width: 45, height: 45 }, scene);
    streets.position.y = 0.05;
    streets.material = paint(scene, "#6e7890");
    const walls = ["#f4efe6", "#dfe6f0", "#ecd9c6"].map((colour) => paint(scene, colour));
    for (let index = 0; index < 36; index++) {
        const height = 1.5 + random() ** 2 * 8;
        const block = MeshBuilder.CreateBox(`block ${index}`, { size: 4.2, height }, scene);
        block.position.set(((index % 6) - 2.5) * 7, height / 2, (Math.floor(index / 6) - 2.5) * 7);
        block.material = walls[index % 3];
        if (index % 8 !== 1) continue;
        const place = standee("pin", 1, 4 / 3, pin(scene, "#e8443a"));
        place.addBehavior(new BillboardBehavior(marker));
        place.parent = block;
        place.position.y = height / 2;
    }

    function nameTag(text: string, colour: string, owner: Mesh) {
        const tag = MeshBuilder.CreatePlane(`${text} tag`, { width: 3.2, height: 0.8 }, scene);
        const label = Object.assign(Button.CreateSimpleButton(text, text), {
            background: colour,
            color: "white",
            fontSize: 36,
            cornerRadius: 32,
            thickness: 4,
        });
        AdvancedDynamicTexture.CreateForMesh(tag, 256, 64, false).addControl(label);
        tag.parent = owner;
        tag.addBehavior(
            new BillboardBehavior({ ...marker, screenOffset: new Vector2(0, 28), maxDistance: 110, fadeDistance: 30 })
        );
    }

    Object.entries({ "Taxi 12": "#c98a00", "Bus 4": "#2563d9", Courier: "#8b3fd9", Ambulance: "#128a5a" }).forEach(
        ([name, colour], index) => {
            const car = MeshBuilder.CreateBox(name, { size: 1.4, height: 1 }, scene);
            car.material = paint(scene, colour);
            nameTag(name, colour, car);
            animate((seconds) => {
                const [along, street] = [Math.sin(seconds * 0.25 + index * 1.9) * 20, (index - 2) * 7];
                car.position.set(index % 2 ? along : street, 0.55, index % 2 ? street : along);
            });
        }
    );
    return scene;
}
