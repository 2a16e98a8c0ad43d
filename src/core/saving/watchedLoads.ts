import { Material } from "@babylonjs/core/Materials/material.js";
import { FolderOf, SavedIdOf, type SceneFileLoad } from "../../babylon/sceneFiles.js";
import { IsPlainObject } from "../../settings/check.js";
import type { FileContext } from "../../settings/setting.js";
import { IsEntry } from "./entry.js";
import { GroupByName } from "./materialFinder.js";
import { ClassFor } from "./reading.js";
import type { SavedNode } from "./save.js";
import type { BehaviorClass } from "./savedBehavior.js";
import { EntriesIn, NoteSource, SourceFile } from "./sourceFile.js";

interface SceneFile {
    meshes?: SavedNode[];
    transformNodes?: SavedNode[];
    /** In their saved form, which has the `name`, `id` and `uniqueId` of a material. */
    materials?: Material[];
}

/** Notes for the entries of a `.babylon` file what they will need of it: its folder, its embedded files and its materials. */
export function NoteLoad(load: SceneFileLoad, classes: readonly BehaviorClass[]): void {
    const { text, scene, rootUrl } = load;
    const entries = EntriesIn(load.nodes);
    if (entries.length === 0) return;
    if (text === undefined) return NoteSource(entries, new SourceFile(FolderOf(rootUrl), load.materials, entries));

    // `ImportMeshAsync` has loaded only some of the nodes, and only the materials of meshes.
    const file = JSON.parse(text) as SceneFile;
    const saved = file.materials ?? [];
    const wanted = MaterialsWantedBy(entries, saved, classes);
    const loaded = new Map(load.materials.map((material) => [SavedIdOf(material), material]));
    // The others only keep their places among their namesakes.
    const materials = saved.map(
        (each) => (wanted.has(each) && (loaded.get(each.uniqueId) ?? Material.Parse(each, scene, rootUrl))) || each
    );
    const meshes = (file.meshes ?? []).flatMap((mesh) => [mesh, ...(mesh.instances ?? [])]);
    NoteSource(entries, new SourceFile(FolderOf(rootUrl), materials, EntriesIn([...meshes, ...(file.transformNodes ?? [])])));
}

function MaterialsWantedBy(entries: readonly unknown[], saved: Material[], classes: readonly BehaviorClass[]): Set<unknown> {
    const byName = GroupByName(saved);
    const file: FileContext = { embedded: new Map(), materialsNamed: (name) => byName.get(name) ?? [], warn() {} };
    const wanted = new Set<unknown>();
    const parts = entries.filter(IsEntry).flatMap((entry) => [entry, ...(entry.beside ?? [])]);
    for (const part of parts.filter(IsPlainObject)) {
        const settings = ClassFor(part.type, classes)?._schema.settings;
        for (const [name, json] of Object.entries(part)) {
            const setting = settings?.[name];
            if (setting?.kind === "custom" && setting.isMaterial) wanted.add(setting.fromJson?.(json, file));
        }
    }
    return wanted;
}
