import type { Scene } from "@babylonjs/core/scene.js";
import { AfterSceneSaved } from "../babylon/saving.js";
import { IsPlainObject } from "../settings/store.js";
import { HasEntry } from "./metadata.js";
import type { SavedNode } from "./save.js";

// Each node is saved with the data of its atlas, because it may be saved alone. A whole file then keeps the first of each.

/** @param seen the ids of the atlases that the file already holds */
export function DropRepeatedAtlas(entry: unknown, seen: Set<unknown>): void {
    if (!IsPlainObject(entry) || !IsPlainObject(entry.atlas)) return;
    const { data, ...reference } = entry.atlas;
    if (seen.has(reference.id)) entry.atlas = reference;
    else if (data !== undefined) seen.add(reference.id);
}

export function SaveAtlasesOnce(scene: Scene): void {
    AfterSceneSaved(scene, "billboardKitAtlases", (file: { transformNodes?: SavedNode[]; meshes?: SavedNode[] }) => {
        const seen = new Set();
        const nodes = [
            ...(file.transformNodes ?? []),
            ...(file.meshes ?? []).flatMap((mesh) => [mesh, ...(mesh.instances ?? [])]),
        ];
        for (const { metadata } of nodes) if (HasEntry(metadata)) DropRepeatedAtlas(metadata.billboardKit, seen);
    });
}
