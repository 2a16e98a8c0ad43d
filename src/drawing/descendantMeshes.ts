import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsAbstractMesh, IsInstance, IsMesh } from "../babylon/nodes.js";
import type { Billboard } from "../runtime/billboard.js";
import type { Feature } from "../runtime/feature.js";
import { HierarchyWatch, type HierarchyFollower } from "./hierarchyWatch.js";
import { IsHtmlMesh, ShowElement } from "./htmlMesh.js";
import { MeshAppearance } from "./meshAppearance.js";
import { OpacityOf } from "./opacity.js";

/**
 * Keeps a `MeshAppearance` on every mesh that draws part of a billboard which may be hidden, faded or an overlay: the
 * meshes at and below its node, the sources of instances among those, and their levels of detail.
 */
export class DescendantMeshes implements Feature, HierarchyFollower {
    private readonly held: MeshAppearance[] = [];
    private count = 0;
    private holdsFading = false;

    private readonly node: Node;

    constructor(private readonly billboard: Billboard) {
        this.node = billboard.node;
    }

    configure(): void {
        const fades = this.billboard.features.some((feature) => feature.fades);
        if (fades !== this.holdsFading) for (const appearance of this.held) appearance.holdFading(fades);
        this.holdsFading = fades;
        HierarchyWatch.Of(this.billboard.runtime).add(this.node, this);
    }

    /** While nothing changes, this allocates nothing. */
    follow(): void {
        this.count = 0;
        this.visit(this.node);
        this.releaseFrom(this.count);
    }

    dispose(): void {
        HierarchyWatch.Of(this.billboard.runtime).remove(this.node);
        this.releaseFrom(0);
    }

    private visit(node: Node): void {
        if (IsAbstractMesh(node)) {
            this.expect(node);
            if (IsHtmlMesh(node) && this.billboard.runtime.clock.running) ShowElement(node, OpacityOf(node));
        }
        const source = IsInstance(node) ? node.sourceMesh : node;
        if (IsMesh(source)) {
            if (source !== node) this.expect(source);
            const levels = source.getLODLevels();
            for (let index = 0; index < levels.length; index++) this.expect(levels[index].mesh);
        }
        const children = ChildrenOf(node);
        for (let index = 0; index < children.length; index++) this.visit(children[index]);
    }

    private expect(mesh: AbstractMesh | null): void {
        if (!mesh) return;
        const previous = this.held[this.count] as MeshAppearance | undefined;
        if (previous?.mesh !== mesh) {
            this.held[this.count] = MeshAppearance.Hold(mesh, this.holdsFading);
            previous?.release(this.holdsFading);
        }
        this.count++;
    }

    private releaseFrom(index: number): void {
        if (index < this.held.length) for (const appearance of this.held.splice(index)) appearance.release(this.holdsFading);
    }
}
