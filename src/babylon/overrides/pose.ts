import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { AbandonOverrides, DefineOverrides, SetHidden, SetOverrides } from "../overrideSet.js";
import { SideTable } from "../state.js";

/** Whatever supplies a node's world matrix in Babylon's stead. */
export interface PoseHooks {
    /** Whether the world matrix holds something other than the authored transform. */
    readonly isPosed: boolean;
    /** Whether the node is not to be drawn for now. */
    readonly isWithheld: boolean;
    /** Whether the node's origin is inside its own box. */
    readonly holdsOrigin: boolean;
    /** Brings the world matrix up to date. */
    update(force: boolean): Matrix;
    updateFor(camera: Camera, force: boolean): Matrix;
    /** Whether `update` would leave the world matrix as it is, given that the authored transform has not changed. */
    isCurrent(): boolean;
    beforeNodeDisposed(): void;
}

const HOOKS = Symbol.for("billboardKit.pose");

/** A node under the pose overrides, with Babylon's own computation still within reach. */
interface PosedNode extends TransformNode {
    [HOOKS]?: PoseHooks;
    _computeUnposed(force: boolean): Matrix;
}

export function PoseHooksOf(node: Node): PoseHooks | undefined {
    return (node as PosedNode)[HOOKS];
}

export function IsPosedOrBelowPosed(start: Node | null): boolean {
    for (let node = start; node; node = node.parent) if (PoseHooksOf(node)?.isPosed) return true;
    return false;
}

const PoseOverrides = DefineOverrides<TransformNode>(
    "pose",
    (Base) =>
        class extends Base {
            override computeWorldMatrix(force = false, camera: Camera | null = null): Matrix {
                const hooks = PoseHooksOf(this);
                if (!hooks) return super.computeWorldMatrix(force, camera);
                return camera ? hooks.updateFor(camera, force) : hooks.update(force);
            }

            /** Children ask this to learn whether they are still current. */
            override _isSynchronized(): boolean {
                return super._isSynchronized() && PoseHooksOf(this)?.isCurrent() !== false;
            }

            override isWorldMatrixCameraDependent(): boolean {
                return true;
            }

            override dispose(...args: Parameters<TransformNode["dispose"]>): void {
                AbandonOverrides(this);
                PoseHooksOf(this)?.beforeNodeDisposed();
                super.dispose(...args);
            }

            _computeUnposed(force: boolean): Matrix {
                return super.computeWorldMatrix(force);
            }
        }
);

/**
 * Makes `hooks` supply the node's world matrix, or with none, Babylon again.
 * @param onObserved called once something observes the matrix. Looking at each node's observable each time is slow.
 */
export function SetPoseHooks(node: TransformNode, hooks?: PoseHooks, onObserved?: () => void): void {
    if (hooks) SetOverrides(node, PoseOverrides, true);
    SetHidden(node, HOOKS, hooks);
    if (!hooks) SetOverrides(node, PoseOverrides, false);
    const observable = node.onAfterWorldMatrixUpdateObservable;
    if (observable.hasObservers()) onObserved?.();
    observable["_onObserverAdded"] = onObserved;
}

const unobserved = new Observable<TransformNode>();

/** A frozen matrix is the authored transform, and may be the user's own object. The pose goes in a matrix beside it. */
const frozen = new SideTable<TransformNode, { authored: Matrix; updateFlag: number; shown: Matrix }>("frozen");

/**
 * Puts the authored transform in the world matrix, whatever the node's `billboardMode`.
 * @param isPassing it is about to be replaced, so nobody is told
 */
export function ComputeAuthored(node: TransformNode, force: boolean, isPassing: boolean, wasPosed: boolean): Matrix {
    const { billboardMode, onAfterWorldMatrixUpdateObservable: observable, isWorldMatrixFrozen } = node;
    const kept = wasPosed ? frozen.get(node) : undefined;
    if (kept?.shown === node._worldMatrix) node._worldMatrix = kept.authored;
    if (!isWorldMatrixFrozen && (isPassing || wasPosed)) node["_isDirty"] = true;
    if (isPassing) node.onAfterWorldMatrixUpdateObservable = unobserved;
    node["_billboardMode"] = 0;
    try {
        const authored = (node as PosedNode)._computeUnposed(force);
        if (isWorldMatrixFrozen && isPassing) {
            node._worldMatrix = (kept?.shown ?? authored.clone()).copyFrom(authored);
            frozen.set(node, { authored, updateFlag: authored.updateFlag, shown: node._worldMatrix });
        } else if (isWorldMatrixFrozen && wasPosed) {
            AfterShown(node, true, true);
        }
        return authored;
    } finally {
        node["_billboardMode"] = billboardMode;
        node.onAfterWorldMatrixUpdateObservable = observable;
    }
}

/** Whether Babylon's own computation would give what it last gave. */
export function IsAuthoredCurrent(node: TransformNode): boolean {
    if (node["_isDirty"]) return false;
    if (node.isWorldMatrixFrozen) {
        const kept = frozen.get(node);
        return kept?.shown === node._worldMatrix && kept.updateFlag === kept.authored.updateFlag;
    }
    const { _isSynchronized } = Object.getPrototypeOf(node) as { _isSynchronized: (this: TransformNode) => boolean };
    return _isSynchronized.call(node) && node.isSynchronizedWithParent();
}

/** Does the bookkeeping that follows a write to the world matrix. `absolutePosition` stays the authored one. */
export function AfterShown(node: TransformNode, moved: boolean, isObserved: boolean): void {
    const matrix = node._worldMatrix;
    matrix.markAsUpdated();
    node._childUpdateId++;
    node["_isAbsoluteSynced"] = false;
    // Only the flag: the exact box is worked out if someone asks, and culling seldom does.
    const mesh = node as AbstractMesh;
    if (mesh.doNotSyncBoundingInfo === false) mesh["_boundingInfoIsDirty"] = true;
    if (moved) node._worldMatrixDeterminantIsDirty = true;
    if (isObserved) node.onAfterWorldMatrixUpdateObservable.notifyObservers(node);
}
