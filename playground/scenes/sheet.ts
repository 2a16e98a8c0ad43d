import { MeshBuilder, type Engine } from "@babylonjs/core";
import { CreateSprite, LoadSpriteSheetAsync, type SpriteBehavior } from "babylonjs-billboard-kit";
import { person } from "../pixelArt.js";
import { choices, paint, stage } from "../props.js";

const MOST_LISTED = 300;

/** @param files those that were dropped on the page */
export async function createScene(engine: Engine, files?: File[]) {
    const { scene, animate } = stage(engine, "dusk", [0, 2.4, -6.5], [0, 1.1, 0]);
    const sheet = await LoadSpriteSheetAsync(files ?? (await person("#d2322d", "#6b3b1e")), scene, { pixelArt: true }).catch(
        (error) => {
            scene.dispose();
            throw error;
        }
    );
    scene.lights[0].intensity = 1.15;

    const table = MeshBuilder.CreateCylinder("turntable", { diameter: 2.6, height: 0.2, tessellation: 48 }, scene);
    table.material = paint(scene, "#39425f");
    const pointer = MeshBuilder.CreateBox("heading", { width: 0.12, height: 0.02, depth: 0.9 }, scene);
    Object.assign(pointer, { parent: table, material: paint(scene, "#ffc857") }).position.set(0, 0.1, 0.8);

    // The table turns the character, and the card goes on facing you.
    const mesh = Object.assign(CreateSprite("sprite", { sheet, height: 2.2, loop: true }, scene), { parent: table });
    mesh.position.y = 0.1 - mesh.getBoundingInfo().minimum.y;
    const sprite = mesh.getBehaviorByName("Sprite") as SpriteBehavior;
    const names = [...new Set([...sheet.clipNames, ...sheet.frameNames])].slice(0, MOST_LISTED);
    const readout = choices(scene, names, (name) => (sprite.clip = name));
    animate((seconds) => {
        table.rotation.y = Math.PI + 0.7 * seconds;
        readout.text = [`${sprite.frame}${sprite.isMirrored ? ", mirrored" : ""}`, ...sheet.notes.slice(0, 3)].join("\n");
    });
    return scene;
}
