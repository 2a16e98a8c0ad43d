import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsAbstractMesh, IsTransformNode } from "../../../babylon/nodes.js";
import { Append } from "../../../babylon/state.js";
import { HashOf } from "../../../core/saving/hash.js";
import { ByAge } from "../../../core/saving/matching.js";

/** What tells a node from others of its name when a project's assets have been loaded again, in any order. */
export interface Description {
    name: string;
    /** A hash of what its asset has around it, which differs between assets. */
    family: string;
    /** Its rank by age among those of its name and family. */
    index: number;
    /** Its position and that of its root, which differ between two copies of one asset. */
    at: number[];
}

/** A scene's nodes by name, as they are when it is made. */
export class Namesakes {
    private readonly byName = new Map<string, Node[]>();
    private readonly families = new Map<string, Map<string, Node[]>>();
    private readonly rootHashes = new Map<Node, string>();

    constructor({ transformNodes, meshes, lights, cameras }: Scene) {
        for (const node of [...transformNodes, ...meshes, ...lights, ...cameras].sort(ByAge))
            Append(this.byName, node.name, node);
    }

    /** It leaves out those that the scene does not list. */
    describe(nodes: ReadonlySet<Node>): [Node, Description][] {
        const described: [Node, Description][] = [];
        for (const name of new Set([...nodes].map((node) => node.name)))
            for (const [family, members] of this.familiesOf(name))
                members.forEach((node, index) => {
                    if (nodes.has(node)) described.push([node, { name, family, index, at: PlaceOf(node) }]);
                });
        return described;
    }

    find({ name, family, index, at }: Description): Node | undefined {
        // An asset that has been edited since has other families.
        const candidates = this.familiesOf(name).get(family) ?? this.byName.get(name) ?? [];
        const ranked = candidates.at(index);
        const isThere = (node: Node) => String(PlaceOf(node)) === String(at);
        if (ranked && isThere(ranked)) return ranked;
        const there = candidates.filter(isThere);
        return there.length === 1 ? there[0] : ranked;
    }

    private familiesOf(name: string): Map<string, Node[]> {
        let families = this.families.get(name);
        if (!families) {
            families = new Map();
            for (const node of this.byName.get(name) ?? []) Append(families, this.familyOf(node), node);
            this.families.set(name, families);
        }
        return families;
    }

    private familyOf(node: Node): string {
        const root = RootOf(node);
        const rootHash = this.rootHashes.get(root) ?? HashOf(String([root, ...root.getDescendants()].map(ShapeOf).sort()));
        this.rootHashes.set(root, rootHash);
        return HashOf(JSON.stringify([rootHash, node.parent?.name, ShapeOf(node)]));
    }
}

function ShapeOf(node: Node): string {
    return `${node.name} ${IsAbstractMesh(node) ? node.getTotalVertices() : 0}`;
}

function RootOf(node: Node): Node {
    let root = node;
    while (root.parent) root = root.parent;
    return root;
}

function PlaceOf(node: Node): number[] {
    return [node, RootOf(node)].flatMap((each) => (IsTransformNode(each) ? each.position.asArray() : []));
}
