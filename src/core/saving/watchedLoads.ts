import { Material } from "@babylonjs/core/Materials/material.js";
import { SavedIdOf } from "../../babylon/savedMaterials.js";
import { FolderOf, type SceneFileLoad } from "../../babylon/sceneFiles.js";
import { IsPlainObject } from "../../settings/check.js";
import { IsEntry } from "./entry.js";
import { ClassFor } from "./reading.js";
import type { SavedNode } from "./save.js";
import type { BehaviorClass } from "./savedBehavior.js";
import { EntriesIn, NoteSource, SourceFile } from "./sourceFile.js";

interface SceneFile {
    meshes?: SavedNode[];
    transformNodes?: SavedNode[];
    materials?: { name?: unknown; id?: unknown; uniqueId?: unknown }[];
}

/** Notes for the entries of a `.babylon` file what they will need of it: its folder, its embedded files and its materials. */
export function NoteLoad(load: SceneFileLoad, classes: readonly BehaviorClass[]): void {
    const { text, scene, rootUrl } = load;
    const entries = EntriesIn(load.nodes);
    if (entries.length === 0) return;
    if (text === undefined) return NoteSource(entries, new SourceFile(FolderOf(rootUrl), load.materials, entries));

    // `ImportMeshAsync` has loaded only some of the nodes, and only the materials of meshes.
    const file = JSON.parse(text) as SceneFile;
    const wanted = MaterialsNamedIn(entries, classes);
    const loadedIds = new Set(load.materials.map(SavedIdOf));
    const lacking = (file.materials ?? []).filter(({ name, uniqueId }) => wanted.has(name) && !loadedIds.has(uniqueId));
    const materials = [...load.materials, ...lacking.flatMap((saved) => Material.Parse(saved, scene, rootUrl) ?? [])];
    const meshes = (file.meshes ?? []).flatMap((mesh) => [mesh, ...(mesh.instances ?? [])]);
    NoteSource(entries, new SourceFile(FolderOf(rootUrl), materials, EntriesIn([...meshes, ...(file.transformNodes ?? [])])));
}

function MaterialsNamedIn(entries: readonly unknown[], classes: readonly BehaviorClass[]): Set<unknown> {
    const names = new Set<unknown>();
    const parts = entries.filter(IsEntry).flatMap((entry) => [entry, ...(entry.beside ?? [])]);
    for (const part of parts.filter(IsPlainObject)) {
        const settings = ClassFor(part.type, classes)?._schema.settings;
        for (const [name, json] of Object.entries(part)) {
            const setting = settings?.[name];
            if (setting?.kind === "custom" && setting.isMaterial) names.add(IsPlainObject(json) ? json.name : json);
        }
    }
    return names;
}
