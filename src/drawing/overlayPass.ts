import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { LocalBoundsOf } from "../babylon/cullLayer.js";
import { ContentsOf, HasDrawSteps, type Draw } from "../babylon/drawLayer.js";
import { BLENDED_QUEUE, type QueuedPass } from "../babylon/renderQueues.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { CompareOrder, DepthOf, OrderOf, OverlayRootOf, type DrawOrder } from "./overlayOrder.js";

/** One submesh of an overlay, for a mesh or for one instance. */
interface Part extends DrawOrder {
    readonly subMesh: SubMesh;
    readonly queue: number;
    readonly mesh: AbstractMesh;
    /** Whether it is one of a batch of instances, or their source. */
    readonly isBatched: boolean;
    depth: number;
}

/** What one group draws of a mesh's instances. */
interface Batch {
    readonly meshes: Set<AbstractMesh>;
    readonly queues: Set<number>;
}

/** Depths closer than this share of themselves may come out of the depth buffer in either order. */
const DEPTH_PRECISION = 1e-4;
const centre = new Vec();
const axis = new Vec();

/** One overlay's parts in a pass, and the room that they take. */
class Overlay {
    readonly parts: Part[] = [];
    readonly origin = new Vec();
    order!: DrawOrder;
    radius = 0;
    /** How far it reaches from its origin along the view. A card that is flat on the screen has no thickness. */
    halfThickness = 0;
    isBlended = true;

    constructor(readonly root: Node) {}

    measure(viewer: Viewer): void {
        const { depth } = (this.order = OrderOf(this.root, viewer));
        this.origin.readRow(this.root.getWorldMatrix().m, 3);
        for (const part of this.parts) {
            const { m } = part.mesh.getWorldMatrix();
            const box = LocalBoundsOf(part.mesh)?.boundingBox;
            if (!box) continue;
            part.depth = DepthOf(centre.set(box.center.x, box.center.y, box.center.z).moveBy(m), viewer);
            let radius = centre.difference(centre, this.origin).length();
            let halfThickness = Math.abs(part.depth - depth) + Math.abs(depth) * DEPTH_PRECISION;
            for (let row = 0; row < 3; row++) {
                axis.readRow(m, row).scale(row === 0 ? box.extendSize.x : row === 1 ? box.extendSize.y : box.extendSize.z);
                radius += axis.length();
                halfThickness += Math.abs(axis.dot(viewer.back));
            }
            this.radius = Math.max(this.radius, radius);
            this.halfThickness = Math.max(this.halfThickness, halfThickness);
            this.isBlended &&= part.queue === BLENDED_QUEUE;
        }
        if (this.parts.length > 1) this.parts.sort(CompareOrder);
    }

    /** Whether the depth buffer might put this one, which is further, over part of a nearer one. */
    mayCutInto(nearer: Overlay): boolean {
        return (
            !(this.isBlended && nearer.isBlended) &&
            this.order.depth - nearer.order.depth < this.halfThickness + nearer.halfThickness &&
            centre.difference(this.origin, nearer.origin).length() < this.radius + nearer.radius
        );
    }
}

/**
 * The overlays of one pass. They are taken out of Babylon's rendering groups, and drawn in order as further groups over a
 * cleared depth buffer, so that each still hides its own far side. Overlays share a group for as long as depth alone
 * orders them rightly.
 */
export class OverlayPass {
    private readonly overlays = new Map<Node, Overlay>();
    /** What the group that is being put together draws of each batch of instances. Null while Babylon's groups draw. */
    private batches: Map<SubMesh, Batch> | null = null;
    private readonly batchNumbers = new Map<Mesh, number>();
    private lastBlended: SubMesh | null = null;

    constructor(private readonly pass: QueuedPass) {
        pass.withhold(
            (subMesh, queue) => this.collect(subMesh, queue),
            (mesh) => !mesh.hasInstances && OverlayRootOf(mesh) !== null
        );
    }

    get isEmpty(): boolean {
        return this.overlays.size === 0;
    }

    /** Cuts a draw down to what belongs to the group that is being drawn. @returns whether that is one of overlays */
    select(draw: Draw): boolean {
        const { batches } = this;
        const { mesh, self, instances, subMesh } = draw;
        if (!instances) return batches !== null;
        const batch = batches?.get(subMesh ?? mesh.subMeshes[0])?.meshes;
        const belongs = (each: AbstractMesh) => (batches ? batch?.has(each) : !OverlayRootOf(each));
        if (self && !belongs(self)) draw.self = null;
        draw.instances = batch ? ([...batch].filter((each) => each !== self) as InstancedMesh[]) : instances.filter(belongs);
        if (batches) draw.batchNumber = this.batchNumbers.get(mesh) ?? 0;
        return batches !== null;
    }

    draw(viewer: Viewer, clearDepth: () => void): void {
        const overlays = [...this.overlays.values()];
        for (const overlay of overlays) overlay.measure(viewer);
        overlays.sort((a, b) => CompareOrder(a.order, b.order) || a.root.uniqueId - b.root.uniqueId);

        this.batches = new Map();
        let first = 0;
        let thickest = 0;
        let hasSolids = false;
        const startGroup = (index: number) => {
            this.flush();
            clearDepth();
            first = index;
            thickest = 0;
            hasSolids = false;
        };
        clearDepth();
        overlays.forEach((overlay, index) => {
            const { order, parts } = overlay;
            const last = overlays[Math.max(index - 1, 0)].order;
            if (order.renderingGroupId !== last.renderingGroupId || order.alphaIndex !== last.alphaIndex) startGroup(index);
            // Blended overlays write no depth, and are drawn in order whatever their shape.
            for (let before = index - 1; before >= first && (hasSolids || !overlay.isBlended); before--) {
                const other = overlays[before];
                if (other.order.depth - order.depth >= overlay.halfThickness + thickest) break;
                if (other.mayCutInto(overlay)) startGroup(index);
            }
            parts.forEach((part, at) => {
                if (at > 0 && part.renderingGroupId !== parts[at - 1].renderingGroupId) startGroup(index);
                this.add(part);
            });
            thickest = Math.max(thickest, overlay.halfThickness);
            hasSolids ||= !overlay.isBlended;
        });
        this.flush();
    }

    /** @returns whether nothing of the submesh is left for Babylon's own groups */
    private collect(subMesh: SubMesh, queue: number): boolean {
        if (!HasDrawSteps(subMesh.getRenderingMesh())) return false;
        const { self, instances } = ContentsOf(subMesh);
        const isBatched = instances !== null;
        const take = (mesh: AbstractMesh) => {
            const root = OverlayRootOf(mesh);
            if (!root) return false;
            const overlay = this.overlays.get(root) ?? new Overlay(root);
            const { renderingGroupId, alphaIndex } = mesh;
            overlay.parts.push({ subMesh, queue, mesh, isBatched, renderingGroupId, alphaIndex, depth: 0 });
            this.overlays.set(root, overlay);
            return true;
        };
        const isTaken = self !== null && take(self);
        instances?.forEach(take);
        return isTaken && !isBatched;
    }

    private add({ subMesh, queue, mesh, isBatched }: Part): void {
        const { pass } = this;
        const batches = this.batches as Map<SubMesh, Batch>;
        const isBlended = queue === BLENDED_QUEUE;
        // A group draws a submesh once, so instances on both sides of another blended overlay need two.
        if (isBlended && subMesh !== this.lastBlended && batches.has(subMesh)) this.flush();
        if (isBlended) this.lastBlended = subMesh;
        pass.addEdges(mesh);
        if (!isBatched) return pass.add(subMesh, queue);

        const source = subMesh.getRenderingMesh();
        let batch = batches.get(subMesh);
        if (!batch) {
            batches.set(subMesh, (batch = { meshes: new Set(), queues: new Set() }));
            this.batchNumbers.set(source, (this.batchNumbers.get(source) ?? 0) + 1);
            if (source.edgesShareWithInstances) pass.addEdges(source);
        }
        // A material with a depth pre-pass is in two queues.
        if (!batch.queues.has(queue)) pass.add(subMesh, queue);
        batch.queues.add(queue);
        batch.meshes.add(mesh);
    }

    private flush(): void {
        this.pass.flush();
        this.batches?.clear();
    }
}
