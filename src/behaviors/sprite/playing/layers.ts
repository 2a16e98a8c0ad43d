import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../../babylon/state.js";

/** A sprite that follows another. Those that follow one sprite, directly or through others, are its stack of layers. */
export interface Layer<Member> {
    readonly node: Node;
    readonly follows: Node;
    /** Lower ones joined earlier. */
    readonly ticket: number;
    /** The version of the scene's layers for which `place` was last called. */
    version: number;
    /** @param rank its height in the stack, from 1; or 0, with no leader, if it follows no sprite or follows in a circle */
    place(leader: Member | null, rank: number, isInCircle: boolean): void;
}

const ofScenes = new SideTable<Scene, Layers<unknown>>("spriteLayers");

/** Who follows whom in a scene. Stacks are worked out again when they are next asked for, and nothing recurses. */
export class Layers<Member> {
    version = 0;
    /** Above every order that a file can hold. */
    nextTicket = 2 ** 30;
    private readonly byNode = new Map<Node, Layer<Member>>();
    private readonly byLeader = new Map<Node, Set<Layer<Member>>>();

    static Of<Member>(scene: Scene): Layers<Member> {
        return ofScenes.get(scene) ?? ofScenes.set(scene, new Layers());
    }

    /** Call it when a node has got or lost a sprite. */
    static NoteSprite(scene: Scene, node: Node): void {
        const layers = ofScenes.get(scene);
        if (layers?.byLeader.has(node)) layers.version++;
    }

    add(layer: Layer<Member>): void {
        this.byNode.set(layer.node, layer);
        this.byLeader.set(layer.follows, (this.byLeader.get(layer.follows) ?? new Set<Layer<Member>>()).add(layer));
        this.version++;
    }

    remove(layer: Layer<Member>): void {
        const siblings = this.byLeader.get(layer.follows);
        siblings?.delete(layer);
        if (siblings?.size === 0) this.byLeader.delete(layer.follows);
        this.byNode.delete(layer.node);
        this.version++;
    }

    /** Places every layer of the stack that this one is in. */
    update(layer: Layer<Member>, memberOf: (node: Node) => Member | undefined): void {
        if (layer.version === this.version) return;
        const passed = new Set([layer]);
        let bottom = layer;
        for (let below = this.byNode.get(bottom.follows); below && !passed.has(below); below = this.byNode.get(bottom.follows)) {
            passed.add(below);
            bottom = below;
        }
        const isInCircle = this.byNode.has(bottom.follows);
        const leader = isInCircle ? null : (memberOf(bottom.follows) ?? null);

        // Each layer is followed by its own followers, before the next that joined.
        const waiting = this.followersOf(bottom.follows).reverse();
        for (let rank = 1, next = waiting.pop(); next; next = waiting.pop()) {
            if (next.version === this.version) continue;
            next.version = this.version;
            next.place(leader, leader ? rank++ : 0, isInCircle);
            for (const follower of this.followersOf(next.node).reverse()) waiting.push(follower);
        }
    }

    private followersOf(node: Node): Layer<Member>[] {
        return [...(this.byLeader.get(node) ?? [])].sort((a, b) => a.ticket - b.ticket);
    }
}
