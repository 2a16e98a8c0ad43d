import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Authored } from "../pose/prepare.js";
import { Vec } from "../pose/vec.js";
import { ReadPivot } from "../runtime/adapter/nodes.js";
import { ThinMatricesOf } from "../runtime/adapter/thin.js";

const row = new Vec();
const NONE = new Float32Array(0);

/** Gives each thin instance's authored transform, as a node with its matrix and the mesh's pivot would have. */
export class InstanceReader {
    readonly authored = new Authored();
    readonly matrices: Float32Array;
    readonly count: number;
    private readonly world: Float64Array;
    private readonly scale = new Vec();

    constructor(mesh: Mesh) {
        this.matrices = ThinMatricesOf(mesh) ?? NONE;
        this.count = CountOf(mesh);
        this.world = Float64Array.from(mesh.worldMatrixFromCache.m);
        this.scale.set(mesh.scaling.x, mesh.scaling.y, mesh.scaling.z);
        ReadPivot(mesh, this.authored.pivot);
    }

    read(index: number): Authored {
        const { authored, matrices, world, scale } = this;
        const at = index * 4;
        for (let axis = 0; axis < 3; axis++)
            row.readRow(matrices, at + axis)
                .turnBy(world)
                .write(authored.world, axis * 4);
        row.readRow(matrices, at + 3)
            .moveBy(world)
            .write(authored.world, 12);
        authored.ownSize.x = row.readRow(matrices, at).multiply(scale).length();
        authored.ownSize.y = row
            .readRow(matrices, at + 1)
            .multiply(scale)
            .length();
        authored.ownSize.z = row
            .readRow(matrices, at + 2)
            .multiply(scale)
            .length();
        // A matrix does not say which axis was flipped, so any mirror flips the side direction.
        authored.inferMirrored();
        return authored;
    }
}

export function CountOf(mesh: Mesh): number {
    return Math.min(mesh.forcedInstanceCount || mesh.thinInstanceCount, (ThinMatricesOf(mesh) ?? NONE).length >> 4);
}
