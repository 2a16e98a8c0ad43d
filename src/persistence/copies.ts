import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContainerOf, InstancesInCopyOrder, IsHeld } from "../babylon/containers.js";
import { HasPivot, SceneOf } from "../babylon/nodes.js";
import { Subscriptions } from "../babylon/observers.js";
import { SideTable } from "../babylon/state.js";
import { IsNode } from "../settings/check.js";
import { Append, Kinship } from "./matching.js";
import { IsReferenced, NodesIn } from "./references.js";
import { BehaviorOf } from "./savedBehavior.js";

/**
 * The copies made since the last frame or await. Babylon copies a hierarchy node by node and parents the copies
 * later, so which copy of a target belongs to which copy of a billboard can only be told afterwards.
 */
class Recent {
    readonly copies = new Map<Node, Node[]>();
    readonly cleanUps: (() => void)[] = [];
    private readonly subscriptions = new Subscriptions();
    private readonly orders = new Map<object, Map<Mesh, InstancedMesh[]>>();
    private readonly queues = new Map<Mesh, Map<string, InstancedMesh[]>>();

    constructor(scene: Scene) {
        const settle = () => SettleCopies(scene);
        this.subscriptions.add(scene.onBeforeAnimationsObservable, settle);
        this.subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, settle, true);
        void Promise.resolve().then(settle);
    }

    /** The next of a held mesh's instances with this name. Names may repeat, so they take turns. */
    nextHeldInstance(source: Mesh, name: string): InstancedMesh | undefined {
        let byName = this.queues.get(source);
        if (!byName) {
            this.queues.set(source, (byName = new Map<string, InstancedMesh[]>()));
            for (const instance of this.heldInstancesOf(source)) Append(byName, instance.name, instance);
        }
        const queue = byName.get(name);
        const next = queue?.shift();
        if (next) queue?.push(next);
        return next;
    }

    heldInstancesOf(source: Mesh): InstancedMesh[] {
        const container = ContainerOf(source);
        if (!container) return source.instances.filter(IsHeld);
        if (!this.orders.has(container)) this.orders.set(container, InstancesInCopyOrder(container));
        return this.orders.get(container)?.get(source) ?? [];
    }

    settle(): void {
        this.subscriptions.clear();
        const kinships = new Map<Node, Kinship>();
        for (const [original, copies] of this.copies) {
            copies.forEach((copy, rank) => {
                const store = BehaviorOf(copy)?._store;
                for (const name of store?.schema.places ?? []) {
                    const place = store?.values[name];
                    const candidates = IsNode(place) && this.copies.get(place);
                    if (!candidates) continue;
                    if (!kinships.has(place)) kinships.set(place, new Kinship(candidates));
                    // A container's roots have no common ancestor, but each instantiation copies every node once.
                    const isPaired = candidates.length === copies.length && IsHeld(place) && IsHeld(original);
                    const twin = kinships.get(place)?.closestTo(copy, [original, place]) ?? (isPaired ? candidates[rank] : null);
                    if (twin && !twin.isDisposed()) store?.set({ [name]: twin });
                }
            });
        }
        for (const cleanUp of this.cleanUps) cleanUp();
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

/** Gives a fresh copy of a node its own copy of the node's behaviour. */
export function CopyBehavior(original: Node, copy: Node): void {
    const behavior = BehaviorOf(original);
    if (behavior) {
        // Babylon copies a pivot as a plain pre-transform, or not at all, and the copy would turn about another point.
        if (HasPivot(original)) (copy as TransformNode).setPivotMatrix(original.getPivotMatrix(), true);
        (copy as TransformNode).addBehavior(behavior._copy(), true);
    }
    if (IsReferenced(original) || (behavior && NodesIn(behavior._store.values).length > 0)) {
        Append(RecentCopies(SceneOf(original)).copies, original, copy);
    }
}
