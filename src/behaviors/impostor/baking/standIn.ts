import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ThinBuffersOf } from "../../../babylon/thinBuffers.js";
import { VertexKindsOf } from "../model/likeness.js";
import { IsStock, MaterialOf } from "../model/materials.js";
import type { Model, ModelPart } from "../model/model.js";

/** One submesh of a part as it stood at the bake, in the studio. */
export interface Piece {
    readonly part: ModelPart;
    readonly subMesh: SubMesh;
    /** The user's own. */
    readonly material: Material;
    readonly isBlended: boolean;
}

/** Copies a part's vertices into the studio, posed as they are now and turned upright. */
export function PiecesOf(part: ModelPart, model: Model, upright: Matrix, studio: Scene): Piece[] {
    const { mesh, source } = part;
    const standIn = new Mesh(mesh.name, studio);
    CopyVertices(source, standIn);
    if (part.hasThinInstances && !model.thin) CopyThinInstances(source, standIn);
    if (part.isTinted) AddWhiteTint(source, standIn);
    standIn.metadata = mesh.metadata as unknown;
    standIn.sideOrientation = source.sideOrientation;
    standIn.useVertexColors = source.useVertexColors;
    standIn.hasVertexAlpha = source.hasVertexAlpha;
    standIn.alphaIndex = source.alphaIndex;

    const matrix = part.matrix.multiply(upright);
    // Babylon corrects normals for a stretched matrix only if it finds the stretch in `scaling`.
    matrix.decompose(standIn.scaling);
    standIn.computeWorldMatrix(true);
    standIn.freezeWorldMatrix(matrix);

    standIn.releaseSubMeshes();
    return source.subMeshes.flatMap((each) => {
        const material = MaterialOf(each);
        if (!material || each.verticesCount === 0) return [];
        const subMesh = new SubMesh(0, each.verticesStart, each.verticesCount, each.indexStart, each.indexCount, standIn);
        // Assigning the material to the mesh would list the mesh in the material.
        subMesh.getMaterial = () => material;
        return { part, subMesh, material, isBlended: Boolean(material.needAlphaBlendingForMesh(standIn)) };
    });
}

function CopyVertices(source: Mesh, standIn: Mesh): void {
    if (!source.getVerticesData("position")?.length)
        throw new Error(`"${source.name}" has its vertices only on the GPU; bake before clearCachedVertexData.`);
    source.skeleton?.prepare(true);
    for (const kind of VertexKindsOf(source)) {
        if (kind.startsWith("matrices")) continue;
        if (kind === "position") standIn.setVerticesData(kind, source.getPositionData(true, true) ?? []);
        else if (kind === "normal") standIn.setVerticesData(kind, source.getNormalsData(true, true) ?? []);
        else standIn.setVerticesData(kind, source.getVerticesData(kind) ?? [], false, source.getVertexBuffer(kind)?.getSize());
    }
    if (!source.isUnIndexed) standIn.setIndices(source.getIndices() ?? []);
    standIn.isUnIndexed = source.isUnIndexed;
}

/** Each copy's colour comes after the bake. Stock materials do without, but another shader may read the attribute as black. */
function AddWhiteTint(source: Mesh, standIn: Mesh): void {
    if (!source.material || IsStock(source.material)) return;
    const white = new Float32Array(4 * standIn.getTotalVertices()).fill(1);
    for (const kind of ["color", "instanceColor"])
        if (source.isVerticesDataPresent(kind) && !standIn.isVerticesDataPresent(kind))
            standIn.setVerticesData(kind, white, false, 4);
}

function CopyThinInstances(source: Mesh, standIn: Mesh): void {
    for (const { kind, data, stride } of ThinBuffersOf(source)) {
        if (kind === "previousWorld") continue;
        standIn.thinInstanceSetBuffer(
            kind === "world" ? "matrix" : kind,
            data.slice(0, stride * source.thinInstanceCount),
            stride
        );
    }
}
