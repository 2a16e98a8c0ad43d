import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { Hold, Release, type Layer } from "./adapter/layers.js";
import { DrawLayer, MemberLayer } from "./adapter/memberLayers.js";
import { ChildrenOf, IsAbstractMesh, IsInstance, IsMesh } from "./adapter/nodes.js";

/** The meshes that one billboard may hide or overlay, kept under the layers that do it as its hierarchy changes. */
export class Members {
    private readonly held: { mesh: AbstractMesh; layer: Layer<AbstractMesh> }[] = [];
    private next = 0;

    /** Allocates nothing while the hierarchy is as it was. */
    refresh(root: Node): void {
        this.next = 0;
        this.visit(root);
        this.releaseFrom(this.next);
    }

    clear(): void {
        this.releaseFrom(0);
    }

    private visit(node: Node): void {
        if (IsAbstractMesh(node)) this.expect(node, MemberLayer);
        const source = IsInstance(node) ? node.sourceMesh : node;
        if (IsMesh(source)) {
            this.expect(source, DrawLayer);
            const levels = source.getLODLevels();
            for (let index = 0; index < levels.length; index++) {
                const { mesh } = levels[index];
                if (mesh) this.expect(mesh, DrawLayer);
            }
        }
        const children = ChildrenOf(node);
        for (let index = 0; index < children.length; index++) this.visit(children[index]);
    }

    private expect(mesh: AbstractMesh, layer: Layer<AbstractMesh>): void {
        const entry = this.held[this.next] as Members["held"][number] | undefined;
        if (entry?.mesh !== mesh || entry.layer !== layer) {
            Hold(mesh, layer);
            if (entry) Release(entry.mesh, entry.layer);
            this.held[this.next] = { mesh, layer };
        }
        this.next++;
    }

    private releaseFrom(index: number): void {
        if (index >= this.held.length) return;
        for (const { mesh, layer } of this.held.splice(index)) Release(mesh, layer);
    }
}
