import { RecognizeAcrossCopies } from "../../../babylon/state.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { IndexOfClip } from "../settings.js";
import { OpenSavedSheet } from "../sheet/opening.js";
import type { SpriteSheet } from "../sheet/sheet.js";
import { RestoreSlots } from "../sheet/slots.js";
import type { SpriteSettings } from "../types.js";
import { SourceOf } from "./sprite.js";

/** Loads the sheet that a sprite was saved with. `scene.whenReadyAsync` waits for it. */
export class SheetOpening implements Feature {
    static {
        RecognizeAcrossCopies(this, "SheetOpening");
    }

    error: Error | null = null;
    private isWanted = true;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        const { scene } = billboard.runtime;
        const check = { isReady: () => false };
        scene.addIsReadyCheck(check);
        void this.open().finally(() => scene.removeIsReadyCheck(check));
    }

    dispose(): void {
        this.isWanted = false;
    }

    private async open(): Promise<void> {
        const { store, runtime } = this.billboard;
        try {
            const sheet = await OpenSavedSheet(store.carried?.sheet, runtime.scene);
            if (this.isWanted) this.use(sheet);
        } catch (error) {
            this.error = error as Error;
            if (this.isWanted) store.warnOnce("sheet", `the saved sheet is kept but not used. ${this.error.message}`);
        }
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
