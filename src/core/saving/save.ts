import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { HasPivot, IsMesh } from "../../babylon/nodes.js";
import { AddSceneHooks } from "../../babylon/scenes.js";
import { SideTable } from "../../babylon/state.js";
import { IsPlainObject, type EmbeddedFile } from "../../settings/check.js";
import { JoinParts, REFERENCE, VERSION, type Entry } from "./entry.js";
import { SaveTracks, type SavedGroup } from "./keyframes.js";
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

interface SavedScene {
    meshes: SavedNode[];
    transformNodes: SavedNode[];
    animationGroups?: SavedGroup[];
}

/** What each saved node that has an entry was made from, and the files in that entry. */
const written = new SideTable<SavedNode, { node: Node; files: EmbeddedFile[] }>("written");

/**
 * The entry that a node needs, if any: for its behaviours, or for being pointed at.
 * @param files gets the files that are embedded in the entry
 */
export function EntryFor(node: Node, files: EmbeddedFile[] = []): Entry | null {
    const behaviors = BehaviorsOf(node);
    let needsKey = HasKey(node) || IsReferenced(node);
    if (behaviors.length === 0) return needsKey ? ReferenceEntryFor(node) : null;

    const refer = (other: Node) => {
        // This node's own key tells the copies of this node from other nodes, when the reference is resolved.
        needsKey = true;
        return ReferenceTo(other);
    };
    const unread = UnreadParts(node, BehaviorOf(node) !== undefined);
    let { deciding } = unread;
    const beside = [];
    for (const behavior of behaviors) {
        const part = WritePart(behavior._kitStore, refer, files);
        behavior._finishSaving?.(part, files);
        if (behavior._kitStore.schema.standsBeside) beside.push(part);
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

/** Leaves each file's data with the first entry that has it. @param seen the ids of the files whose data is already saved */
export function DropRepeatedData(files: readonly EmbeddedFile[], seen: Set<string>): void {
    for (const file of files) {
        if (seen.has(file.id)) delete file.data;
        else if (file.data !== undefined) seen.add(file.id);
    }
}

/** Adds the kit's data to what Babylon saved for a node, and for its instances, which a mesh saves along with itself. */
export function AddEntries(node: Node, saved: SavedNode, seen = new Set<string>()): void {
    const files: EmbeddedFile[] = [];
    const entry = EntryFor(node, files);
    if (entry) {
        // Babylon saves a pivot as such for meshes alone.
        if (BehaviorOf(node) && HasPivot(node) && !IsMesh(node)) entry.pivot = node.getPivotPoint().asArray();
        DropRepeatedData(files, seen);
        saved.metadata = ReplaceEntry(node.metadata, entry);
        written.set(saved, { node, files });
    }
    if (!IsMesh(node) || !saved.instances) return;
    const instances = node.instances.filter((instance) => !instance.doNotSerialize);
    saved.instances.forEach((savedInstance, index) => AddEntries(instances[index], savedInstance, seen));
}

/** A mesh is saved with the data of its files, because it may be saved alone. A whole scene has each file once, and its keyframes. */
export function FinishWholeScenes(scene: Scene): void {
    AddSceneHooks(scene, "billboardKit saving", { serialize: (saved: SavedScene) => FinishScene(scene, saved) });
}

function FinishScene(scene: Scene, { meshes, transformNodes, animationGroups = [] }: SavedScene): void {
    const seen = new Set<string>();
    const entries = new Map<Node | null, Entry>();
    // Meshes come first, because `ImportMeshAsync` drops a transform node that has none below it.
    for (const saved of [...meshes.flatMap((mesh) => [mesh, ...(mesh.instances ?? [])]), ...transformNodes]) {
        const origin = written.get(saved);
        if (!origin) continue;
        written.set(saved, undefined);
        DropRepeatedData(origin.files, seen);
        entries.set(origin.node, (saved.metadata as { billboardKit: Entry }).billboardKit);
    }
    animationGroups.forEach((saved, index) => SaveTracks(scene.animationGroups[index], saved, entries));
}
