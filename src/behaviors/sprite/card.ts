import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Extent } from "./sheet/atlasCells.js";

/** Like `CreatePlane`'s, it faces -Z. Seen from there in a right-handed scene, X runs to the left. */
function CornersOf({ left, bottom, right, top }: Extent, scale: number, isRightHanded: boolean): number[] {
    const across = isRightHanded ? -scale : scale;
    const corner = (x: number, y: number) => [x * across, y * scale, 0];
    return [corner(left, bottom), corner(right, bottom), corner(right, top), corner(left, top)].flat();
}

/** Gives a mesh the shape of a box, with its origin on the pivot. @param scale world units for each pixel */
export function ShapeCard(mesh: Mesh, box: Extent, scale: number): void {
    const isRightHanded = mesh.getScene().useRightHandedSystem;
    const card = Object.assign(new VertexData(), {
        positions: CornersOf(box, scale, isRightHanded),
        normals: [0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1],
        uvs: [0, 0, 1, 0, 1, 1, 0, 1],
        indices: isRightHanded ? [0, 2, 1, 0, 3, 2] : [0, 1, 2, 0, 2, 3],
    });
    card.applyToMesh(mesh);
}

/** If the mesh is the card of one box, makes it that of another, with pixels of the same size. */
export function ReshapeCard(mesh: Mesh, before: Extent, after: Extent): void {
    const positions = mesh.getVerticesData(VertexBuffer.PositionKind);
    if (positions?.length !== 12) return;
    const { minimum, maximum } = mesh.geometry?.extend ?? mesh.getBoundingInfo();
    const scale = (maximum.y - minimum.y) / (before.top - before.bottom);
    const isCardOf = (box: Extent) =>
        CornersOf(box, scale, mesh.getScene().useRightHandedSystem).every(
            (value, at) => Math.abs(value - positions[at]) < scale / 100
        );
    if (!isCardOf(before) || isCardOf(after)) return;
    // Clones share their geometry.
    mesh.makeGeometryUnique();
    ShapeCard(mesh, after, scale);
    if (mesh.hasThinInstances) mesh.thinInstanceRefreshBoundingInfo(true);
}
