import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { InstancesInCopyOrder } from "../../babylon/containers.js";
import { ContainerOf, HasPivot, IsHeld, SceneOf } from "../../babylon/nodes.js";
import { Subscriptions } from "../../babylon/observers.js";
import { Append, SideTable } from "../../babylon/state.js";
import { IsNode } from "../../settings/check.js";
import type { SettingsStore } from "../../settings/store.js";
import { RetargetTracks } from "./keyframes.js";
import { Kinship } from "./matching.js";
import { IsReferenced, NodesIn } from "./references.js";
import { BehaviorOf, BehaviorsOf } from "./savedBehavior.js";

/**
 * The copies made since the last frame or await. Babylon copies a hierarchy node by node and parents the copies
 * later, so which copy of a target belongs to which copy of a billboard can only be told afterwards.
 */
class Recent {
    private readonly copies = new Map<Node, Node[]>();
    /** The meshes of which a container has made an instance. */
    readonly instanced = new Set<Mesh>();
    readonly cleanUps: (() => void)[] = [];
    private readonly subscriptions = new Subscriptions();
    private readonly kinships = new Map<Node, Kinship>();
    private readonly orders = new Map<object, Map<Mesh, InstancedMesh[]>>();
    private readonly queues = new Map<Mesh, Map<string, InstancedMesh[]>>();
    private readonly turns = new Map<InstancedMesh[], number>();
    /** Whatever has a lower id is older than all the copies. */
    private firstId = Infinity;

    constructor(private readonly scene: Scene) {
        const settle = () => SettleCopies(scene);
        this.subscriptions.add(scene.onBeforeAnimationsObservable, settle);
        this.subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, settle, true);
        void Promise.resolve().then(settle);
    }

    add(original: Node, copy: Node): void {
        Append(this.copies, original, copy);
        this.firstId = Math.min(this.firstId, copy.uniqueId);
    }

    /** The next of a held mesh's instances with this name. Names may repeat, so they take turns. */
    nextHeldInstance(source: Mesh, name: string): InstancedMesh | undefined {
        let byName = this.queues.get(source);
        if (!byName) {
            byName = new Map<string, InstancedMesh[]>();
            this.queues.set(source, byName);
            for (const instance of this.heldInstancesOf(source)) Append(byName, instance.name, instance);
        }
        const namesakes = byName.get(name);
        if (!namesakes) return undefined;
        const turn = this.turns.get(namesakes) ?? 0;
        this.turns.set(namesakes, turn + 1);
        return namesakes[turn % namesakes.length];
    }

    heldInstancesOf(source: Mesh): InstancedMesh[] {
        const container = ContainerOf(source);
        if (!container) return source.instances.filter(IsHeld);
        if (!this.orders.has(container)) this.orders.set(container, InstancesInCopyOrder(container));
        return this.orders.get(container)?.get(source) ?? [];
    }

    settle(): void {
        this.subscriptions.clear();
        for (const [original, copies] of this.copies) {
            copies.forEach((copy, rank) => {
                for (const behavior of BehaviorsOf(copy)) this.repoint(behavior._kitStore, original, rank);
            });
        }
        for (const group of this.scene.animationGroups) if (group.uniqueId > this.firstId) RetargetTracks(group, this.copies);
        for (const cleanUp of this.cleanUps) cleanUp();
    }

    /** @param rank which of the original's copies the store belongs to */
    private repoint(store: SettingsStore, original: Node, rank: number): void {
        for (const name of store.schema.places) {
            const place = store.values[name];
            const twin = IsNode(place) ? this.copiedWith(place, original, rank) : null;
            if (twin && !twin.isDisposed()) store.setUnasked({ [name]: twin });
        }
    }

    /** The copy of `place` that was made together with the given copy of `original`. */
    private copiedWith(place: Node, original: Node, rank: number): Node | null {
        const copies = this.copies.get(original);
        const candidates = this.copies.get(place);
        if (!copies || !candidates) return null;
        const kinship = this.kinships.get(place) ?? new Kinship(candidates);
        this.kinships.set(place, kinship);
        const relative = kinship.closestTo(copies[rank], [original, place]);
        if (relative) return relative;
        // A container's roots have no common ancestor, but each instantiation copies every node once.
        const isPaired = candidates.length === copies.length && IsHeld(place) && IsHeld(original);
        return isPaired ? candidates[rank] : null;
    }
}

const recent = new SideTable<Scene, Recent>("recentCopies");

export function RecentCopies(scene: Scene): Recent {
    return recent.get(scene) ?? recent.set(scene, new Recent(scene));
}

/** Points copied behaviours at the copies of their targets that were made with them. */
export function SettleCopies(scene: Scene): void {
    const settling = recent.get(scene);
    if (!settling) return;
    recent.set(scene, undefined);
    settling.settle();
}

/** Gives a fresh copy of a node its own copy of each of the node's behaviours. */
export function CopyBehaviors(original: Node, copy: Node): void {
    const behaviors = BehaviorsOf(original);
    // Babylon copies a pivot as a plain pre-transform, or not at all, and the copy would turn about another point.
    if (BehaviorOf(original) && HasPivot(original)) (copy as TransformNode).setPivotMatrix(original.getPivotMatrix(), true);
    for (const behavior of behaviors) (copy as TransformNode).addBehavior(behavior._copy(), true);
    const refers = behaviors.some(({ _kitStore: store }) => NodesIn(store.schema, store.values).length > 0);
    const mayHaveTracks = behaviors.length > 0 && IsHeld(original);
    if (refers || mayHaveTracks || IsReferenced(original)) RecentCopies(SceneOf(original)).add(original, copy);
}
