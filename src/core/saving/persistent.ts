import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsMesh, SceneOf } from "../../babylon/nodes.js";
import type { Values } from "../../settings/schema.js";
import type { SettingsStore } from "../../settings/store.js";
import { GuardInstances, HoldCopyOverrides, ReleaseCopyOverrides } from "./copyCalls.js";
import { DropDisposed, NodesIn, Unwatch, Watch } from "./references.js";
import { FinishWholeScenes } from "./save.js";
import { BehaviorsOf } from "./savedBehavior.js";
import { DropUnreadRival } from "./unread.js";

/** Has Babylon's own save and copy calls include a behaviour of the node, and the nodes that it points at. */
export function StartPersisting(node: TransformNode, store: SettingsStore): void {
    const { schema } = store;
    DropUnreadRival(node, schema);
    DropDisposed(store);
    HoldCopyOverrides(node);
    if (IsMesh(node)) GuardInstances(node, true);
    FinishWholeScenes(SceneOf(node));
    for (const other of NodesIn(schema, store.values)) AddReference(other, store);
}

/** Call it once the behaviour has left the node. */
export function StopPersisting(node: TransformNode, store: SettingsStore): void {
    ReleaseCopyOverrides(node);
    if (IsMesh(node) && BehaviorsOf(node).length === 0) GuardInstances(node, false);
    for (const other of NodesIn(store.schema, store.values)) RemoveReference(other, store);
}

/** Follows a change of settings. */
export function FollowReferences(store: SettingsStore, before: Values): void {
    const were = NodesIn(store.schema, before);
    const are = NodesIn(store.schema, store.values);
    for (const other of are) if (!were.includes(other)) AddReference(other, store);
    for (const other of were) if (!are.includes(other)) RemoveReference(other, store);
}

function AddReference(node: Node, store: SettingsStore): void {
    Watch(node, store);
    HoldCopyOverrides(node);
}

function RemoveReference(node: Node, store: SettingsStore): void {
    Unwatch(node, store);
    ReleaseCopyOverrides(node);
}
