import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsMesh } from "../babylon/nodes.js";
import type { SettingsStore } from "../settings/store.js";
import type { Values } from "../settings/types.js";
import { GuardInstances, HoldCopyLayers } from "./copyLayers.js";
import { HasEntry, WithoutEntry } from "./metadata.js";
import { DropDisposed, NodesIn, Unwatch, Watch } from "./references.js";

/** Has Babylon's own save and copy calls include a node's behaviour and the nodes that it points at, or no longer. */
export function SetPersistent(node: TransformNode, store: SettingsStore, on: boolean): void {
    // The behaviour replaces a saved one, which must not come back once it is removed.
    if (on && HasEntry(node.metadata)) node.metadata = WithoutEntry(node.metadata);
    if (on) DropDisposed(store);
    HoldCopyLayers(node, on);
    if (IsMesh(node)) GuardInstances(node, on);
    for (const other of NodesIn(store.values)) SetReference(other, store, on);
}

/** Follows a change of settings. */
export function FollowReferences(store: SettingsStore, before: Values): void {
    const were = NodesIn(before);
    const are = NodesIn(store.values);
    for (const other of are) if (!were.includes(other)) SetReference(other, store, true);
    for (const other of were) if (!are.includes(other)) SetReference(other, store, false);
}

function SetReference(node: Node, store: SettingsStore, on: boolean): void {
    (on ? Watch : Unwatch)(node, store);
    HoldCopyLayers(node, on);
}
