import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsTransformNode } from "../../../babylon/nodes.js";
import { SideTable } from "../../../babylon/state.js";

/**
 * The first followers of a leader are taken for its layers wherever they stand. A later one that stands apart is one of a crowd
 * that keeps in step, and starts a pile of its own. Brought forward by its rank, it would come through walls.
 */
const SURE_LAYERS = 16;
const MOST_HEIGHT = 32;

/** Sprites that stand on one spot, and are drawn one over the other. */
export interface Pile {
    readonly bottom: Node;
    /** The height of its highest layer so far. */
    top: number;
}

/** Where a follower is among those of its leader. */
export interface Standing {
    /** Its place in the order of drawing, from 1. */
    readonly rank: number;
    readonly pile: Pile;
    /** The steps by which it is brought toward the viewer. */
    readonly height: number;
}

/** A sprite that follows another. Those that follow one sprite, directly or through others, are its stack of layers. */
export class Layer {
    /** The node at the bottom of its stack, or null if what it follows leads in a circle. */
    bottom: Node | null = null;
    standing: Standing | null = null;
    /** Whether it was on the spot of the node that it follows, when its standing was worked out. */
    wasAttached = false;
    /** The versions of the scene's layers for which `bottom` and `standing` hold. */
    bottomVersion = -1;
    standingVersion = -1;

    /** @param ticket lower ones joined earlier */
    constructor(
        readonly node: TransformNode,
        readonly follows: Node,
        readonly ticket: number
    ) {}

    get isAttached(): boolean {
        const { node, follows } = this;
        if (node.isDescendantOf(follows)) return true;
        return node.parent === follows.parent && IsTransformNode(follows) && node.position.equals(follows.position);
    }
}

const ofScenes = new SideTable<Scene, Layers>("spriteLayers");

/** Who follows whom in a scene. Stacks are worked out again when they are next asked for, and nothing recurses. */
export class Layers {
    /** Above every order that a file can hold. */
    nextTicket = 2 ** 30;
    private bottomVersion = 0;
    private standingVersion = 0;
    private readonly byNode = new Map<Node, Layer>();
    private readonly byLeader = new Map<Node, Set<Layer>>();

    static Of(scene: Scene): Layers {
        return ofScenes.get(scene) ?? ofScenes.set(scene, new Layers());
    }

    get count(): number {
        return this.byNode.size;
    }

    add(layer: Layer): void {
        this.byNode.set(layer.node, layer);
        this.byLeader.set(layer.follows, (this.byLeader.get(layer.follows) ?? new Set<Layer>()).add(layer));
        this.noteChange(layer);
    }

    remove(layer: Layer): void {
        const siblings = this.byLeader.get(layer.follows);
        siblings?.delete(layer);
        if (siblings?.size === 0) this.byLeader.delete(layer.follows);
        this.byNode.delete(layer.node);
        this.noteChange(layer);
    }

    /** The node at the bottom of a layer's stack. This walks down only to the first layer that knows it. */
    bottomOf(layer: Layer): Node | null {
        const { bottomVersion } = this;
        if (layer.bottomVersion === bottomVersion) return layer.bottom;
        const passed = new Set<Layer>();
        let lowest = layer;
        let below: Layer | undefined = layer;
        for (; below && below.bottomVersion !== bottomVersion && !passed.has(below); below = this.byNode.get(below.follows)) {
            passed.add(below);
            lowest = below;
        }
        let bottom = below ? below.bottom : lowest.follows;
        if (below && passed.has(below)) bottom = null;
        for (const each of passed) Object.assign(each, { bottom, bottomVersion });
        return bottom;
    }

    /** After a change, this works out the standing of the layer's whole stack. */
    standingOf(layer: Layer): Standing | null {
        if (layer.standingVersion === this.standingVersion) return layer.standing;
        const bottom = this.bottomOf(layer);
        if (bottom) this.arrange(bottom);
        else layer.standing = null;
        return layer.standing;
    }

    /** Nothing announces that a layer has left the spot of the node that it follows, or has come to it. */
    checkSpot(layer: Layer): void {
        const mayBeApart = layer.standing !== null && layer.standing.rank > SURE_LAYERS;
        if (mayBeApart && layer.isAttached !== layer.wasAttached) this.standingVersion++;
    }

    private noteChange({ node }: Layer): void {
        this.standingVersion++;
        if (this.byLeader.has(node)) this.bottomVersion++;
    }

    /** Each layer is followed by its own followers, before the next that joined. */
    private arrange(bottom: Node): void {
        const leadersPile: Pile = { bottom, top: 0 };
        const waiting = this.followersOf(bottom).reverse();
        for (let rank = 1, layer = waiting.pop(); layer; layer = waiting.pop(), rank++) {
            layer.wasAttached = rank > SURE_LAYERS && layer.isAttached;
            let pile = leadersPile;
            if (layer.wasAttached) pile = this.byNode.get(layer.follows)?.standing?.pile ?? leadersPile;
            else if (rank > SURE_LAYERS) pile = { bottom: layer.node, top: -1 };
            pile.top++;
            layer.standing = { rank, pile, height: Math.min(pile.top, MOST_HEIGHT) };
            layer.standingVersion = this.standingVersion;
            for (const follower of this.followersOf(layer.node).reverse()) waiting.push(follower);
        }
    }

    private followersOf(node: Node): Layer[] {
        return [...(this.byLeader.get(node) ?? [])].sort((a, b) => a.ticket - b.ticket);
    }
}
