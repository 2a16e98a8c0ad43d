import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { CopyBehavior } from "../persistence/copies.js";
import { GuardInstances, Keep } from "../persistence/keep.js";
import { HasEntry, WithoutEntry } from "../persistence/metadata.js";
import { DropDisposed, NodesIn, Unwatch, Watch } from "../persistence/references.js";
import { BillboardOf, IsMesh } from "../runtime/adapter/nodes.js";
import { Billboard, type Owner } from "../runtime/billboard.js";
import type { SettingsStore } from "../settings/store.js";
import type { Values } from "../settings/types.js";
import { WatchThinInstances } from "../thinInstances/watch.js";
import { SetStockRows } from "./stockRows.js";

// Everything that a behaviour puts on its node, and takes off again.

export function Attach(node: TransformNode, store: SettingsStore, owner: Owner): void {
    // The behaviour replaces a saved one, which must not come back once it is removed.
    if (HasEntry(node.metadata)) node.metadata = WithoutEntry(node.metadata);
    DropDisposed(store);
    new Billboard(node, store, owner);
    SetParts(node, store, true);
}

export function Detach(node: TransformNode, store: SettingsStore): void {
    SetParts(node, store, false);
    BillboardOf(node)?.dispose();
}

export function Reconfigure(node: TransformNode, store: SettingsStore, before: Values): void {
    const billboard = BillboardOf(node);
    if (!billboard) return;
    const were = NodesIn(before);
    const are = NodesIn(store.values);
    for (const other of are) if (!were.includes(other)) SetReference(other, store, true);
    for (const other of were) if (!are.includes(other)) SetReference(other, store, false);
    billboard.configure();
}

/** Catches up with the clones and instances made while Babylon put off attaching, as it does while a texture loads. */
export function CopyToNewer(node: TransformNode, uniqueId: number): void {
    if (!IsMesh(node)) return;
    for (const copy of [...node.instances, ...Object.values(node.cloneMeshMap ?? {})]) {
        const hasOwn = copy?.behaviors.some((behavior) => "_store" in behavior);
        if (copy && copy.uniqueId > uniqueId && !hasOwn) CopyBehavior(node, copy);
    }
}

function SetParts(node: TransformNode, store: SettingsStore, on: boolean): void {
    Keep(node, on);
    SetStockRows(node, on);
    if (IsMesh(node)) GuardInstances(node, on);
    if (IsMesh(node)) WatchThinInstances(node, on);
    for (const other of NodesIn(store.values)) SetReference(other, store, on);
}

function SetReference(node: Node, store: SettingsStore, on: boolean): void {
    (on ? Watch : Unwatch)(node, store);
    Keep(node, on);
}
