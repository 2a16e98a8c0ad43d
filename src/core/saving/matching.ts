import type { Node } from "@babylonjs/core/node.js";
import { CountLeading } from "../../babylon/state.js";

/** Finds, among several copies of a node, the one that was made together with some other node. */
export class Kinship {
    /** For each ancestor of a candidate: that candidate, or null if it has several below it. */
    private readonly below = new Map<Node, Node | null>();

    constructor(candidates: readonly Node[]) {
        for (const candidate of candidates) {
            for (let node: Node | null = candidate; node && this.below.get(node) !== null; node = node.parent) {
                this.below.set(node, this.below.has(node) ? null : candidate);
            }
        }
    }

    /**
     * The only candidate in the smallest hierarchy that holds `node` and any candidate.
     * @param outsiders nodes whose hierarchies are too old to count
     */
    closestTo(node: Node, outsiders: readonly Node[] = []): Node | null {
        for (let above: Node | null = node; above; above = above.parent) {
            const candidate = this.below.get(above);
            if (candidate === undefined) continue;
            const root = above;
            return outsiders.some((outsider) => outsider === root || outsider.isDescendantOf(root)) ? null : candidate;
        }
        return null;
    }
}

export function ByAge(a: Node, b: Node): number {
    return a.uniqueId - b.uniqueId;
}

/** @param nodes oldest first */
export function YoungestBefore(nodes: readonly Node[], { uniqueId }: { uniqueId: number }): Node | undefined {
    return nodes[CountLeading(nodes, (node) => node.uniqueId < uniqueId) - 1];
}
