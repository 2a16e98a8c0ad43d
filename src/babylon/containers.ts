import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { ContainerOf, IsInstance } from "./nodes.js";

interface Sorting {
    _addNodeAndDescendantsToList(list: Node[], ids: Set<number>, root: Node): void;
    _topologicalSort(nodes: Node[]): Node[];
}

/** A container's instances by source mesh, in the order in which `instantiateModelsToScene` copies them. */
export function InstancesInCopyOrder(container: AssetContainer): Map<Mesh, InstancedMesh[]> {
    const sorting = container as unknown as Sorting;
    const nodes: Node[] = [];
    const ids = new Set<number>();
    for (const node of [...container.transformNodes, ...container.meshes]) {
        if (node.parent === null) sorting._addNodeAndDescendantsToList(nodes, ids, node);
    }
    const bySource = new Map<Mesh, InstancedMesh[]>();
    for (const node of sorting._topologicalSort(nodes)) {
        if (!IsInstance(node) || ContainerOf(node) !== container) continue;
        if (!bySource.has(node.sourceMesh)) bySource.set(node.sourceMesh, []);
        bySource.get(node.sourceMesh)?.push(node);
    }
    return bySource;
}
