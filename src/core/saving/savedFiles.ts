import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../babylon/state.js";

/**
 * Opens the files of one kind that saved scenes carry or name, each once for a scene. An entry may hold only a file's key, while the
 * data is in another entry that arrives with it.
 */
export class SavedFiles<File> {
    private readonly openings: SideTable<Scene, Map<string, Promise<File>>>;

    /** @param isStale whether a file that was opened can no longer be used, and must be opened again */
    constructor(
        kind: string,
        private readonly read: (data: unknown, scene: Scene) => Promise<File>,
        private readonly isStale: (file: File) => boolean = () => false
    ) {
        this.openings = new SideTable(kind);
    }

    /** @param data undefined if this entry lacks it */
    async open(key: string, data: unknown, scene: Scene): Promise<File> {
        const openings = this.openings.get(scene) ?? this.openings.set(scene, new Map<string, Promise<File>>());
        if (data !== undefined && !openings.has(key)) {
            const started = this.read(data, scene);
            openings.set(key, started);
            // Another entry may bring a sound copy.
            started.catch(() => openings.delete(key));
        }
        if (!openings.has(key)) await new Promise((resolve) => setTimeout(resolve));

        const opening = openings.get(key);
        if (!opening) throw new Error("its data is missing or damaged; load the node that was saved with it too.");
        const file = await opening;
        if (!this.isStale(file) || scene.isDisposed) return file;
        if (openings.get(key) === opening) openings.delete(key);
        return this.open(key, data, scene);
    }
}
