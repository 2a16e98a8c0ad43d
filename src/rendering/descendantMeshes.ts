import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsAbstractMesh, IsInstance, IsMesh } from "../babylon/nodes.js";
import type { Billboard } from "../facing/runtime/billboard.js";
import type { Feature } from "../facing/runtime/feature.js";
import { JoinService } from "../facing/runtime/sceneService.js";
import { OpacityOf } from "./fade/opacity.js";
import { HierarchyWatch, type HierarchyFollower } from "./hierarchyWatch.js";
import { IsHtmlMesh, ShowElement } from "./htmlMesh.js";
import { MeshAppearance } from "./meshAppearance.js";
import { IsOverlay } from "./overlay/order.js";
import { Surfacing } from "./surface/step.js";
import { HasSurface } from "./surface/surface.js";

// What a billboard needs of its meshes, as bits.

/** They may be hidden, or drawn as an overlay. */
const APPEARANCE = 1;
const FADING = 2;
const SURFACE = 4;

export function NeedsOf(billboard: Billboard): number {
    const { features, poser } = billboard;
    let needs = HasSurface(billboard) ? SURFACE : 0;
    if (IsOverlay(poser.values) || features.some((feature) => "opacity" in feature)) needs |= APPEARANCE;
    if (features.some((feature) => feature.fades)) needs |= APPEARANCE | FADING;
    return needs;
}

function HoldMesh(mesh: AbstractMesh, needs: number): void {
    if (needs & APPEARANCE) MeshAppearance.Hold(mesh, (needs & FADING) !== 0);
    if (needs & SURFACE && IsMesh(mesh)) Surfacing.hold(mesh, true);
}

function ReleaseMesh(mesh: AbstractMesh, needs: number): void {
    if (needs & APPEARANCE) MeshAppearance.Of(mesh)?.release((needs & FADING) !== 0);
    if (needs & SURFACE && IsMesh(mesh)) Surfacing.hold(mesh, false);
}

/**
 * Keeps what a billboard needs on every mesh that draws part of it: the meshes at and below its node, the sources of
 * instances among those, and their levels of detail.
 */
export class DescendantMeshes implements Feature, HierarchyFollower {
    private readonly held: AbstractMesh[] = [];
    private count = 0;
    private needs = 0;

    readonly node: Node;
    private readonly hierarchy: HierarchyWatch;

    constructor(private readonly billboard: Billboard) {
        this.node = billboard.node;
        this.hierarchy = JoinService(billboard.runtime.scene, HierarchyWatch, this);
    }

    configure(): void {
        const needs = NeedsOf(this.billboard);
        if (needs !== this.needs) {
            for (const mesh of this.held) HoldMesh(mesh, needs);
            for (const mesh of this.held) ReleaseMesh(mesh, this.needs);
        }
        this.needs = needs;
        this.hierarchy.watch(this);
    }

    /** While nothing changes, this allocates nothing. */
    follow(): void {
        this.count = 0;
        this.visit(this.node);
        this.releaseFrom(this.count);
    }

    dispose(): void {
        this.hierarchy.leave(this);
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
        const previous = this.held[this.count] as AbstractMesh | undefined;
        if (previous !== mesh) {
            this.held[this.count] = mesh;
            HoldMesh(mesh, this.needs);
            if (previous) ReleaseMesh(previous, this.needs);
        }
        this.count++;
    }

    private releaseFrom(index: number): void {
        if (index < this.held.length) for (const mesh of this.held.splice(index)) ReleaseMesh(mesh, this.needs);
    }
}
