import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsTransformNode, SourceOf } from "../../../babylon/nodes.js";
import { Append } from "../../../babylon/state.js";
import { OwnMaterialOf } from "../../../core/editing/ownMaterial.js";
import { HashOf } from "../../../core/saving/hash.js";
import { ByAge } from "../../../core/saving/matching.js";

/** What tells a node from others of its name when a project's assets have been loaded again, in any order. */
export interface Description {
    name: string;
    /** A hash of what its asset has around it, which differs between assets. */
    family: string;
    /** Its rank by age among those of its name and family. */
    index: number;
    /** Its rank among all of its name, and their number. */
    rank: [number, number];
    /** Its position and that of its root, which differ between two copies of one asset. */
    at: number[];
}

/** A scene's nodes by name, as they are when it is made. */
export class Namesakes {
    private readonly byName = new Map<string, Node[]>();
    private readonly families = new Map<string, Map<string, Node[]>>();
    private readonly places = new Map<readonly Node[], Map<string, Node[]>>();
    private readonly rootHashes = new Map<Node, string>();

    constructor({ transformNodes, meshes, lights, cameras }: Scene) {
        for (const node of [...transformNodes, ...meshes, ...lights, ...cameras].sort(ByAge))
            Append(this.byName, node.name, node);
    }

    /** It leaves out those that the scene does not list. */
    describe(nodes: ReadonlySet<Node>): [Node, Description][] {
        const described: [Node, Description][] = [];
        for (const name of new Set([...nodes].map((node) => node.name))) {
            const ranks = new Map(this.byName.get(name)?.map((node, rank) => [node, rank]));
            for (const [family, members] of this.familiesOf(name))
                for (const [index, node] of members.entries()) {
                    if (!nodes.has(node)) continue;
                    described.push([node, { name, family, index, rank: [ranks.get(node) ?? 0, ranks.size], at: PlaceOf(node) }]);
                }
        }
        return described;
    }

    find({ name, family, index, rank: [rank, count], at }: Description): Node | undefined {
        const members = this.familiesOf(name).get(family);
        if (members) return this.choose(members, index, at);
        // An asset that has been edited since has other families. If namesakes have come or gone too, a guess may hit another asset.
        const namesakes = this.byName.get(name) ?? [];
        return namesakes.length === count ? this.choose(namesakes, rank, at) : undefined;
    }

    private choose(candidates: readonly Node[], rank: number, at: number[]): Node | undefined {
        let byPlace = this.places.get(candidates);
        if (!byPlace) {
            byPlace = new Map();
            for (const node of candidates) Append(byPlace, String(PlaceOf(node)), node);
            this.places.set(candidates, byPlace);
        }
        const there = byPlace.get(String(at)) ?? [];
        return there.length === 1 ? there[0] : candidates.at(rank);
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

/** Most billboards are quads, so their size and material count too. */
function ShapeOf(node: Node): string {
    const mesh = SourceOf(node);
    if (!mesh?.geometry) return node.name;
    const size = mesh
        .getRawBoundingInfo()
        .boundingBox.extendSize.asArray()
        .map((length) => length.toPrecision(3));
    return JSON.stringify([node.name, mesh.getTotalVertices(), size, OwnMaterialOf(mesh)?.name]);
}

function RootOf(node: Node): Node {
    let root = node;
    while (root.parent) root = root.parent;
    return root;
}

function PlaceOf(node: Node): number[] {
    return [node, RootOf(node)].flatMap((each) => (IsTransformNode(each) ? each.position.asArray() : []));
}
