import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unwrap } from "../../babylon/state.js";
import { Describe } from "../../settings/check.js";
import { ShapeCard } from "./card.js";
import { BLENDINGS, MaterialOf } from "./material.js";
import { PlayerOf } from "./player.js";
import { OpenSheet, type SpriteSheet } from "./sheet/sheet.js";
import type { SpriteSheetOptions, SpriteSource } from "./sheetOptions.js";
import { SpriteBehavior } from "./spriteBehavior.js";
import type { CreateSpriteOptions } from "./types.js";

/**
 * Makes a plane of the shape of the sheet's box, with its origin on the pivot, a material that the sheet's sprites
 * share, and a `SpriteBehavior`. It receives shadows.
 * @param scene default: the sheet's
 * @throws if an option is unknown or invalid; nothing is then made
 *
 * @example
 * const hero = CreateSprite("hero", { sheet, height: 1.8, clip: "idle" }, scene);
 */
export function CreateSprite(name: string, options: CreateSpriteOptions, scene?: Scene): Mesh {
    const refuse = (problem: string) => new Error(`Sprite on "${name}": ${problem}.`);
    const {
        height,
        texelsPerUnit,
        lit = true,
        blending = "cutout",
        ...settings
    } = (options as CreateSpriteOptions | undefined) ?? {};
    for (const [option, size] of Object.entries({ height, texelsPerUnit })) {
        if (size !== undefined && !(typeof size === "number" && size > 0 && size < Infinity))
            throw refuse(`${option} ${Describe(size)} is not allowed; use a finite number above 0`);
    }
    if (height !== undefined && texelsPerUnit !== undefined) throw refuse("height and texelsPerUnit each give its size; use one");
    if (typeof lit !== "boolean") throw refuse(`lit ${Describe(lit)} is not a boolean; use true or false`);
    if (!BLENDINGS.includes(blending))
        throw refuse(`blending ${Describe(blending)} is unknown; use one of ${BLENDINGS.map(Describe).join(", ")}`);
    const behavior = new SpriteBehavior(settings);
    const { sheet } = behavior;
    if (!sheet) throw refuse("it has no sheet; give one from LoadSpriteSheetAsync");
    if (sheet._resources.isDisposed) throw refuse("its sheet is disposed; load it again");
    const own = Unwrap(scene) ?? sheet._resources.scene;
    if (own.getEngine() !== sheet._resources.scene.getEngine())
        throw refuse("its sheet belongs to another engine; load it for this scene");

    const mesh = new Mesh(name, own);
    const { box } = sheet._content.layout;
    ShapeCard(mesh, box, texelsPerUnit ? 1 / texelsPerUnit : (height ?? 1) / box.height);
    mesh.material = MaterialOf(sheet, own, { lit, blending });
    mesh.receiveShadows = true;
    PlayerOf(behavior).dressedFor = sheet;
    mesh.addBehavior(behavior, true);
    return mesh;
}

/**
 * Reads an artist's sheet: the JSON of Aseprite, TexturePacker, Pixi or Phaser, Starling's XML, loose images, or a grid.
 * @param source a URL, a file, or a list of either: a data file with its images, or loose images
 * @throws an error that names the file and the cause
 *
 * @example
 * const sheet = await LoadSpriteSheetAsync("hero.json", scene, { pixelArt: true });
 */
export function LoadSpriteSheetAsync(
    source: SpriteSource | Iterable<SpriteSource>,
    scene: Scene,
    options: SpriteSheetOptions = {}
): Promise<SpriteSheet> {
    return OpenSheet(source, scene, options);
}
