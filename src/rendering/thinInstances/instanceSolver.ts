import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { FitsKernel, RunKernel } from "../../facing/kernel.js";
import { ANCHOR, POSE_SIZE } from "../../facing/poseFields.js";
import { Fade } from "../../facing/fade.js";
import { HasRange } from "../../facing/place.js";
import { Poser } from "../../facing/poser.js";
import { Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import type { Billboard } from "../../facing/runtime/billboard.js";

const row = new Vec();

/** Solves thin instances with the solver that nodes use, into matrices in their mesh's space. */
export class InstanceSolver {
    readonly poser: Poser;
    /** Shaders apply the mesh's matrix to each instance's, so its translation and the rest are taken out again. */
    private readonly origin = new Vec();
    private toLocal: Float64Array | null = null;

    constructor(private readonly billboard: Billboard) {
        this.poser = new Poser(billboard.poser.values);
    }

    /** Takes up the billboard's settings and the mesh's matrix. */
    refresh(): void {
        this.billboard.poser.share(this.poser);
        const linear = (this.billboard.node as Mesh).getWorldMatrix().clone();
        this.origin.readRow(linear.m, 3);
        this.toLocal = linear.setTranslationFromFloats(0, 0, 0).isIdentity() ? null : Float64Array.from(linear.invert().m);
    }

    isInRange(slot: number, viewer: Viewer): boolean {
        const { poses, values } = this.poser;
        return Fade(row.read(poses, slot * POSE_SIZE + ANCHOR), values, viewer.camera) > 0;
    }

    solve(slot: number, viewer: Viewer, matrices: Float32Array, to: number): void {
        this.poser.solve(slot, viewer, matrices, to, this.origin);
        this.makeLocal(matrices, to, to + 16);
    }

    /** Instances that are out of range get no size. */
    solveAll(count: number, viewer: Viewer, matrices: Float32Array): void {
        const { poser, origin } = this;
        const fits = FitsKernel(poser);
        for (let slot = 0; slot < count; slot++) {
            if (fits) slot = RunKernel(poser, slot, count, viewer, matrices, origin);
            if (slot < count) poser.solve(slot, viewer, matrices, slot * 16, origin);
        }
        this.makeLocal(matrices, 0, count * 16);
        if (!HasRange(poser.values)) return;
        for (let slot = 0; slot < count; slot++) {
            if (!this.isInRange(slot, viewer)) matrices.fill(0, slot * 16, slot * 16 + 12);
        }
    }

    private makeLocal(matrices: Float32Array, from: number, end: number): void {
        const { toLocal } = this;
        if (!toLocal) return;
        for (let at = from; at < end; at += 4) {
            row.readRow(matrices, at / 4).turnBy(toLocal);
            row.write(matrices, at);
        }
    }
}
