import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { DefineLayer } from "./layers.js";
import { BillboardOf } from "./nodes.js";

/** A node under the pose layer, with Babylon's own computation still within reach. */
export interface PosedNode extends TransformNode {
    /** Puts the authored transform in the world matrix. If `passing`, it is about to be replaced and nobody is told. */
    _computeAuthored(force: boolean, passing: boolean): Matrix;
}

const unobserved = new Observable<TransformNode>();

/** Few programs observe a billboard's matrix, and merely looking at each node's observable costs a twentieth of a frame. */
let isAnyObserved = false;

function NoteObserver(): void {
    isAnyObserved = true;
}

export function ListenForObservers({ onAfterWorldMatrixUpdateObservable: observable }: TransformNode, on: boolean): void {
    if (on && observable.hasObservers()) NoteObserver();
    observable["_onObserverAdded"] = on ? NoteObserver : undefined;
}

/** Runs an edit that reads world matrices, with the given nodes showing their authored transforms. */
export function WithAuthored<T>(nodes: readonly Node[], edit: () => T): T {
    const billboards = nodes.flatMap((node) => BillboardOf(node) ?? []);
    for (const billboard of billboards) billboard.suspend();
    try {
        return edit();
    } finally {
        for (const billboard of billboards) billboard.resume();
    }
}

function WithAncestors(node: Node | null): Node[] {
    return node ? [node, ...WithAncestors(node.parent)] : [];
}

/** Makes the shown transform the node's world matrix, computed whenever Babylon asks for it. */
export const PoseLayer = DefineLayer<TransformNode>(
    (Base) =>
        class extends Base implements PosedNode {
            override computeWorldMatrix(force = false, camera: Camera | null = null): Matrix {
                if (this._isWorldMatrixFrozen && !this._isDirty) return this._worldMatrix;
                const billboard = BillboardOf(this);
                if (!billboard) return super.computeWorldMatrix(force, camera);
                return camera ? billboard.updateFor(camera, force) : billboard.update(force);
            }

            /** Children ask this to learn whether they are still current. */
            override _isSynchronized(): boolean {
                return super._isSynchronized() && (this._isWorldMatrixFrozen || BillboardOf(this)?.isCurrent() !== false);
            }

            override isWorldMatrixCameraDependent(): boolean {
                return true;
            }

            override setParent(...args: Parameters<TransformNode["setParent"]>): TransformNode {
                return WithAuthored([...WithAncestors(this), ...WithAncestors(args[0])], () => super.setParent(...args));
            }

            override translate(...args: Parameters<TransformNode["translate"]>): TransformNode {
                return WithAuthored([this], () => super.translate(...args));
            }

            override dispose(...args: Parameters<TransformNode["dispose"]>): void {
                BillboardOf(this)?.owner.detach();
                super.dispose(...args);
            }

            _computeAuthored(force: boolean, passing: boolean): Matrix {
                const { billboardMode, onAfterWorldMatrixUpdateObservable: observable } = this;
                if (passing) this._isDirty = true;
                if (passing) this.onAfterWorldMatrixUpdateObservable = unobserved;
                if (billboardMode !== 0) BillboardOf(this)?.warnOfBillboardMode();
                this["_billboardMode"] = 0;
                try {
                    return super.computeWorldMatrix(force);
                } finally {
                    this["_billboardMode"] = billboardMode;
                    this.onAfterWorldMatrixUpdateObservable = observable;
                }
            }
        }
);

/** Whether Babylon's own computation would give what it last gave. */
export function IsAuthoredCurrent(node: TransformNode): boolean {
    const { _isSynchronized } = Object.getPrototypeOf(node) as { _isSynchronized: (this: TransformNode) => boolean };
    return !node["_isDirty"] && _isSynchronized.call(node) && node.isSynchronizedWithParent();
}

/** Does the bookkeeping that follows a write to the world matrix. */
export function AfterShown(node: TransformNode, movedOrResized: boolean): void {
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
    if (isAnyObserved) node.onAfterWorldMatrixUpdateObservable.notifyObservers(node);
}
