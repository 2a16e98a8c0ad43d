import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineLayer, type Layer } from "./layers.js";

/** A layer that lets `matrixOf` answer for a mesh once it is a level of detail, which nothing announces. */
export function DefineLevelLayer(matrixOf: (level: Mesh, master: AbstractMesh) => Matrix | undefined): Layer<Mesh> {
    return DefineLayer<Mesh>(
        "level",
        (Base) =>
            class extends Base {
                override getWorldMatrix(): Matrix {
                    return (this._masterMesh && matrixOf(this, this._masterMesh)) ?? super.getWorldMatrix();
                }
            }
    );
}
