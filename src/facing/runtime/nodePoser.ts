import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { RunWaitingAppCode } from "../../babylon/appCode.js";
import { HoldsOrigin } from "../../babylon/overrides/cull.js";
import { ChildrenOf, Expire, FreshenBones, IsAbstractMesh, ModelBoxOf, Trust } from "../../babylon/nodes.js";
import { AfterShown, ComputeAuthored, IsAuthoredCurrent, type PoseHooks } from "../../babylon/overrides/pose.js";
import { FitsKernel, RunKernel } from "../kernel.js";
import { CAPTURES, KEEPS_LENGTH, PLACED, REFERENCE, REMEMBERS, RESHAPED, TRAVELS } from "../poseFields.js";
import { Poser, type MatrixArray } from "../poser.js";
import { Authored } from "../prepare.js";
import { TravelSpace } from "../travel.js";
import { Vec, WorldOrigin } from "../vec.js";
import type { Viewer } from "../viewer.js";
import type { FacingSettings } from "../../settings/facingTypes.js";
import type { PlaceSetting } from "../../settings/setting.js";
import type { SettingsStore } from "../../settings/store.js";
import { ReadAuthored } from "./authored.js";
import type { Follower, Place } from "./dependencies.js";
import { HiderOf, type Feature, type Hider } from "./feature.js";
import type { Expirable } from "./matrixExpiry.js";
import { Locate, ReadSpace } from "./places.js";
import type { SceneRuntime } from "./sceneRuntime.js";

/** The billboard that a node's poser works for. */
export interface PoserOwner<Settings extends FacingSettings> {
    readonly store: SettingsStore<Settings>;
    readonly features: readonly Feature[];
    detach(): void;
}

// What is known of the node's pose, as bits.

/** The authored transform must be read again. */
const STALE = 1;
/** Nothing but the viewer, the authored transform and time can change the pose. */
const SELF_CONTAINED = 2;
const FITS_KERNEL = 4;
const UNDER_BONE = 8;
/** A feature changes the pose before each solve. */
const ADJUSTED = 16;
/** The node is being solved, so a request for its matrix has led back to it. */
const BUSY = 32;

/** An opacity is kept as a whole number of these steps. V8 would put a fraction in an object of its own, to be fetched. */
const OPACITY_STEPS = 2 ** 24;
const NOT_ASKED = -1;

const authored = new Authored();

/**
 * Answers Babylon's requests for one node's world matrix. It keeps two results, each made from the one before:
 *
 * 1. The prepared pose, from the authored transform and the settings. `readAuthored` makes it.
 * 2. The world matrix, from the prepared pose and a viewer. `show` makes it, and notes the viewer's stamp and the expiry's epoch.
 *
 * A request that is not forced must give the matrix that a forced one would. These invariants see to that:
 *
 * - The prepared pose holds unless `STALE` is set, Babylon finds the authored transform changed, or the node is `UNDER_BONE` and
 *   the epoch is new. Every change of settings or features sets `STALE`, through `invalidate`.
 * - The matrix holds while the prepared pose does and the viewer has the same stamp. A node that follows others or remembers
 *   earlier frames must also be in the same epoch, with the viewers fixed.
 * - `isPosed` is false exactly when the matrix is the authored transform, and then `STALE` is set.
 * - `SELF_CONTAINED` is set only by `readAuthored`, so never with `STALE`. It lets `update` skip the settings, the features and the target.
 * - While `BUSY` is set, a request that leads back to this node gets the last matrix, and changes nothing.
 * - Babylon trusts a matrix for a whole render id. So every read is noted with `MatrixExpiry`, which ends that trust when the
 * viewer changes.
 */
export class NodePoser<Settings extends FacingSettings = FacingSettings>
    extends Poser<Settings>
    implements PoseHooks, Expirable, Follower
{
    isPosed = false;
    isWithheld = false;
    holdsOrigin = false;
    readEpoch = -1;
    showsSecondaryPose = false;
    private state = STALE;
    private solvedStamp = 0;
    private solvedEpoch = -1;
    /** What gives the opacity, if any feature may hide the node. */
    private hider: Hider | undefined;
    /** What `opacity` gave, which holds until the next solve. */
    private solvedOpacity = NOT_ASKED;
    /** The numbers of the world matrix. */
    private numbers: MatrixArray;

    constructor(
        readonly node: TransformNode,
        readonly runtime: SceneRuntime,
        readonly owner: PoserOwner<Settings>
    ) {
        super(owner.store.values);
        this.numbers = node.worldMatrixFromCache.asArray();
    }

    /** A node's poser has one slot, in a page that it shares with other posers. */
    override get slots(): number {
        return 1;
    }

    /** Whether something other than a camera decides where the node points: a target, its travel, or a beam's ends. */
    get hasAim(): boolean {
        return this.values.enabled && (this.values.target !== null || (this.steps & (TRAVELS | KEEPS_LENGTH)) !== 0);
    }

    /** Whether a setting depends on the size of what is turned. */
    get needsCard(): boolean {
        return (this.steps & RESHAPED) !== 0 || this.values.endOn === "fade";
    }

    get travelSpace(): Node | null {
        return this.steps & TRAVELS ? this.values.space : null;
    }

    get isBusy(): boolean {
        return (this.state & BUSY) !== 0;
    }

    update(force: boolean): Matrix {
        if (!(this.state & SELF_CONTAINED)) return this.updateFully(force);
        const { node } = this;
        const { viewers, expiry } = this.runtime;
        const viewer = viewers.current(force);
        if (force || !viewer || !IsAuthoredCurrent(node) || ChildrenOf(node).length > 0) return this.updateFully(force);

        expiry.noteRead(this);
        Trust(node, expiry.renderId);
        const isDue = viewer.stamp !== this.solvedStamp || (this.steps & REMEMBERS && this.solvedEpoch !== expiry.epoch);
        if (isDue) this.show(viewer, false);
        return node.worldMatrixFromCache;
    }

    updateFor(camera: Camera, force: boolean): Matrix {
        const { viewers, expiry } = this.runtime;
        if (viewers.isFixed) return this.update(force);
        const matrix = viewers.using(viewers.read(camera), () => this.update(force));
        // As with `billboardMode`, `getWorldMatrix` gives this pose until the matrix is next computed.
        expiry.noteRead(this);
        Trust(this.node, expiry.renderId);
        return matrix;
    }

    isCurrent(): boolean {
        if (this.state & BUSY || this.runtime.dependencies.isSettled(this)) return true;
        const viewer = this.viewerToFace(false);
        return viewer ? this.isPosed && !(this.state & STALE) && !this.needsSolving(viewer) : !this.isPosed;
    }

    beforeNodeDisposed(): void {
        this.owner.detach();
    }

    /** Makes the next request read the authored transform and solve again. */
    invalidate(): void {
        this.state = (this.state | STALE) & ~SELF_CONTAINED;
        this.runtime.dependencies.forgetCircles();
        Expire(this.node);
    }

    /** Call it when a feature would give another opacity for the same viewer, or another pose too. */
    forgetAnswer(hasMoved: boolean): void {
        this.solvedOpacity = NOT_ASKED;
        if (!hasMoved) return;
        this.solvedStamp = 0;
        Expire(this.node);
    }

    /** How much of the node and its descendants shows for the current viewer, 0 to 1. */
    opacity(): number {
        if (!this.hider && !(this.state & STALE)) return 1;
        this.node.getWorldMatrix();
        const viewer = this.isPosed ? this.runtime.viewers.current() : null;
        if (!viewer) return 1;
        if (viewer.stamp !== this.solvedStamp || this.solvedOpacity === NOT_ASKED)
            this.solvedOpacity = Math.ceil((this.hider?.opacity(viewer) ?? 1) * OPACITY_STEPS) | 0;
        return this.solvedOpacity / OPACITY_STEPS;
    }

    keepsOrigin(): boolean {
        const { node } = this;
        const isPlaced =
            this.steps & PLACED || this.values.worldOffset.lengthSquared() > 0 || this.owner.features.some(IsAdjusting);
        return !isPlaced && !node.isUsingPivotMatrix() && !node.isWorldMatrixFrozen && !node.infiniteDistance;
    }

    somePlace(test: (place: Place) => boolean): boolean {
        const { schema, values } = this.owner.store;
        const isFollowed = (name: string) => values[name] !== null && !(schema.settings[name] as PlaceSetting).isNodeOnly;
        return schema.places.some((name) => isFollowed(name) && test(values[name] as Place));
    }

    /** Gives another poser this one's settings, target, space and card. */
    share(poser: Poser): void {
        if (poser.values !== this.values) poser.configure(this.values);
        this.findPlaces(false);
        poser.target = this.target;
        poser.space = this.space;
        poser.card = ModelBoxOf(this.node);
    }

    /** @returns false if the setting is unset, or its position is not finite */
    locate(name: keyof Settings & string, force: boolean, result: Vec): boolean {
        const place = this.values[name] as Place | null;
        if (!place) return false;
        if (Locate(place, this, this.runtime.dependencies, force, result)) return true;
        this.owner.store.warnOnce(name, `${name} is not at a finite position, and is ignored until it is.`);
        return false;
    }

    warnOfBillboardMode(): void {
        const { billboardMode } = this.node;
        if (billboardMode === 0) return;
        this.owner.store.warnOnce(
            "billboardMode",
            `the behaviour overrules billboardMode ${billboardMode}; set billboardMode to 0.`
        );
    }

    private updateFully(force: boolean): Matrix {
        const { dependencies, clock, viewers } = this.runtime;
        if (this.state & BUSY || dependencies.isSettled(this)) return this.node.worldMatrixFromCache;
        let matrix: Matrix;
        try {
            dependencies.enter(this, force);
            matrix = this.solveIfDue(force);
        } finally {
            dependencies.leave();
        }
        // The solve may have noticed a vector that was edited in place.
        if (this.owner.store.lent && dependencies.isIdle && !clock.running && !viewers.isFixed) RunWaitingAppCode();
        return matrix;
    }

    private solveIfDue(force: boolean): Matrix {
        const { node } = this;
        const { expiry } = this.runtime;
        const viewer = this.viewerToFace(force);
        if (!viewer) return this.showAuthored(force);

        const isBoneDue = (this.state & UNDER_BONE) !== 0 && this.solvedEpoch !== expiry.epoch;
        const moved = force || (this.state & STALE) !== 0 || isBoneDue || !IsAuthoredCurrent(node);
        if (moved || this.needsSolving(viewer)) {
            this.state |= BUSY;
            try {
                if (moved) this.readAuthored(force);
                if (this.state & ADJUSTED) for (const feature of this.owner.features) feature.beforeSolve?.(this, viewer, force);
                this.findPlaces(force);
            } finally {
                this.state &= ~BUSY;
            }
            // A hidden node is not drawn, so it takes no reference distance yet.
            const waits = this.steps & CAPTURES && this.poses[this.base + REFERENCE] === 0 && !node.isVisible;
            this.show(viewer, moved);
            if (waits) this.forgetReference();
        }
        Trust(node, expiry.renderId);
        return node.worldMatrixFromCache;
    }

    /** @returns null if the node is to show its authored transform */
    private viewerToFace(force: boolean): Viewer | null {
        const { node, owner } = this;
        const { viewers, expiry } = this.runtime;
        const { enabled } = owner.store.poll();
        // A node cannot turn to face a camera that turns with it.
        const carriesCamera =
            ChildrenOf(node).length > 0 && viewers.mainCamera?.isDescendantOf(node) && !this.somePlace(() => true);
        const isTurned = enabled && !carriesCamera && !owner.features.some(ReplacesPose);
        const viewer = isTurned ? (viewers.current(force) ?? this.runtime.aims.viewerFor(this)) : null;
        expiry.noteRead(this);
        return viewer;
    }

    private needsSolving(viewer: Viewer): boolean {
        if (viewer.stamp !== this.solvedStamp) return true;
        const { viewers, expiry } = this.runtime;
        return (
            (this.followsOthers() || (this.steps & REMEMBERS) !== 0) && !(viewers.isFixed && this.solvedEpoch === expiry.epoch)
        );
    }

    /** Whether the pose depends on things whose movement nothing announces. */
    private followsOthers(): boolean {
        return (this.state & (ADJUSTED | UNDER_BONE)) !== 0 || this.values.target !== null || this.values.space !== null;
    }

    private readAuthored(force: boolean): void {
        const { node } = this;
        const { store, features } = this.owner;
        this.warnOfBillboardMode();
        if (this.state & STALE) this.hider = HiderOf(features);
        // An outdated `holdsOrigin` only makes culling less exact, so a node that moves is spared the look at its box.
        if (this.state & STALE) this.holdsOrigin = IsAbstractMesh(node) && HoldsOrigin(node);
        const isUnderBone = FreshenBones(node);
        this.state = BUSY;
        if (isUnderBone) this.state |= UNDER_BONE;
        if (features.some(IsAdjusting)) this.state |= ADJUSTED;
        ReadAuthored(node, ComputeAuthored(node, force, true, this.isPosed), authored);
        this.prepare(0, authored);
        if (this.needsCard) this.card = ModelBoxOf(node);
        for (const feature of features) feature.afterAuthored?.(authored);
        this.numbers = node.worldMatrixFromCache.asArray();
        this.isPosed = true;

        const mayChange = this.followsOthers() || store.lent || this.steps & CAPTURES || features.some(MayReplacePose);
        if (!mayChange) this.state |= SELF_CONTAINED;
        if (FitsKernel(this)) this.state |= FITS_KERNEL;
    }

    private findPlaces(force: boolean): void {
        const target = this.values.target && (this.target ?? new Vec());
        this.target = target && this.locate("target", force, target) ? target : null;
        const { travelSpace } = this;
        this.space = travelSpace && ReadSpace(travelSpace, this.runtime.dependencies, force, this.space ?? new TravelSpace());
    }

    private show(viewer: Viewer, moved: boolean): void {
        const { numbers, state } = this;
        const { viewers, expiry } = this.runtime;
        this.solvedStamp = viewer.stamp;
        this.solvedOpacity = NOT_ASKED;
        this.solvedEpoch = expiry.epoch;
        const solvedSlots = state & FITS_KERNEL && !viewer.isBlind ? RunKernel(this, 0, 1, viewer, numbers, WorldOrigin) : 0;
        if (solvedSlots === 0) this.solve(0, viewer, numbers);
        if (viewers.isSecondary) expiry.noteSecondaryPose(this);
        AfterShown(this.node, moved, this.runtime.isObserved);
    }

    showAuthored(force: boolean): Matrix {
        const { viewers, expiry } = this.runtime;
        const wasPosed = this.isPosed;
        if (wasPosed && viewers.isSecondary) expiry.noteSecondaryPose(this);
        this.isPosed = false;
        this.state = STALE;
        return ComputeAuthored(this.node, force, false, wasPosed);
    }
}

const IsAdjusting = (feature: Feature) => feature.beforeSolve !== undefined;
const ReplacesPose = (feature: Feature) => feature.replacesPose === true;
const MayReplacePose = (feature: Feature) => feature.replacesPose !== undefined;
