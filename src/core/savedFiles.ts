import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable, WeakValues } from "../babylon/state.js";
import { Lazy } from "./lazy.js";
import { MISSING_DATA } from "./saving/advice.js";

/** One file that saved behaviours carry or name. */
class SavedFile<File> extends Lazy<File> {
    /** What to read, until it has been read. */
    data: unknown;
}

/**
 * Opens the files of one kind that saved scenes carry or name, each once for a scene. A file is remembered only for as long as
 * something else keeps it: a behaviour that has it or waits for it, or the app.
 */
export class SavedFiles<File extends object> {
    private readonly known: SideTable<Scene, WeakValues<SavedFile<File>>>;
    /** Keeps each record for as long as its file. */
    private readonly records = new WeakMap<File, SavedFile<File>>();

    /**
     * @param explain gives the sentence that tells a user of a failure
     * @param isStale whether a file that was opened can no longer be used, and must be opened again
     */
    constructor(
        kind: string,
        private readonly read: (data: unknown, scene: Scene) => Promise<File>,
        private readonly explain: (cause: Error) => string,
        private readonly isStale: (file: File) => boolean = () => false
    ) {
        this.known = new SideTable(`${kind}ByKey`);
    }

    /** @param data undefined if this entry lacks it */
    at(key: string, data: unknown, scene: Scene): Lazy<File> {
        const isOver = ({ value }: SavedFile<File>) => value !== undefined && this.isStale(value);
        const known = this.known.get(scene) ?? this.known.set(scene, new WeakValues(isOver));
        let record = known.get(key);
        if (!record) {
            record = this.create(scene);
            known.set(key, record);
        }
        // After a failure, this entry may bring a sound copy.
        if (!record.value && data !== undefined) record.data = data;
        return record;
    }

    private create(scene: Scene): SavedFile<File> {
        const record: SavedFile<File> = new SavedFile(async () => {
            // Another entry that arrives with the first may have the data.
            await Promise.resolve();
            if (record.data === undefined) throw new Error(MISSING_DATA);
            const file = await this.read(record.data, scene);
            record.data = undefined;
            this.records.set(file, record);
            return file;
        }, this.explain);
        return record;
    }
}
