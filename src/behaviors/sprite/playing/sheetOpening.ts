import type { Scene } from "@babylonjs/core/scene.js";
import { Lazy } from "../../../core/lazy.js";
import type { Loader, Loads } from "../../../core/loads.js";
import { SavedFiles } from "../../../core/saving/savedFiles.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { ReadObject } from "../reading/values.js";
import { IndexOfClip } from "../settings.js";
import { ReadSavedRequest } from "../sheet/saved.js";
import { OpenSheet, type SpriteSheet } from "../sheet/sheet.js";
import { RestoreSlots } from "../sheet/slots.js";
import type { SpriteSource } from "../sheetOptions.js";
import type { SpriteSettings } from "../types.js";
import { SourceOf } from "./sprite.js";

/** The topic under which a sprite waits for the sheet that it was saved with. */
export const SAVED_SHEET = "sheet";

const savedSheets = new SavedFiles(
    "savedSheets",
    async (data, scene) => {
        const [source, options] = ReadSavedRequest(data);
        return OpenSheet(source as SpriteSource, scene, options);
    },
    (sheet) => sheet._isDisposed
);

/** A saved sheet is its addresses, or else its files under an id. */
async function OpenSavedSheet(given: unknown, scene: Scene): Promise<SpriteSheet> {
    const saved = ReadObject(given, "the saved sheet");
    const isEmbedded = typeof saved.id === "string";
    return savedSheets.open(JSON.stringify(isEmbedded ? saved.id : saved), isEmbedded ? saved.data : saved, scene);
}

/** Opens the sheet that a sprite was saved with, and gives it to the sprite. */
export class SheetOpening implements Feature {
    private readonly loads: Loads;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        const { store, runtime, owner } = billboard;
        const explain = ({ message }: Error) => store.message(`the saved sheet is kept but not used. ${message}`);
        const lazy = new Lazy(() => OpenSavedSheet(store.carried?.sheet, runtime.scene), explain);
        this.loads = (owner as object as Loader)._loads;
        this.loads.need(SAVED_SHEET, lazy, runtime.scene, (sheet) => sheet && this.use(sheet));
    }

    dispose(): void {
        this.loads.cancel(SAVED_SHEET);
    }

    private use(sheet: SpriteSheet): void {
        const { store, node } = this.billboard;
        let { clip } = store.values;
        try {
            IndexOfClip(sheet, clip);
        } catch (error) {
            store.warnOnce("clip", `${(error as Error).message} It plays the first.`);
            clip = null;
        }
        RestoreSlots(SourceOf(node)?.material ?? null, sheet);
        store.set({ sheet, clip });
    }
}
