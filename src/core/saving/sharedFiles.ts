import type { Scene } from "@babylonjs/core/scene.js";
import { AfterSceneSaved } from "../../babylon/saving.js";
import { IsPlainObject } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";
import { IsEntry } from "./entry.js";
import { HasEntry } from "./metadata.js";
import type { SavedNode } from "./save.js";

// Each node is saved with the data of its files, because it may be saved alone. A whole scene then keeps the first of each.

/**
 * Edits the entry's part for this schema, if it has one.
 * @param seen the files whose data is already saved
 */
export function DropRepeatedFiles(entry: unknown, schema: Schema, seen: Set<string>): void {
    if (!IsEntry(entry)) return;
    for (const part of [entry, ...(entry.beside ?? [])]) {
        if (!IsPlainObject(part) || part.type !== schema.type) continue;
        for (const name of schema.files) {
            const file = part[name];
            if (!IsPlainObject(file) || typeof file.id !== "string") continue;
            const { data, ...reference } = file;
            const key = `${schema.type} ${name} ${file.id}`;
            if (seen.has(key)) part[name] = reference;
            else if (data !== undefined) seen.add(key);
        }
    }
}

export function SaveFilesOnce(scene: Scene, schema: Schema): void {
    AfterSceneSaved(scene, `billboardKit ${schema.type}`, (saved: { transformNodes?: SavedNode[]; meshes?: SavedNode[] }) => {
        const seen = new Set<string>();
        const meshes = (saved.meshes ?? []).flatMap((mesh) => [mesh, ...(mesh.instances ?? [])]);
        for (const { metadata } of [...(saved.transformNodes ?? []), ...meshes]) {
            if (HasEntry(metadata)) DropRepeatedFiles(metadata.billboardKit, schema, seen);
        }
    });
}
