import { MeshBuilder, type Engine } from "@babylonjs/core";
import { CreateSprite, GetBehavior, LoadSpriteSheetAsync, SpriteBehavior, type SpriteSheet } from "babylonjs-billboard-kit";
import { person } from "../pixelArt.js";
import { choices, paint, stage } from "../props.js";

const MOST_LISTED = 300;
const HEIGHT = 2.2;

/** @param files those of a sheet, or their addresses */
export async function createScene(engine: Engine, files?: File[] | string[]) {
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
    const mesh = Object.assign(CreateSprite("sprite", { sheet, height: HEIGHT, loop: true }, scene), { parent: table });
    // In the Inspector, someone may give the sprite another sheet, or remove it.
    const spriteNow = () => GetBehavior(mesh, SpriteBehavior);
    const { setNames, mark, readout } = choices(scene, (clip) => spriteNow()?.set({ clip }));

    let listed: SpriteSheet | null = null;
    function follow(sprite: SpriteBehavior | null) {
        listed = sprite?.sheet ?? null;
        const names = [...new Set([...(listed?.clipNames ?? []), ...(listed?.frameNames ?? [])])];
        setNames(names.slice(0, MOST_LISTED));
        if (!sprite || !listed) return;
        sprite.clip = names[0];
        // The card keeps the size of a pixel, so a sheet with larger frames would outgrow the view.
        const { minimum, maximum } = mesh.getBoundingInfo();
        const scale = HEIGHT / Math.max(maximum.y - minimum.y, (maximum.x - minimum.x) / 2);
        mesh.scaling.setAll(scale);
        mesh.position.y = 0.1 - scale * minimum.y;
    }
    follow(spriteNow());

    animate((seconds) => {
        table.rotation.y = Math.PI + 0.7 * seconds;
        const sprite = spriteNow();
        if ((sprite?.sheet ?? null) !== listed) follow(sprite);
        mark(sprite?.clip ?? null);
        readout.text = sprite && listed ? `${sprite.frame}${sprite.isMirrored ? ", mirrored" : ""}` : "No sheet";
    });
    return scene;
}
