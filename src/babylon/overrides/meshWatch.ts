import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineOverrides, type OverrideSet } from "../overrideSet.js";

/** The changes to a mesh that Babylon does not announce. */
export interface MeshWatchHooks {
    /** Babylon has been handed new matrices for thin instances. */
    onMatricesChanged(mesh: Mesh): void;
    /** Every pass asks a level of detail for its matrix before it draws. @returns nothing to leave that to Babylon */
    matrixOfLevel(mesh: Mesh, master: AbstractMesh): Matrix | undefined;
}

export function DefineMeshWatch(hooks: MeshWatchHooks): OverrideSet<Mesh> {
    return DefineOverrides<Mesh>(
        "meshWatch",
        (Base) =>
            class extends Base {
                override getWorldMatrix(): Matrix {
                    return (this._masterMesh && hooks.matrixOfLevel(this, this._masterMesh)) ?? super.getWorldMatrix();
                }

                override thinInstanceSetBuffer(...args: Parameters<Mesh["thinInstanceSetBuffer"]>): void {
                    super.thinInstanceSetBuffer(...args);
                    if (args[0] === "matrix") hooks.onMatricesChanged(this);
                }

                override thinInstanceBufferUpdated(kind: string): void {
                    super.thinInstanceBufferUpdated(kind);
                    if (kind === "matrix") hooks.onMatricesChanged(this);
                }
            }
    );
}
