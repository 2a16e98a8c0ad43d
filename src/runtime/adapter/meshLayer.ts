import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Level } from "../level.js";
import { BatchCopy, type DrawArguments } from "./batch.js";
import { DefineLayer, SetLayer } from "./layers.js";
import { BillboardOf } from "./nodes.js";
import { WithAuthored } from "./poseLayer.js";

const standIns = new BatchCopy();

/** What only a billboard with geometry of its own needs: serving as a level of detail, and baking. */
const MeshLayer = DefineLayer<Mesh>(
    (Base) =>
        class extends Base {
            override getWorldMatrix(): Matrix {
                const level = LevelOf(this);
                if (!level) return super.getWorldMatrix();
                // Nothing announces that a mesh has become a level, but every pass asks for this before it draws.
                SetLayer(this, LevelLayer, true);
                return level.matrixFor(this._masterMesh as AbstractMesh);
            }

            override bakeCurrentTransformIntoVertices(...args: Parameters<Mesh["bakeCurrentTransformIntoVertices"]>): Mesh {
                return WithAuthored([this], () => super.bakeCurrentTransformIntoVertices(...args));
            }
        }
);

/** Turns the instances that a level of detail is drawn for. */
const LevelLayer = DefineLayer<Mesh>(
    (Base) =>
        class extends Base {
            override _processRendering(...args: DrawArguments): Mesh {
                const level = LevelOf(this);
                const [, subMesh, , , batch] = args;
                if (level) args[4] = standIns.of(batch, subMesh, batch.renderSelf[subMesh._id], level.standInFor);
                super._processRendering(...args);
                standIns.clear();
                return this;
            }
        }
);

function LevelOf(mesh: Mesh): Level | null | undefined {
    return mesh._masterMesh && BillboardOf(mesh)?.level;
}

export function SetMeshLayers(mesh: Mesh, on: boolean): void {
    SetLayer(mesh, MeshLayer, on);
    if (!on) SetLayer(mesh, LevelLayer, false);
}
