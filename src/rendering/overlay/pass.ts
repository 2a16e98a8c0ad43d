import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContentsOf, HasDrawSteps, type Draw } from "../../babylon/overrides/draw.js";
import { SceneOf } from "../../babylon/nodes.js";
import { BLENDED_QUEUE, type QueuedPass } from "../../babylon/renderQueues.js";
import { SideTable } from "../../babylon/state.js";
import type { Viewer } from "../../facing/viewer.js";
import { CentreOf, IsFlat, OverlayExtent } from "./extent.js";
import { OverlayGroup, type OverlayPart } from "./group.js";
import { CompareOrder, DepthOf, OverlayOrders, OverlayRootOf, type OverlayOrder } from "./order.js";
import { Solids } from "./solids.js";

/** A part, with the order of its overlay. */
class OrderedPart implements OverlayPart, OverlayOrder {
    readonly rootId: number;
    readonly isAfterPostProcesses: boolean;
    readonly renderingGroupId: number;
    readonly alphaIndex: number;
    readonly depth: number;
    readonly hasEdges: boolean;
    /** Whether the part can do without a depth test, if it is the whole overlay. */
    readonly isFlat: boolean;

    constructor(
        readonly subMesh: SubMesh,
        readonly queue: number,
        readonly mesh: AbstractMesh,
        readonly isBatched: boolean,
        readonly root: Node,
        order: OverlayOrder
    ) {
        this.rootId = root.uniqueId;
        this.isAfterPostProcesses = order.isAfterPostProcesses;
        this.renderingGroupId = order.renderingGroupId;
        this.alphaIndex = order.alphaIndex;
        this.depth = order.depth;
        const source = subMesh.getRenderingMesh();
        // Edges come last in a group and need depth to be hidden. With it, solid instances share a draw whatever is between them.
        this.hasEdges = Boolean(mesh.edgesRenderer ?? source.edgesRenderer);
        this.isFlat = !this.hasEdges && (queue === BLENDED_QUEUE || (!isBatched && IsFlat(source)));
    }
}

const passes = new SideTable<Scene, OverlayPass>("overlayPass");

/**
 * The overlays of one pass, which are taken out of Babylon's rendering groups and drawn in order after them. Cards and
 * blended meshes are painted one over the other. Solids must hide their own far side, so they get a cleared depth buffer,
 * which they share for as long as depth alone orders them rightly.
 */
export class OverlayPass {
    private readonly parts: OrderedPart[] = [];
    private readonly orders: OverlayOrders;
    /** Null while Babylon's own groups draw. */
    private group: OverlayGroup | null = null;
    /** The solids over the depth buffer as it is. Null after something has been painted over it. */
    private solids: Solids | null = null;

    static Of(mesh: AbstractMesh): OverlayPass | undefined {
        return passes.get(SceneOf(mesh));
    }

    /** @returns the pass that was under way before */
    static SetCurrent(scene: Scene, pass: OverlayPass | undefined): OverlayPass | undefined {
        const outer = passes.get(scene);
        passes.set(scene, pass);
        return outer;
    }

    constructor(
        private readonly queued: QueuedPass,
        private readonly viewer: Viewer
    ) {
        this.orders = new OverlayOrders(viewer);
        queued.withhold(
            (subMesh, queue) => this.collect(subMesh, queue),
            (mesh) => !mesh.hasInstances && OverlayRootOf(mesh) !== null
        );
    }

    get isEmpty(): boolean {
        return this.parts.length === 0;
    }

    get hasAnyAfterPostProcesses(): boolean {
        return this.parts.some((part) => part.isAfterPostProcesses);
    }

    /** Cuts a draw down to what belongs to the group that is being drawn. @returns whether that is one of overlays */
    select(draw: Draw): boolean {
        const { group } = this;
        if (draw.instances && group) {
            group.select(draw);
        } else if (draw.instances) {
            if (draw.self && OverlayRootOf(draw.self)) draw.self = null;
            draw.instances = draw.instances.filter((instance) => !OverlayRootOf(instance));
        }
        return group !== null;
    }

    /** Draws all its overlays, or only those that come before the camera's post-processes, or after them. */
    draw(engine: AbstractEngine, which: "all" | "before" | "after"): void {
        const isAfter = which === "after";
        const parts = which === "all" ? this.parts : this.parts.filter((part) => part.isAfterPostProcesses === isAfter);
        if (parts.length === 0) return;
        parts.sort((a, b) => CompareOrder(a, b) || a.rootId - b.rootId);
        const group = new OverlayGroup(this.queued, engine, isAfter);
        this.group = group;
        this.clearDepth(group);

        let first = 0;
        while (first < parts.length) {
            const head = parts[first];
            let end = first + 1;
            while (parts[end]?.root === head.root) end++;
            const own = end - first > 1 ? this.inOwnOrder(parts.slice(first, end)) : [head];
            const needsNoDepth = own.length === 1 ? head.isFlat : own.every(IsPainted);
            if (needsNoDepth) this.paint(own, group);
            else this.drawSolid(own, group);
            first = end;
        }
        group.flush();
    }

    private paint(own: OrderedPart[], group: OverlayGroup): void {
        if (this.solids) group.restart(false);
        this.solids = null;
        for (const part of own) group.add(part, true);
    }

    private drawSolid(own: OrderedPart[], group: OverlayGroup): void {
        const [head] = own;
        const extent = new OverlayExtent(head.root, this.viewer);
        for (const { mesh } of own) extent.add(mesh);
        if (!this.solids?.leaveRoomFor(head, extent)) this.clearDepth(group);
        let { renderingGroupId } = head.mesh;
        for (const part of own) {
            if (part.mesh.renderingGroupId !== renderingGroupId) this.clearDepth(group);
            renderingGroupId = part.mesh.renderingGroupId;
            group.add(part, part.queue === BLENDED_QUEUE);
        }
        this.solids?.add(head, extent);
    }

    private clearDepth(group: OverlayGroup): void {
        group.restart(true);
        this.solids = new Solids();
    }

    /** Within one overlay, Babylon's usual order holds. */
    private inOwnOrder(parts: OrderedPart[]): OrderedPart[] {
        const orderOf = ({ mesh }: OverlayPart) => ({
            isAfterPostProcesses: false,
            renderingGroupId: mesh.renderingGroupId,
            alphaIndex: mesh.alphaIndex,
            depth: DepthOf(CentreOf(mesh), this.viewer),
        });
        return parts.sort((a, b) => CompareOrder(orderOf(a), orderOf(b)));
    }

    /** @returns whether nothing of the submesh is left for Babylon's own groups */
    private collect(subMesh: SubMesh, queue: number): boolean {
        if (!HasDrawSteps(subMesh.getRenderingMesh())) return false;
        const { self, instances } = ContentsOf(subMesh);
        if (!instances) return self !== null && this.take(subMesh, queue, self, false);
        if (self) this.take(subMesh, queue, self, true);
        for (const instance of instances) this.take(subMesh, queue, instance, true);
        return false;
    }

    private take(subMesh: SubMesh, queue: number, mesh: AbstractMesh, isBatched: boolean): boolean {
        const root = OverlayRootOf(mesh);
        if (root) this.parts.push(new OrderedPart(subMesh, queue, mesh, isBatched, root, this.orders.of(root)));
        return root !== null;
    }
}

const IsPainted = ({ queue, isFlat }: OrderedPart) => isFlat && queue === BLENDED_QUEUE;
