import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsMesh } from "../../babylon/nodes.js";
import { BehaviorOf } from "../../persistence/savedBehavior.js";
import type { ImpostorCounts, Look } from "./batch.js";
import type { Model } from "../model/model.js";
import type { NodeBatch, NodeCopy } from "./nodeBatch.js";
import type { SceneImpostors } from "../runtime/sceneImpostors.js";
import { ThinBatch } from "./thinBatch.js";

/** The copies that one behaviour switches: its thin instances, or else its node and the plain instances of that. */
export class Copies {
    readonly batch: ThinBatch | NodeBatch;
    private readonly byNode = new Map<TransformNode, NodeCopy>();

    constructor(
        private readonly impostors: SceneImpostors,
        private readonly node: TransformNode,
        readonly model: Model,
        readonly look: Look
    ) {
        if (model.thin) {
            impostors.batches.add((this.batch = new ThinBatch(impostors.runtime, look, model.thin, model.parts)));
        } else {
            this.batch = impostors.nodeBatchFor(look);
            this.byNode.set(node, this.batch.add(node, model.parts));
        }
    }

    /** Instances that were made before the behaviour have none of their own, and go with their source. */
    followInstances(): void {
        const { node, model, batch, byNode } = this;
        if (batch instanceof ThinBatch || !IsMesh(node) || model.parts.length !== 1 || model.parts[0].mesh !== node) return;
        for (const [other, copy] of byNode) {
            if (other === node || !(other.isDisposed() || BehaviorOf(other))) continue;
            batch.remove(copy);
            byNode.delete(other);
        }
        for (const instance of node.instances)
            if (!byNode.has(instance) && IsPlain(instance))
                byNode.set(instance, batch.add(instance, [{ ...model.parts[0], mesh: instance }]));
    }

    count(counts: ImpostorCounts): void {
        const { batch } = this;
        if (batch instanceof ThinBatch) batch.count(counts);
        else for (const copy of this.byNode.values()) batch.count(copy, counts);
    }

    dispose(): void {
        const { batch } = this;
        if (!(batch instanceof ThinBatch)) for (const copy of this.byNode.values()) batch.remove(copy);
        this.impostors.release(batch);
    }
}

/** Whether no behaviour at or above it has a say. */
export function IsPlain(instance: InstancedMesh): boolean {
    for (let node: InstancedMesh["parent"] = instance; node; node = node.parent)
        if (node.behaviors.length > 0 && BehaviorOf(node)) return false;
    return true;
}
