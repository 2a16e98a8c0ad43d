import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ThinMatricesOf } from "../../babylon/nodes.js";
import { Authored } from "../../facing/prepare.js";
import { ReadPivot } from "../../facing/runtime/authored.js";
import { Component, Vec } from "../../facing/vec.js";

const row = new Vec();
const NONE = new Float32Array(0);

/** Gives each thin instance's authored transform, as a node with its matrix and the mesh's pivot would have. */
export class InstanceReader {
    readonly authored = new Authored();
    readonly matrices: Float32Array;
    readonly count: number;
    private readonly world: Float64Array;
    private readonly scale = new Vec();

    constructor(private readonly mesh: Mesh) {
        this.matrices = ThinMatricesOf(mesh) ?? NONE;
        this.count = CountOf(mesh);
        this.world = Float64Array.from(mesh.worldMatrixFromCache.m);
        this.scale.set(mesh.scaling.x, mesh.scaling.y, mesh.scaling.z);
        ReadPivot(mesh, this.authored.pivot);
    }

    /** How far each side of the model's box is from the pivot, at most. */
    readReach(result: Vec): Vec {
        const { minimum, maximum } = this.mesh.rawBoundingInfo ?? this.mesh.geometry?.extend ?? this.mesh.getBoundingInfo();
        const { x, y, z } = this.authored.pivot;
        return result.set(
            Math.max(x - minimum.x, maximum.x - x),
            Math.max(y - minimum.y, maximum.y - y),
            Math.max(z - minimum.z, maximum.z - z)
        );
    }

    /** No less than the furthest that an instance of size 1 reaches from its anchor, with or without the parents' scale. */
    reachOfUnitInstance(): number {
        const stretch = Math.hypot(...[0, 1, 2].map((axis) => row.readRow(this.world, axis).length()));
        return Math.max(stretch, this.scale.length()) * this.readReach(row).length();
    }

    /** Finds an instance's anchor in the world. @returns no less than the length of any direction of its matrix */
    readAnchor(index: number, anchor: Vec): number {
        const { matrices } = this;
        const { pivot } = this.authored;
        let squared = 0;
        anchor.readRow(matrices, index * 4 + 3);
        for (let axis = 0; axis < 3; axis++) {
            squared += row.readRow(matrices, index * 4 + axis).dot(row);
            anchor.addScaled(row, Component(pivot, axis));
        }
        anchor.moveBy(this.world);
        return Math.sqrt(squared);
    }

    read(index: number): Authored {
        const { authored, matrices, world } = this;
        const firstRow = index * 4;
        for (let axis = 0; axis < 3; axis++) {
            row.readRow(matrices, firstRow + axis).turnBy(world);
            row.write(authored.world, axis * 4);
        }
        row.readRow(matrices, firstRow + 3).moveBy(world);
        row.write(authored.world, 12);
        authored.ownSize.set(this.ownLengthOf(firstRow), this.ownLengthOf(firstRow + 1), this.ownLengthOf(firstRow + 2));
        // A matrix does not say which axis was flipped, so any mirror flips the side direction.
        authored.inferMirrored();
        return authored;
    }

    private ownLengthOf(rowIndex: number): number {
        return row.readRow(this.matrices, rowIndex).multiply(this.scale).length();
    }
}

export function CountOf(mesh: Mesh): number {
    return Math.min(mesh.forcedInstanceCount || mesh.thinInstanceCount, (ThinMatricesOf(mesh) ?? NONE).length >> 4);
}
