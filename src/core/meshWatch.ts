import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { DefineMeshWatch } from "../babylon/meshWatch.js";
import { BillboardOf } from "../facing/runtime/billboard.js";

type MaybeLevel = { matrixFor?(master: AbstractMesh): Matrix };

/** Has a billboard choose its features again when its mesh gets thin instances or becomes a level of detail. */
export const MeshWatch = DefineMeshWatch({
    onMatricesChanged: (mesh) => BillboardOf(mesh)?.configure(),
    matrixOfLevel(mesh, master) {
        const billboard = BillboardOf(mesh);
        const find = () => (billboard?.features as MaybeLevel[] | undefined)?.find((feature) => "matrixFor" in feature);
        if (!find()) billboard?.configure();
        return find()?.matrixFor?.(master);
    },
});
