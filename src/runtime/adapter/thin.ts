import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type {} from "@babylonjs/core/Meshes/thinInstanceMesh.js";
import type { DrawArguments } from "./batch.js";
import { DefineLayer, type Layer } from "./layers.js";
import type { Substitutes } from "./substitutes.js";
import { ScaleVisibility } from "./visibility.js";

/** The user's instance matrices. A clone may draw those of the mesh that it was made from. */
export function ThinMatricesOf(mesh: Mesh): Float32Array | null {
    return mesh._thinInstanceDataStorage.matrixData ?? mesh.source?._thinInstanceDataStorage.matrixData ?? null;
}

/** Puts other matrices where Babylon's picking reads them. @returns what puts the user's back */
export function SubstituteThinMatrices(mesh: Mesh, matrices: Float32Array): () => void {
    const storage = mesh._thinInstanceDataStorage;
    const { matrixData, worldMatrices } = storage;
    Object.assign(storage, { matrixData: matrices, worldMatrices: null });
    return () => Object.assign(storage, { matrixData, worldMatrices });
}

/** A layer that reports every call that hands Babylon new instance matrices. */
export function DefineMatrixWatch(changed: (mesh: Mesh) => void): Layer<Mesh> {
    return DefineLayer<Mesh>(
        (Base) =>
            class extends Base {
                override thinInstanceSetBuffer(...args: Parameters<Mesh["thinInstanceSetBuffer"]>): void {
                    super.thinInstanceSetBuffer(...args);
                    if (args[0] === "matrix") changed(this);
                }

                override thinInstanceBufferUpdated(kind: string): void {
                    super.thinInstanceBufferUpdated(kind);
                    if (kind === "matrix") changed(this);
                }

                override thinInstancePartialBufferUpdate(...args: Parameters<Mesh["thinInstancePartialBufferUpdate"]>): void {
                    super.thinInstancePartialBufferUpdate(...args);
                    if (args[0] === "matrix") changed(this);
                }
            }
    );
}

/** What a mesh whose instances turn hands over to the kit. */
export interface ThinHooks {
    /** Whether it must be drawn with blending, to fade. */
    readonly fades: boolean;
    /** Whether no box holds it for every view. */
    readonly isUnbounded: boolean;
    /** @returns false while what they need is still loading */
    prepareMaterials(): boolean;
    /** @returns the matrices to draw with in place of the user's, if any */
    prepareDraw(effect: Effect, material: Material | undefined): Substitutes | null;
    finishDraw(): void;
    fitBounds(): void;
    releaseBuffers(): void;
}

/** Babylon blends a mesh whose visibility is below 1 by however little. */
const ALMOST_OPAQUE = 0.99999;

/** A layer that lets `hooksOf(mesh)` take part in drawing, culling and picking. */
export function DefineThinDrawing(hooksOf: (mesh: Mesh) => ThinHooks | null): Layer<Mesh> {
    let substitutes: Substitutes | null = null;
    const blendToFade = (mesh: object) => (hooksOf(mesh as Mesh)?.fades ? ALMOST_OPAQUE : 1);
    return DefineLayer<Mesh>(
        (Base) =>
            class extends Base {
                override isReady(completeCheck = false, forceInstances?: boolean): boolean {
                    return (
                        !(completeCheck && hooksOf(this)?.prepareMaterials() === false) &&
                        super.isReady(completeCheck, forceInstances)
                    );
                }

                override render(...args: Parameters<Mesh["render"]>): Mesh {
                    return hooksOf(this)?.prepareMaterials() === false ? this : super.render(...args);
                }

                override isInFrustum(planes: Plane[]): boolean {
                    return hooksOf(this)?.isUnbounded === true || super.isInFrustum(planes);
                }

                /** An instance that is out of range has a matrix of no size, from which Babylon makes a wild ray. */
                override intersects(...args: Parameters<Mesh["intersects"]>): PickingInfo {
                    return args[4]?.determinant() === 0 ? new PickingInfo() : super.intersects(...args);
                }

                override thinInstanceRefreshBoundingInfo(...args: Parameters<Mesh["thinInstanceRefreshBoundingInfo"]>): void {
                    super.thinInstanceRefreshBoundingInfo(...args);
                    hooksOf(this)?.fitBounds();
                }

                override _processRendering(...args: DrawArguments): Mesh {
                    const hooks = hooksOf(this);
                    substitutes = hooks?.prepareDraw(args[2], args[7]) ?? null;
                    try {
                        return super._processRendering(...args);
                    } finally {
                        substitutes = null;
                        hooks?.finishDraw();
                    }
                }

                override _bindDirect(effect: Effect, indices: DataBuffer | null, allowInstances?: boolean): Mesh {
                    super._bindDirect(effect, indices, allowInstances);
                    substitutes?.bind(effect, indices);
                    return this;
                }

                override _rebuild(dispose?: boolean): void {
                    hooksOf(this)?.releaseBuffers();
                    super._rebuild(dispose);
                }
            },
        (mesh, on) => ScaleVisibility(mesh, blendToFade, on)
    );
}
