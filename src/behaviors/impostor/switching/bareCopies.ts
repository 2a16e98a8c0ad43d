import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsAbstractMesh, IsListedInScene } from "../../../babylon/nodes.js";
import type { QueuedPass } from "../../../babylon/renderQueues.js";
import type { Copy } from "./copy.js";

/** The copies that have an atlas and no geometry. Babylon queues nothing for them, so this decides as it would. */
export class BareCopies {
    private readonly copies = new Set<Copy>();

    constructor(private readonly scene: Scene) {}

    set(copy: Copy, on: boolean): void {
        if (on) this.copies.add(copy);
        else this.copies.delete(copy);
    }

    forEachIn({ renderList }: QueuedPass, visit: (copy: Copy) => void): void {
        const { scene } = this;
        const isWholeScene = !renderList || renderList === scene.meshes;
        let listed: Set<AbstractMesh> | undefined;
        const isDrawn = (node: TransformNode) => {
            // No list of meshes can hold a transform node.
            if (!IsAbstractMesh(node)) return isWholeScene && IsListedInScene(node);
            listed ??= new Set(renderList ?? scene.meshes);
            const isMasked = isWholeScene && (node.layerMask & (scene.activeCamera?.layerMask ?? ~0)) === 0;
            return listed.has(node) && node.isVisible && node.visibility > 0 && !isMasked;
        };
        for (const copy of this.copies) {
            const { root } = copy.species.model;
            if (!root.isEnabled() || !isDrawn(root)) continue;
            root.computeWorldMatrix();
            visit(copy);
        }
    }
}
