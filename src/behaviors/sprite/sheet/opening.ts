import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../../babylon/state.js";
import { ReadObject } from "../reading/values.js";
import type { SpriteSource } from "../sheetOptions.js";
import { ReadSavedRequest } from "./saved.js";
import { LoadSpriteSheetAsync, type SpriteSheet } from "./sheet.js";

/** The sheets that came into a scene with its files. */
const known = new SideTable<Scene, Map<string, Promise<SpriteSheet>>>("savedSheets");

/** The sheet of a saved entry. Its data may be in another entry that arrives with it. */
export async function OpenSavedSheet(given: unknown, scene: Scene): Promise<SpriteSheet> {
    const saved = ReadObject(given, "the saved sheet");
    const isEmbedded = typeof saved.id === "string";
    const key = JSON.stringify(isEmbedded ? saved.id : saved);
    const data = isEmbedded ? saved.data : saved;
    const sheets = known.get(scene) ?? known.set(scene, new Map<string, Promise<SpriteSheet>>());
    if (data !== undefined && !sheets.has(key)) {
        sheets.set(key, Load(data, scene));
        // Another file may bring a sound copy.
        sheets.get(key)?.catch(() => sheets.delete(key));
    }
    if (!sheets.has(key)) await new Promise((resolve) => setTimeout(resolve));
    const opening = sheets.get(key);
    const sheet = await opening;
    if (!sheet) throw new Error("its data is missing or damaged; load the node that was saved with it too.");
    if (!sheet._isDisposed || scene.isDisposed) return sheet;
    if (sheets.get(key) === opening) sheets.delete(key);
    return OpenSavedSheet(given, scene);
}

async function Load(data: unknown, scene: Scene): Promise<SpriteSheet> {
    const [source, options] = ReadSavedRequest(data);
    return LoadSpriteSheetAsync(source as SpriteSource, scene, options);
}
