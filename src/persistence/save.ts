import type { Node } from "@babylonjs/core/node.js";
import { HasPivot, IsMesh } from "../babylon/nodes.js";
import { IsPlainObject } from "../settings/store.js";
import { VERSION, WriteEntry, type Entry } from "./entry.js";
import { HasKey, KeyOf, ReferenceTo } from "./keys.js";
import { HasEntry, WithEntry } from "./metadata.js";
import { IsReferenced } from "./references.js";
import { BehaviorOf } from "./savedBehavior.js";

export interface SavedNode {
    metadata?: unknown;
    instances?: SavedNode[];
}

/** The entry that a node needs, if any: for its behaviour, or for being pointed at. */
export function EntryFor(node: Node): Entry | null {
    const store = BehaviorOf(node)?._store;
    let needsKey = HasKey(node) || IsReferenced(node);
    let entry: Entry = { version: VERSION, type: "reference" };
    if (store) {
        entry = WriteEntry(store, (other) => {
            // Its own key tells the copies of this node from other nodes, when the reference is resolved.
            needsKey = true;
            return ReferenceTo(other);
        });
    } else if (!needsKey) {
        return null;
    } else if (HasEntry(node.metadata)) {
        // An entry that was never read stays as it is.
        if (!IsPlainObject(node.metadata.billboardKit)) return null;
        entry = node.metadata.billboardKit as Entry;
    }
    return needsKey ? { ...entry, key: KeyOf(node) } : entry;
}

/** Adds the kit's data to what Babylon saved for a node, and for its instances, which a mesh saves along with itself. */
export function AddEntries(node: Node, saved: SavedNode): void {
    const entry = EntryFor(node);
    // Babylon saves a pivot as such for meshes alone.
    if (entry && BehaviorOf(node) && HasPivot(node) && !IsMesh(node)) entry.pivot = node.getPivotPoint().asArray();
    if (entry) saved.metadata = WithEntry(node.metadata, entry);
    if (!IsMesh(node) || !saved.instances) return;
    const instances = node.instances.filter((instance) => !instance.doNotSerialize);
    saved.instances.forEach((savedInstance, index) => AddEntries(instances[index], savedInstance));
}
