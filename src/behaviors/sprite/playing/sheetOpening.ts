import type { Scene } from "@babylonjs/core/scene.js";
import { SourceOf } from "../../../babylon/nodes.js";
import type { Lazy } from "../../../core/lazy.js";
import type { Loader, Loads } from "../../../core/loads.js";
import { SavedFiles } from "../../../core/savedFiles.js";
import { UNKNOWN_FOLDER } from "../../../core/saving/advice.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { IsEmbeddedFile } from "../../../settings/check.js";
import { PlayerOf } from "../player.js";
import { IndexOfClip } from "../settings.js";
import { ReadSavedRequest } from "../sheet/saved.js";
import { OpenSheet, type SpriteSheet } from "../sheet/sheet.js";
import { RestoreSlots } from "../sheet/slots.js";
import type { SpriteSource } from "../sheetOptions.js";
import type { SpriteSettings } from "../types.js";

/** The topic under which a sprite waits for the sheet that it was saved with. */
export const SAVED_SHEET = "sheet";

interface SavedSheet {
    request: unknown;
    rootUrl: string;
}

const savedSheets = new SavedFiles(
    "savedSheets",
    async (data, scene) => {
        const { request, rootUrl } = data as SavedSheet;
        const [source, options] = ReadSavedRequest(request);
        return OpenSheet(source as SpriteSource, scene, options, rootUrl);
    },
    ({ message }) => `the saved sheet is kept but not used. ${message}`,
    (sheet) => sheet._resources.isDisposed
);

/** A saved sheet is its addresses, or else its files under an id. */
export function SavedSheetAt(saved: unknown, rootUrl: string, scene: Scene): Lazy<SpriteSheet> {
    if (!IsEmbeddedFile(saved)) return savedSheets.at(JSON.stringify([rootUrl, saved]), { request: saved, rootUrl }, scene);
    return savedSheets.at(saved.id, saved.data === undefined ? undefined : { request: saved.data, rootUrl }, scene);
}

/** Opens the sheet that a sprite was saved with, and gives it to the sprite. */
export class SheetOpening implements Feature {
    private readonly loads: Loads;
    private readonly sheet: Lazy<SpriteSheet>;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        const { store, runtime, owner } = billboard;
        this.loads = (owner as object as Loader)._loads;
        this.sheet = SavedSheetAt(store.carried?.sheet, store.rootUrl ?? "", runtime.scene);
    }

    configure(): void {
        const { store, runtime } = this.billboard;
        const mayLieBeside = store.rootUrl === null && !IsEmbeddedFile(store.carried?.sheet);
        const lead = (text: string) => store.message(mayLieBeside ? `${text} ${UNKNOWN_FOLDER}` : text);
        const use = (sheet?: SpriteSheet) => sheet && this.use(sheet);
        use(this.loads.need(SAVED_SHEET, this.sheet, runtime.scene, use, lead));
    }

    dispose(): void {
        this.loads.cancel(SAVED_SHEET);
    }

    private use(sheet: SpriteSheet): void {
        const { store, node, runtime, owner } = this.billboard;
        let { clip } = store.values;
        try {
            IndexOfClip(sheet, clip);
        } catch (error) {
            store.warnOnce("clip", `${(error as Error).message} It plays the first.`);
            clip = null;
        }
        sheet._resources.useIn(runtime.scene);
        RestoreSlots(SourceOf(node)?.material ?? null, sheet);
        PlayerOf(owner).savedSheet = undefined;
        store.setUnasked({ sheet, clip });
    }
}
