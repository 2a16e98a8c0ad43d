// A mesh and its instances have one material, which shows one sheet. So when one of them is given another, the others follow.
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SourceOf } from "../../../babylon/nodes.js";
import type { Change } from "./history.js";
import { InspectedOn, type Inspected } from "./inspected.js";
import { ChangeSettings } from "./operations.js";

export interface Follower {
    readonly node: TransformNode;
    readonly follow: () => void;
}

/** The nodes that these changes, or their undoing, have left with another file than the one that their material shows. */
export function FollowersOf(changes: readonly Change[]): Follower[] {
    const leaders = new Map<Mesh, [leader: Inspected, name: string]>();
    for (const { node, before, after } of changes) {
        const source = node.isDisposed() ? null : SourceOf(node);
        if (!source) continue;
        for (const state of [...before.behaviors, ...after.behaviors]) {
            const { schema, values } = state.behavior._kitStore;
            const name = schema.files.find((each) => each in state.values && values[each]);
            if (name && state.definition.dress && state.behavior.attachedNode === node) leaders.set(source, [state, name]);
        }
    }
    return [...leaders].flatMap(([source, [leader, name]]) =>
        [source, ...source.instances].flatMap((node) => FollowerFor(node, leader, name) ?? [])
    );
}

function FollowerFor(node: TransformNode, { behavior, definition }: Inspected, name: string): Follower | null {
    const file = behavior._kitStore.values[name];
    const own = InspectedOn(node).find((each) => each.definition === definition);
    const ownFile = own?.behavior._kitStore.values[name];
    if (!own || !ownFile || ownFile === file) return null;
    const changes = { [name]: file, ...definition.files?.[name].changesWith?.(file, own.behavior) };
    return { node, follow: () => ChangeSettings(node, own, changes) };
}
