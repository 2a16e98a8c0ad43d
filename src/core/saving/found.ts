import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { ContainerOf, IsInstance } from "../../babylon/nodes.js";
import { Append } from "../../babylon/state.js";
import { RecentCopies } from "./copies.js";
import { ByAge } from "./matching.js";
import { HasEntry } from "./metadata.js";
import { WasRefused, type Saved } from "./revive.js";
import { BehaviorOf } from "./savedBehavior.js";

/** The entries of nodes that have just come into a scene. */
export function EntriesOf(nodes: readonly Node[]): Saved[] {
    const saved: Saved[] = [];
    const bare = new Map<Mesh, InstancedMesh[]>();
    for (const node of nodes) {
        if (WasRefused(node) || node.isDisposed()) continue;
        if (HasEntry(node.metadata)) saved.push([node, node.metadata.billboardKit]);
        else if (IsInstance(node) && !BehaviorOf(node) && !ContainerOf(node)) Append(bare, node.sourceMesh, node);
    }
    for (const [source, instances] of bare) InheritEntries(source, instances.sort(ByAge), saved);
    return saved;
}

/**
 * A container's instances are copied without their metadata. The copies are made in a known order, and keep their
 * names unless the caller renames them, which leads back to each one's original.
 */
function InheritEntries(source: Mesh, copies: InstancedMesh[], saved: Saved[]): void {
    const origin = ContainerOf(source) ? source : source.source;
    if (!origin || !ContainerOf(origin)) return;
    const held = RecentCopies(source.getScene()).heldInstancesOf(origin);
    const originals: Node[] = origin === source ? [origin, ...held] : held;
    const byName = new Map<string, Node[]>();
    for (const original of originals) Append(byName, original.name, original);
    const isWholeRounds = copies.length % originals.length === 0;

    copies.forEach((copy, rank) => {
        const namesakes = byName.get(copy.name) ?? [];
        const inOrder = isWholeRounds ? originals[rank % originals.length] : undefined;
        const original = (namesakes.length === 1 ? namesakes[0] : inOrder) ?? namesakes.at(0) ?? origin;
        const metadata: unknown = original.metadata;
        if (HasEntry(metadata)) saved.push([copy, metadata.billboardKit]);
    });
}
