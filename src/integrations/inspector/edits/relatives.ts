import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SourceOf } from "../../../babylon/nodes.js";
import { Append } from "../../../babylon/state.js";

/** One way to choose the nodes that "Apply to" changes. */
export interface Kin {
    readonly one: string;
    readonly several: string;
    /** They may include the node itself. */
    among(node: TransformNode, index: MeshIndex): readonly TransformNode[];
}

export const Kins: readonly Kin[] = [
    { one: "child", several: "children", among: (node) => node.getChildTransformNodes(true) },
    { one: "instance or clone", several: "instances and clones", among: (node, index) => index.copiesOf(node) },
    {
        one: "mesh with the same material",
        several: "meshes with the same material",
        among: (node, index) => index.withMaterial(SourceOf(node)?.material),
    },
];

export function RelativesOf(node: TransformNode, kin: Kin, index: MeshIndex): TransformNode[] {
    return kin.among(node, index).filter((other) => other !== node);
}

/** A scene's meshes by what they share, as they are when it is first asked. */
export class MeshIndex {
    private lists: Map<object, AbstractMesh[]> | null = null;

    constructor(private readonly scene: Scene) {}

    copiesOf(node: TransformNode): readonly AbstractMesh[] {
        return this.sharing(OriginOf(node));
    }

    withMaterial(material: Material | null | undefined): readonly AbstractMesh[] {
        return this.sharing(material);
    }

    private sharing(shared: object | null | undefined): readonly AbstractMesh[] {
        if (!shared) return [];
        if (!this.lists) {
            this.lists = new Map();
            for (const mesh of this.scene.meshes)
                for (const key of [OriginOf(mesh), mesh.material]) if (key) Append(this.lists, key, mesh);
        }
        return this.lists.get(shared) ?? [];
    }
}

/** What a mesh shares with its instances and clones. A loaded clone has no `source`, but it has the same geometry. */
function OriginOf(node: TransformNode): object | null {
    let mesh = SourceOf(node);
    while (mesh?.source) mesh = mesh.source;
    return mesh?.geometry ?? mesh;
}

/** How many other meshes get a new material if these nodes do. An instance has no material of its own. */
export function CountBystanders(nodes: readonly TransformNode[]): number {
    const sources = new Set(nodes.flatMap((node) => SourceOf(node) ?? []));
    const drawn = [...sources].reduce((sum, source) => sum + 1 + source.instances.length, 0);
    return drawn - nodes.filter(SourceOf).length;
}
