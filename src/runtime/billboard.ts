import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { ANCHOR, CAPTURES, PLACED, REFERENCE, REMEMBERS } from "../pose/layout.js";
import { Fade, HasRange } from "../pose/place.js";
import { OnlyAims, SolvePlain } from "../pose/plain.js";
import { Poser, type MatrixArray } from "../pose/poser.js";
import { Authored } from "../pose/prepare.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import type { SettingsStore } from "../settings/store.js";
import type { PlaceName } from "../settings/table.js";
import { CullLayer, HoldsOrigin } from "./adapter/cullLayer.js";
import { SetLayer } from "./adapter/layers.js";
import { SetMeshLayers } from "./adapter/meshLayer.js";
import {
    ChildrenOf,
    Expire,
    FreshenBones,
    Invalidate,
    IsAbstractMesh,
    IsListedInScene,
    IsMesh,
    ReadAuthored,
    SetBillboardOf,
    Trust,
} from "./adapter/nodes.js";
import { AfterShown, IsAuthoredCurrent, ListenForObservers, PoseLayer, type PosedNode } from "./adapter/poseLayer.js";
import type { Beam } from "./beam.js";
import { Driver } from "./driver.js";
import { Level } from "./level.js";
import { Members } from "./members.js";
import { Locate } from "./places.js";
import type { Stage } from "./stage.js";

/** The behaviour that a billboard works for. */
export interface Owner extends Behavior<TransformNode> {
    /** A detached behaviour with equal settings. */
    _copy(): Owner;
    /** Only `BeamBehavior` has this, so that apps without beams do not bundle them. */
    _createBeam?(): Beam;
}

/** The thin instances of a billboard mesh, which turn in its stead. */
export interface Instances {
    /** Whether each turns on its own at the moment. */
    readonly isActive: boolean;
    configure(): void;
    forgetReference(): void;
    /** Shows Babylon's picking the instances as they are drawn. @returns what undoes that, if anything */
    showToPicking(): (() => void) | null;
}

const authored = new Authored();
const anchor = new Vec();

/** Keeps one node's world matrix showing the right pose, from attaching to detaching. */
export class Billboard {
    // The fields that every frame reads come first, so that they share cache lines.
    readonly node: PosedNode;
    readonly stage: Stage;
    /** Copies of the poser's, and the world matrix's numbers. Reaching them through their owners costs a tenth of a frame. */
    private steps = 0;
    private readonly poses: Float64Array;
    private readonly base: number;
    private numbers: MatrixArray;
    private onlyAims = false;
    /** Whether the world matrix holds a shown transform rather than the authored one. */
    posed = false;
    holdsOrigin = false;
    askedRound = -1;
    /** The stamp of the viewer that the world matrix was solved for. */
    private stamp = 0;
    private solvedRound = -1;
    /** Nothing but the viewer, the authored transform and time can change the pose. */
    private isPlain = false;
    private movesOrigin = false;
    private isStale = true;

    readonly poser: Poser;
    hasStrayed = false;
    instances: Instances | null = null;
    search = 0;
    private isBusy = false;
    private isUnderBone = false;
    private suspensions = 0;
    /** Tells a frozen pose from a matrix that the user froze the node with. */
    private readonly ownMatrix: Matrix;
    private warned = "";
    private readonly driver: Driver;
    private readonly beam: Beam | null;
    private members: Members | null = null;
    private asLevel: Level | null = null;

    constructor(
        node: TransformNode,
        readonly store: SettingsStore,
        readonly owner: Owner
    ) {
        this.node = node as PosedNode;
        this.ownMatrix = node.worldMatrixFromCache;
        this.numbers = this.ownMatrix.asArray();
        this.driver = Driver.For(node.getScene());
        this.stage = this.driver.stage;
        this.poser = new Poser(store.values);
        this.beam = owner._createBeam?.() ?? null;
        this.poser.keepsLength = this.beam !== null;
        this.driver.add(this);
        this.poses = this.poser.poses;
        this.base = this.poser.base;
        this.setLayers(true);
        this.configure();
        if (node.billboardMode !== 0) this.warnOfBillboardMode();
    }

    dispose(): void {
        const { node } = this;
        this.members?.clear();
        this.setLayers(false);
        this.driver.remove(this);
        if (!this.posed && node.billboardMode === 0) return;
        Expire(node);
        if (!node.isWorldMatrixFrozen) node.computeWorldMatrix(true);
        else if (this.posed && node.worldMatrixFromCache === this.ownMatrix) node.freezeWorldMatrix();
    }

    /** Takes up the store's current settings. */
    configure(): void {
        const { poser, node } = this;
        const { values } = this.store;
        poser.configure(values);
        this.steps = poser.steps;
        const hasMembers = values.enabled && (values.overlay || HasRange(values) || this.beam !== null);
        if (hasMembers) (this.members ??= new Members()).refresh(node);
        else this.members?.clear();
        if (!hasMembers) this.members = null;
        if (hasMembers || this.instances || (poser.steps & REMEMBERS && !IsAbstractMesh(node))) this.driver.tended.add(this);
        else this.driver.tended.delete(this);
        this.expire();
        this.instances?.configure();
    }

    /** Brings the world matrix up to date for the current viewer. */
    update(force: boolean): Matrix {
        const { node, stage } = this;
        if (!this.isPlain) return this.updateFully(force);
        const viewer = stage.viewer(force);
        if (force || !viewer || !IsAuthoredCurrent(node) || ChildrenOf(node).length > 0) return this.updateFully(force);

        stage.noteAsked(this);
        Trust(node, stage.renderId);
        const isDue = viewer.stamp !== this.stamp || (this.steps & REMEMBERS && this.solvedRound !== stage.round);
        if (isDue) this.show(viewer, this.movesOrigin);
        return node.worldMatrixFromCache;
    }

    updateFor(camera: Camera, force: boolean): Matrix {
        if (this.stage.isPinned) return this.update(force);
        const matrix = this.driver.through(camera, () => this.update(force));
        // As with `billboardMode`, `getWorldMatrix` gives this pose until the matrix is next computed.
        this.stage.noteAsked(this);
        Trust(this.node, this.stage.renderId);
        return matrix;
    }

    /** Whether `update` would leave the world matrix as it is, given that the authored transform has not changed. */
    isCurrent(): boolean {
        if (this.isBusy) return true;
        this.store.poll();
        const viewer = this.viewerToFace(false);
        this.stage.noteAsked(this);
        return viewer ? this.posed && !this.isStale && !this.needsSolving(viewer) : !this.posed;
    }

    /** Shows the authored transform until `resume`. */
    suspend(): void {
        if (this.suspensions++ === 0) this.expire();
    }

    resume(): void {
        if (--this.suspensions === 0) this.expire();
    }

    /** How much of this billboard shows for the current viewer, 0 to 1. */
    fade(): number {
        const { beam, poser } = this;
        if (!this.members) return 1;
        this.node.getWorldMatrix();
        const viewer = this.posed ? this.stage.viewer() : null;
        if (!viewer) return 1;
        return beam && !beam.hasLength ? 0 : Fade(anchor.read(this.poses, this.base + ANCHOR), poser.values, viewer.lens);
    }

    /** The visit before each camera draws: for a hierarchy that may have changed, or a node that nothing draws. */
    tend(): void {
        const { node } = this;
        if (!node.isEnabled()) return;
        this.members?.refresh(node);
        if (this.steps & REMEMBERS && IsListedInScene(node)) node.computeWorldMatrix();
    }

    get level(): Level {
        return (this.asLevel ??= new Level(this));
    }

    /** Gives another poser this billboard's settings and target. */
    share(poser: Poser): void {
        if (poser.values !== this.poser.values) poser.configure(this.poser.values);
        this.aimAtTarget(false);
        poser.target = this.poser.target;
        poser.rightHanded = this.node.getScene().useRightHandedSystem;
    }

    forgetReference(): void {
        this.poser.forgetReference();
        this.instances?.forgetReference();
    }

    /** Whether the node's origin is where the authored transform puts it, whatever the pose. */
    keepsOrigin(): boolean {
        const { node } = this;
        return (
            !this.beam &&
            !(this.steps & PLACED) &&
            !node.isUsingPivotMatrix() &&
            !node.isWorldMatrixFrozen &&
            !node.infiniteDistance
        );
    }

    /** @returns false if the setting is unset, or its position is not finite */
    locate(name: PlaceName, force: boolean, result: Vec): boolean {
        const place = this.poser.values[name];
        if (!place) return false;
        if (Locate(place, this, force, result)) return true;
        this.warnOnce(name, `${name} is not at a finite position, and is ignored until it is.`);
        return false;
    }

    warnOfBillboardMode(): void {
        this.warnOnce("mode", `the behaviour overrules billboardMode ${this.node.billboardMode}; set billboardMode to 0.`);
    }

    private updateFully(force: boolean): Matrix {
        const { node, stage } = this;
        if (this.isBusy) return node.worldMatrixFromCache;
        this.store.poll();
        const viewer = this.viewerToFace(force);
        stage.noteAsked(this);
        if (!viewer) return this.showAuthored(force);

        const moved = force || this.isStale || !IsAuthoredCurrent(node) || (this.isUnderBone && this.solvedRound !== stage.round);
        if (moved || this.needsSolving(viewer)) {
            this.isBusy = true;
            try {
                if (moved) this.readAuthored(force);
                this.beam?.prepare(this, viewer, force);
                this.aimAtTarget(force);
            } finally {
                this.isBusy = false;
            }
            // A hidden node is not drawn, so it takes no reference distance yet.
            const waits = this.steps & CAPTURES && this.poses[this.base + REFERENCE] === 0 && !node.isVisible;
            this.show(viewer, moved || this.movesOrigin);
            if (waits) this.forgetReference();
        }
        Trust(node, stage.renderId);
        return node.worldMatrixFromCache;
    }

    private viewerToFace(force: boolean): Viewer | null {
        const { node, stage } = this;
        const { enabled, target } = this.poser.values;
        if (!enabled || this.suspensions > 0 || this.instances?.isActive) return null;
        // A node cannot turn to face a camera that turns with it.
        if (!target && !this.beam && ChildrenOf(node).length > 0 && stage.homeCamera?.isDescendantOf(node)) return null;
        return stage.viewer(force);
    }

    private needsSolving(viewer: Viewer): boolean {
        if (viewer.stamp !== this.stamp) return true;
        return (
            (this.followsOthers() || (this.steps & REMEMBERS) !== 0) &&
            !(this.stage.isPinned && this.solvedRound === this.stage.round)
        );
    }

    /** Whether the pose depends on things whose movement nothing announces. */
    private followsOthers(): boolean {
        return this.beam !== null || this.isUnderBone || this.poser.values.target !== null;
    }

    private readAuthored(force: boolean): void {
        const { node, poser, beam } = this;
        this.isUnderBone = FreshenBones(node);
        ReadAuthored(node, node._computeAuthored(force, true), authored);
        poser.rightHanded = node.getScene().useRightHandedSystem;
        if (beam) beam.mirrored = authored.mirrored;
        else poser.prepare(0, authored);
        this.holdsOrigin = IsAbstractMesh(node) && HoldsOrigin(node);
        this.numbers = node.worldMatrixFromCache.asArray();
        this.onlyAims = !beam && OnlyAims(poser);
        this.posed = true;
        this.isStale = false;
        this.isPlain = !this.followsOthers() && !this.store.lent && !this.instances && !(poser.steps & CAPTURES);
        this.movesOrigin = !this.keepsOrigin();
    }

    private aimAtTarget(force: boolean): void {
        const { poser } = this;
        const target = poser.values.target && (poser.target ?? new Vec());
        poser.target = target && this.locate("target", force, target) ? target : null;
    }

    private show(viewer: Viewer, movedOrResized: boolean): void {
        const { node, numbers } = this;
        this.stamp = viewer.stamp;
        this.solvedRound = this.stage.round;
        if (!this.onlyAims || !SolvePlain(this.poses, this.base, this.steps, viewer, numbers))
            this.poser.solve(0, viewer, numbers);
        this.stage.noteSolved(this);
        AfterShown(node, movedOrResized);
    }

    private showAuthored(force: boolean): Matrix {
        if (this.posed) Invalidate(this.node);
        this.posed = this.isPlain = false;
        this.isStale = true;
        return this.node._computeAuthored(force, false);
    }

    private expire(): void {
        this.isStale = true;
        this.isPlain = false;
        Expire(this.node);
    }

    private setLayers(on: boolean): void {
        const node: TransformNode = this.node;
        SetBillboardOf(node, on ? this : undefined);
        SetLayer(node, PoseLayer, on);
        ListenForObservers(node, on);
        if (IsAbstractMesh(node)) SetLayer(node, CullLayer, on);
        if (IsMesh(node)) SetMeshLayers(node, on);
    }

    private warnOnce(topic: string, text: string): void {
        if (this.warned.includes(topic)) return;
        this.warned += ` ${topic}`;
        Logger.Warn(this.store.message(text));
    }
}
