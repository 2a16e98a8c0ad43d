import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { DefineLayer, SetLayer } from "./layers.js";
import { SetHidden } from "./state.js";

/** Whatever supplies a node's world matrix in Babylon's stead. */
export interface PoseHooks {
    /** Whether the world matrix holds something other than the authored transform. */
    readonly isPosed: boolean;
    /** Whether the node's origin is inside its own box. */
    readonly holdsOrigin: boolean;
    /** Set once the node's `onAfterWorldMatrixUpdateObservable` has had an observer. Looking at it each time is slow. */
    isObserved: boolean;
    /** Brings the world matrix up to date. */
    update(force: boolean): Matrix;
    updateFor(camera: Camera, force: boolean): Matrix;
    /** Whether `update` would leave the world matrix as it is, given that the authored transform has not changed. */
    isCurrent(): boolean;
    /** Runs an action that reads world matrices in order to change something. */
    edit<T>(action: () => T): T;
    beforeNodeDisposed(): void;
}

const HOOKS = Symbol.for("billboardKit.pose");

/** A node under the pose layer, with Babylon's own computation still within reach. */
interface PosedNode extends TransformNode {
    [HOOKS]?: PoseHooks;
    _computeUnposed(force: boolean): Matrix;
}

export function PoseHooksOf(node: Node): PoseHooks | undefined {
    return (node as PosedNode)[HOOKS];
}

const PoseLayer = DefineLayer<TransformNode>(
    "pose",
    (Base) =>
        class extends Base {
            override computeWorldMatrix(force = false, camera: Camera | null = null): Matrix {
                if (this._isWorldMatrixFrozen && !this._isDirty) return this._worldMatrix;
                const hooks = PoseHooksOf(this);
                if (!hooks) return super.computeWorldMatrix(force, camera);
                return camera ? hooks.updateFor(camera, force) : hooks.update(force);
            }

            /** Children ask this to learn whether they are still current. */
            override _isSynchronized(): boolean {
                return super._isSynchronized() && (this._isWorldMatrixFrozen || PoseHooksOf(this)?.isCurrent() !== false);
            }

            override isWorldMatrixCameraDependent(): boolean {
                return true;
            }

            override dispose(...args: Parameters<TransformNode["dispose"]>): void {
                PoseHooksOf(this)?.beforeNodeDisposed();
                super.dispose(...args);
            }

            _computeUnposed(force: boolean): Matrix {
                return super.computeWorldMatrix(force);
            }
        }
);

/** Makes `hooks` supply the node's world matrix, or with none, Babylon again. */
export function SetPoseHooks(node: TransformNode, hooks: PoseHooks | undefined): void {
    if (hooks) SetLayer(node, PoseLayer, true);
    SetHidden(node, HOOKS, hooks);
    if (!hooks) SetLayer(node, PoseLayer, false);
    const observable = node.onAfterWorldMatrixUpdateObservable;
    if (hooks) hooks.isObserved = observable.hasObservers();
    observable["_onObserverAdded"] = hooks && NoteObserver.bind(hooks);
}

function NoteObserver(this: PoseHooks): void {
    this.isObserved = true;
}

const unobserved = new Observable<TransformNode>();

/**
 * Puts the authored transform in the world matrix, whatever the node's `billboardMode`.
 * @param isPassing it is about to be replaced, so nobody is told
 */
export function ComputeAuthored(node: TransformNode, force: boolean, isPassing: boolean): Matrix {
    const { billboardMode, onAfterWorldMatrixUpdateObservable: observable } = node;
    if (isPassing) node["_isDirty"] = true;
    if (isPassing) node.onAfterWorldMatrixUpdateObservable = unobserved;
    node["_billboardMode"] = 0;
    try {
        return (node as PosedNode)._computeUnposed(force);
    } finally {
        node["_billboardMode"] = billboardMode;
        node.onAfterWorldMatrixUpdateObservable = observable;
    }
}

/** Whether Babylon's own computation would give what it last gave. */
export function IsAuthoredCurrent(node: TransformNode): boolean {
    const { _isSynchronized } = Object.getPrototypeOf(node) as { _isSynchronized: (this: TransformNode) => boolean };
    return !node["_isDirty"] && _isSynchronized.call(node) && node.isSynchronizedWithParent();
}

/** Does the bookkeeping that follows a write to the world matrix. */
export function AfterShown(node: TransformNode, movedOrResized: boolean, isObserved: boolean): void {
    const matrix = node._worldMatrix;
    matrix.markAsUpdated();
    node._childUpdateId++;
    node["_isAbsoluteSynced"] = false;
    // Only the flag: the exact box is worked out if someone asks, and culling seldom does.
    const mesh = node as AbstractMesh;
    if (mesh.doNotSyncBoundingInfo === false) mesh["_boundingInfoIsDirty"] = true;
    if (movedOrResized) {
        matrix.getTranslationToRef(node["_absolutePosition"] as Vector3);
        node._worldMatrixDeterminantIsDirty = true;
    }
    if (isObserved) node.onAfterWorldMatrixUpdateObservable.notifyObservers(node);
}
