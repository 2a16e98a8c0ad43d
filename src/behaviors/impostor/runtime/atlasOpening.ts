import type { Scene } from "@babylonjs/core/scene.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { OpenSavedAtlas } from "../atlas/savedAtlases.js";

/** The reading of the atlas that a behaviour was saved with. */
export class AtlasOpening {
    /** Null once it has ended. */
    done: Promise<void> | null;
    error: Error | null = null;
    isWanted = true;

    constructor(
        readonly saved: unknown,
        scene: Scene,
        private readonly owner: { useSavedAtlas(atlas: ImpostorAtlas): void; warn(text: string): void }
    ) {
        this.done = this.open(scene);
    }

    private async open(scene: Scene): Promise<void> {
        try {
            const atlas = await OpenSavedAtlas(this.saved, scene);
            if (this.isWanted) this.owner.useSavedAtlas(atlas);
        } catch (cause) {
            this.error = new Error(`the saved atlas is kept but not used, because ${(cause as Error).message}`, { cause });
            this.owner.warn(this.error.message);
        }
        this.done = null;
    }
}
