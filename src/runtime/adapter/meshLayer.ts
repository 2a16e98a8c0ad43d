import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { BatchCopy, type DrawArguments } from "./batch.js";
import { DefineLayer } from "./layers.js";
import { BillboardOf } from "./nodes.js";
import { WithAuthored } from "./poseLayer.js";

const standIns = new BatchCopy();

/** What only a billboard with geometry of its own needs: serving as a level of detail, and baking. */
export const MeshLayer = DefineLayer<Mesh>(
    (Base) =>
        class extends Base {
            override getWorldMatrix(): Matrix {
                const master = this._masterMesh;
                return (master && BillboardOf(this)?.level.matrixFor(master)) ?? super.getWorldMatrix();
            }

            override _processRendering(...args: DrawArguments): Mesh {
                const level = this._masterMesh && BillboardOf(this)?.level;
                if (!level) return super._processRendering(...args);
                const [, subMesh, , , batch] = args;
                args[4] = standIns.of(batch, subMesh, batch.renderSelf[subMesh._id], level.standInFor);
                super._processRendering(...args);
                standIns.clear();
                return this;
            }

            override bakeCurrentTransformIntoVertices(...args: Parameters<Mesh["bakeCurrentTransformIntoVertices"]>): Mesh {
                return WithAuthored([this], () => super.bakeCurrentTransformIntoVertices(...args));
            }
        }
);
