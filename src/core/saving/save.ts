import type { Node } from "@babylonjs/core/node.js";
import { HasPivot, IsMesh } from "../../babylon/nodes.js";
import { IsPlainObject } from "../../settings/check.js";
import { JoinParts, REFERENCE, VERSION, type Entry } from "./entry.js";
import { HasKey, KeyOf, ReferenceTo } from "./keys.js";
import { HasEntry, ReplaceEntry } from "./metadata.js";
import { IsReferenced } from "./references.js";
import { BehaviorOf, BehaviorsOf } from "./savedBehavior.js";
import { UnreadParts } from "./unread.js";
import { WritePart } from "./writing.js";

export interface SavedNode {
    metadata?: unknown;
    instances?: SavedNode[];
}

/** The entry that a node needs, if any: for its behaviours, or for being pointed at. */
export function EntryFor(node: Node): Entry | null {
    const behaviors = BehaviorsOf(node);
    for (const behavior of behaviors) behavior._beforeSave?.();
    const stores = behaviors.map((behavior) => behavior._kitStore);
    let needsKey = HasKey(node) || IsReferenced(node);
    if (stores.length === 0) return needsKey ? ReferenceEntryFor(node) : null;

    const refer = (other: Node) => {
        // This node's own key tells the copies of this node from other nodes, when the reference is resolved.
        needsKey = true;
        return ReferenceTo(other);
    };
    const unread = UnreadParts(node, BehaviorOf(node) !== undefined);
    let { deciding } = unread;
    const beside = [];
    for (const store of stores) {
        const part = WritePart(store, refer);
        if (store.schema.standsBeside) beside.push(part);
        else deciding = { version: VERSION, ...part };
    }
    const entry = JoinParts(deciding, [...beside, ...unread.beside]) as Entry;
    return needsKey ? { ...entry, key: KeyOf(node) } : entry;
}

function ReferenceEntryFor(node: Node): Entry | null {
    if (!HasEntry(node.metadata)) return { version: VERSION, type: REFERENCE, key: KeyOf(node) };
    // An entry that was never read stays as it is.
    const unread = node.metadata.billboardKit;
    return IsPlainObject(unread) ? { ...(unread as Entry), key: KeyOf(node) } : null;
}

/** Adds the kit's data to what Babylon saved for a node, and for its instances, which a mesh saves along with itself. */
export function AddEntries(node: Node, saved: SavedNode): void {
    const entry = EntryFor(node);
    // Babylon saves a pivot as such for meshes alone.
    if (entry && BehaviorOf(node) && HasPivot(node) && !IsMesh(node)) entry.pivot = node.getPivotPoint().asArray();
    if (entry) saved.metadata = ReplaceEntry(node.metadata, entry);
    if (!IsMesh(node) || !saved.instances) return;
    const instances = node.instances.filter((instance) => !instance.doNotSerialize);
    saved.instances.forEach((savedInstance, index) => AddEntries(instances[index], savedInstance));
}
