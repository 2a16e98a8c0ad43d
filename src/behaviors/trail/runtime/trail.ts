import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { IsOutOfScene, Recompute, SceneOf } from "../../../babylon/nodes.js";
import { AsInPassOf } from "../../../babylon/readiness.js";
import { Unproxied, Unwrap } from "../../../babylon/state.js";
import { TakeCarried } from "../../../core/saving/carried.js";
import type { EntryPart } from "../../../core/saving/entry.js";
import { PoolWatch, type Poolable } from "../../../facing/runtime/poolWatch.js";
import type { SettingsStore } from "../../../settings/store.js";
import { MaterialName, MaterialsByName } from "../materialSetting.js";
import { PathPoint } from "../path/point.js";
import type { TrailSettings } from "../types.js";
import { LastingMatrixOf, LocateHead } from "./locate.js";
import type { Emitter, Loss, Trust } from "./ribbon.js";
import { RestoreMesh, SaveMesh } from "./savedMesh.js";
import { SceneTrails, trailsOfNodes, type Placed } from "./sceneTrails.js";

/** Beyond this many dying ribbons, further pieces share a ribbon, and so one stretch of the texture. */
const MOST_EARLIER = 8;

const head = new PathPoint();

/** What a trail needs of its behaviour. */
export interface TrailOwner {
    readonly _kitStore: SettingsStore<TrailSettings>;
    detach(): void;
}

/** A behaviour's presence on its node. The trail tells its ribbon where the node is, and when to stop. */
export class Trail extends Unproxied implements Emitter, Poolable {
    private readonly scene: Scene;
    private readonly trails: SceneTrails;
    private readonly store: SettingsStore<TrailSettings>;
    private placed: Placed | null = null;
    /** The ribbons that it has left to die away. */
    private earlier: Placed[] = [];
    /** While its material is missing, the number of materials that the scene had when it was last looked for. */
    private searchedCount: number | null = null;
    /** A node has lost its parent by the time that it says that it is disposed of. */
    private lastParent: Node | null = null;
    private readonly poolWatch: PoolWatch;
    /** Whether the node has been disabled since its last step, so that its next step may be a jump to a new life. */
    private wasHidden = false;

    constructor(
        private readonly node: TransformNode,
        private readonly owner: TrailOwner
    ) {
        super();
        this.scene = SceneOf(node);
        this.trails = SceneTrails.Of(this.scene);
        this.store = owner._kitStore;
        this.poolWatch = new PoolWatch(node, this);
        trailsOfNodes.set(node, this);
    }

    get spaceNode(): Node | null {
        return this.store.values.space;
    }

    get mesh(): Mesh | null {
        return this.placed?.batch.drawing.mesh ?? null;
    }

    isReady(): boolean {
        const { scene, placed } = this;
        return !placed || AsInPassOf(scene.activeCamera, scene, () => placed.batch.drawing.isCompiled());
    }

    configure(): void {
        const material = this.findMaterial();
        const { values } = this.store;
        const before = this.placed;
        const fits = ({ batch, ribbon }: Placed) => batch.material === material && CanContinue(ribbon.settings, values);
        for (const each of this.earlier) if (each.ribbon.isAlive && fits(each)) each.ribbon.restyle(values);
        if (before && fits(before)) before.ribbon.restyle(values);
        else this.startRibbon(material);
        // The mesh of an unlit stand-in is shared with other trails.
        if (this.mesh && this.searchedCount === null) RestoreMesh(this.mesh, TakeCarried(this.store, "mesh"));
        if (!values.enabled) this.forget();
        else if (!values.emitting) this.endPiece("ifOnCourse");
    }

    finishSaving(part: EntryPart): void {
        const saved = this.mesh && this.searchedCount === null && SaveMesh(this.mesh);
        if (saved) part.mesh = saved;
    }

    emit(): void {
        const { node, store } = this;
        if (this.searchedCount !== null && this.searchedCount !== this.scene.materials.length) this.configure();
        const values = store.poll();
        const { placed } = this;
        if (!placed || !values.enabled) return;
        if (!node.isEnabled() || IsOutOfScene(node)) {
            if (values.lingers) this.endPiece("ifOnCourse");
            else this.forget();
        } else if (values.emitting) {
            this.lastParent = node.parent;
            LocateHead(node, values, head);
            if (this.wasHidden && !placed.ribbon.leadsTo(head)) this.endLife();
            this.wasHidden = false;
            const { ribbon } = !placed.ribbon.pen.isDown && placed.ribbon.isAlive ? this.placeNextPiece(placed) : placed;
            ribbon.moveTo(head);
        }
    }

    /** A pooled bullet is disabled where it hits, and may be fired again before a frame is drawn. */
    onDisabled(): void {
        if (this.store.values.lingers) this.layLastStep("unlessOffCourse");
    }

    onEnabled(hasMoved: boolean): void {
        if (hasMoved) this.endLife();
        this.wasHidden = !hasMoved;
    }

    /** The node is about to be disposed of, or one above it is, and loses its aim before the trail hears of that. */
    beforeAimEnds(): void {
        if (this.store.values.lingers) this.endPiece(this.node.isEnabled() ? "always" : "ifOnCourse");
    }

    /** Forgets the points, and starts a piece where the node stands. */
    reset(): void {
        const { placed, node } = this;
        const values = this.store.poll();
        this.poolWatch.noteReset();
        this.wasHidden = false;
        for (const { ribbon } of this.earlier.splice(0)) if (ribbon.isAlive) ribbon.clear();
        if (!placed) return;
        const sinceFrameBegan = this.trails.catchUp(placed.batch);
        placed.ribbon.clear();
        if (!values.enabled || !values.emitting) return;
        node.computeWorldMatrix(true);
        placed.ribbon.followSpace();
        this.lastParent = node.parent;
        LocateHead(node, values, head);
        placed.ribbon.startAt(head, sinceFrameBegan);
    }

    clear(): void {
        this.forget();
        RequestFrame(this.scene);
    }

    onRibbonLost(loss: Loss): void {
        this.placed = null;
        if (loss === "scene") this.owner.detach();
        else if (loss === "material") this.store.setUnasked({ material: null });
        else this.configure();
    }

    dispose(): void {
        const { placed, node } = this;
        this.poolWatch.dispose();
        trailsOfNodes.set(node, undefined);
        if (!placed) return;
        const isDoubtful = this.lastParent !== null || !node.isEnabled(false);
        if (node.isDisposed() && this.store.values.lingers) this.endPiece(isDoubtful ? "ifOnCourse" : "always");
        else this.forget();
        this.placed = null;
        this.trails.abandon(placed);
    }

    private startRibbon(material: Material | null): Placed {
        const before = this.placed;
        const placed = this.trails.add(this, material, this.store.values);
        this.placed = placed;
        if (before) {
            this.trails.abandon(before);
            this.earlier = [...this.earlier, before].filter(({ ribbon }) => ribbon.isAlive);
        }
        return placed;
    }

    /** A texture is stretched over a ribbon, so a piece that starts while the last is dying needs another. */
    private placeNextPiece(placed: Placed): Placed {
        const { material } = placed.batch;
        const isStretched = material !== null && this.store.values.tileLength === null;
        if (!isStretched || this.earlier.filter(({ ribbon }) => ribbon.isAlive).length >= MOST_EARLIER) return placed;
        const next = this.startRibbon(material);
        next.ribbon.followSpace();
        return next;
    }

    private forget(): void {
        this.placed?.ribbon.clear();
        // A dead ribbon's slot may belong to another ribbon by now.
        for (const { ribbon } of this.earlier) if (ribbon.isAlive) ribbon.clear();
        this.earlier.length = 0;
    }

    /** What has been laid is not joined to where the node is next drawn. */
    private endLife(): void {
        if (this.store.values.lingers) this.placed?.ribbon.lift();
        else this.forget();
    }

    private endPiece(trust: Trust): void {
        this.layLastStep(trust);
        this.placed?.ribbon.lift();
    }

    /** A bullet is often moved to where it hits and put away before that frame is drawn. It may have been moved to a pool instead. */
    private layLastStep(trust: Trust): void {
        const { node, placed } = this;
        if (!placed?.ribbon.pen.isDown) return;
        this.trails.catchUp(placed.batch);
        const lostParent = node.isDisposed() ? this.lastParent : null;
        Recompute(node);
        if (lostParent) Recompute(lostParent);
        LocateHead(node, this.store.values, head);
        if (lostParent) {
            const { m } = LastingMatrixOf(lostParent);
            head.position.moveBy(m);
            head.across.turnBy(m);
        }
        placed.ribbon.moveTo(head, trust);
    }

    /** Turns the name of a saved material into the material, if the scene has it by now. */
    private findMaterial(): Material | null {
        const { store, scene } = this;
        const { material } = store.values;
        this.searchedCount = null;
        if (material instanceof MaterialName) {
            const found =
                material.findAmong(MaterialsByName(scene.materials).get(material.name) ?? []) ?? material.findByIdIn(scene);
            if (found) {
                store.setInStep({ material: found });
                return found;
            }
            store.warnOnce("material", `its material "${material.name}" is not in the scene, so it is unlit; the name is kept.`);
            this.searchedCount = scene.materials.length;
            return null;
        }
        if (!material || Unwrap(material.getScene()) === scene) return material;
        store.warnOnce("material", `its material "${material.name}" is another scene's, so it is unlit; use one of this scene.`);
        return null;
    }
}

/** Whether points that were laid under some settings mean the same under others. */
function CanContinue(before: Readonly<TrailSettings>, after: Readonly<TrailSettings>): boolean {
    return before.space === after.space && (before.across === null) === (after.across === null);
}
