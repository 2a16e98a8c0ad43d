import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Vec } from "../../../facing/vec.js";
import type { SpriteSheet } from "../sheet/sheet.js";
import type { SpriteSettings } from "../types.js";

/** As a share of the square: how near to the sheet's pivot an origin is taken to be on it. */
const ON_PIVOT = 1e-3;

const right = new Vec();
const first = new Vec();
const second = new Vec();

/** How a mesh's U lies along its width. */
export interface Square {
    /** Whether U runs to its viewer's left, as `CreatePlane`'s does in a right-handed scene. */
    readonly runsLeft: boolean;
    /** If the origin is on the sheet's pivot: the local point at which that pivot is once the picture is flipped. */
    readonly flippedPivot: Vec | null;
}

const PLAIN_SQUARE: Square = { runsLeft: false, flippedPivot: null };

export function MeasureSquare(
    mesh: Mesh | null,
    { front, up, axis, mode }: Readonly<SpriteSettings>,
    sheet: SpriteSheet | null
): Square {
    const positions = mesh?.getVerticesData(VertexBuffer.PositionKind, false, false, true);
    const uvs = mesh?.getVerticesData(VertexBuffer.UVKind, false, false, true);
    if (!mesh || !positions || !uvs) return PLAIN_SQUARE;
    right.cross(first.copyDirection(front), second.copyDirection(mode === "axial" ? axis : up)).normalize();
    const acrossOf = (vertex: number) =>
        right.dot(first.set(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]));

    // The line that fits best, through the first vertex.
    let trend = 0;
    let spread = 0;
    for (let vertex = 1; 2 * vertex < uvs.length; vertex++) {
        const across = acrossOf(vertex) - acrossOf(0);
        trend += (uvs[2 * vertex] - uvs[0]) * across;
        spread += across * across;
    }
    const slope = trend / spread;
    const originU = uvs[0] - slope * acrossOf(0);

    const box = sheet?._content.layout.box;
    const isOnPivot = box && slope !== 0 && Math.abs(originU + box.left / box.width) < ON_PIVOT;
    return {
        runsLeft: trend < 0 !== mesh.getScene().useRightHandedSystem,
        flippedPivot: isOnPivot ? new Vec().copy(right).scale((1 - 2 * originU) / slope) : null,
    };
}
