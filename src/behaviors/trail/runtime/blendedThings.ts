import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { QueuedPass } from "../../../babylon/renderQueues.js";

/** What Babylon has queued of blended things for one pass, before any trail has joined. */
export class BlendedThings {
    private readonly all: readonly SubMesh[];
    private readonly byRank = new Map<string, number[]>();

    /** @param eye where Babylon sorts them from */
    constructor(
        pass: QueuedPass,
        readonly eye: Vector3
    ) {
        this.all = pass.listBlended();
    }

    /** The distances, in rising order, of those that only distance puts before or after a mesh. */
    distancesBeside({ renderingGroupId, alphaIndex }: Mesh): readonly number[] {
        if (this.all.length === 0) return [];
        const rank = `${renderingGroupId} ${alphaIndex}`;
        const isRival = (part: SubMesh) =>
            part.getMesh().renderingGroupId === renderingGroupId && part.getMesh().alphaIndex === alphaIndex;
        const distanceOf = (part: SubMesh) => Vector3.Distance(part.getBoundingInfo().boundingSphere.centerWorld, this.eye);
        const distances =
            this.byRank.get(rank) ??
            this.all
                .filter(isRival)
                .map(distanceOf)
                .sort((a, b) => a - b);
        this.byRank.set(rank, distances);
        return distances;
    }
}
