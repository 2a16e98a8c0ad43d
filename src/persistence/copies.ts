import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContainerOf, InstancesInCopyOrder, IsHeld } from "../runtime/adapter/containers.js";
import { BillboardOf } from "../runtime/adapter/nodes.js";
import { Subscriptions } from "../runtime/adapter/observers.js";
import { Append, Kinship } from "./matching.js";
import { IsReferenced, NodesIn } from "./references.js";

/**
 * The copies made since the last frame or await. Babylon copies a hierarchy node by node and parents the copies
 * later, so which copy of a target belongs to which copy of a billboard can only be told afterwards.
 */
class Recent {
    readonly copies = new Map<Node, Node[]>();
    readonly cleanUps: (() => void)[] = [];
    private readonly subscriptions = new Subscriptions();
    private readonly scenes = new Set<Scene>();
    private readonly orders = new Map<object, Map<Mesh, InstancedMesh[]>>();
    private readonly queues = new Map<Mesh, Map<string, InstancedMesh[]>>();

    watch(scene: Scene): this {
        if (this.scenes.has(scene)) return this;
        this.scenes.add(scene);
        this.subscriptions.add(scene.onBeforeAnimationsObservable, SettleCopies);
        this.subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, SettleCopies, true);
        return this;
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
                const store = BillboardOf(copy)?.store;
                for (const name of store?.schema.places ?? []) {
                    const place = store?.values[name];
                    const candidates = place instanceof Node && this.copies.get(place);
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

let recent: Recent | null = null;

export function RecentCopies(scene: Scene): Recent {
    if (!recent) void Promise.resolve().then(SettleCopies);
    return (recent ??= new Recent()).watch(scene);
}

/** Points copied behaviours at the copies of their targets that were made with them. */
export function SettleCopies(): void {
    const settling = recent;
    recent = null;
    settling?.settle();
}

/** Gives a fresh copy of a node its own copy of the node's behaviour. */
export function CopyBehavior(original: Node, copy: Node): void {
    const billboard = BillboardOf(original);
    if (billboard) (copy as TransformNode).addBehavior(billboard.owner._copy(), true);
    if (IsReferenced(original) || (billboard && NodesIn(billboard.store.values).length > 0)) {
        Append(RecentCopies(original.getScene()).copies, original, copy);
    }
}
