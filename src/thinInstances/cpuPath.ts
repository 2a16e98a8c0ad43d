import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ANCHOR, PLACED, POSE_SIZE, REMEMBERS } from "../pose/layout.js";
import { Fade, HasRange } from "../pose/place.js";
import { Poser } from "../pose/poser.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { Substitutes } from "../runtime/adapter/substitutes.js";
import type { Billboard } from "../runtime/billboard.js";
import { CountOf, InstanceReader } from "./instanceReader.js";
import { OnDemand } from "./onDemand.js";
import type { PlainKernel } from "./plainKernel.js";
import { TurnRows } from "./turnRows.js";

/** The matrices on the GPU for one viewer. A light that stays still keeps its own while the camera moves. */
interface Upload {
    buffer: Substitutes;
    /** What the matrices were solved from. */
    state: string;
    lastFrame: number;
}

const FRAMES_KEPT = 120;
const row = new Vec();

/** Poses thin instances in typed arrays of its own, with the solver that nodes use. The user's are only read. */
export class CpuPath {
    private readonly poser: Poser;
    private matrices = new Float32Array(0);
    private readonly uploads = new Map<Viewer, Upload>();
    private kernel: PlainKernel | null = null;
    /** The shader applies the mesh's matrix to each instance's, so its translation and the rest are taken out again. */
    private readonly origin = new Vec();
    private toLocal: Float64Array | null = null;
    private count = 0;
    private solvesSincePrepared = 0;
    private version = 0;
    private isStale = true;
    private worldFlag = NaN;
    private solvedState = "";

    constructor(
        private readonly mesh: Mesh,
        private readonly billboard: Billboard
    ) {
        this.poser = new Poser(billboard.poser.values);
    }

    invalidate(): void {
        this.isStale = true;
    }

    forgetReference(): void {
        this.poser.forgetReference();
    }

    /** @returns the instances' matrices in the mesh's space, as `viewer` sees them */
    solve(viewer: Viewer): Float32Array {
        const state = this.refresh(viewer);
        if (state !== this.solvedState) this.solveAll(viewer);
        this.solvedState = state;
        return this.matrices;
    }

    buffersFor(viewer: Viewer): Substitutes {
        const state = this.refresh(viewer);
        const upload = this.uploads.get(viewer) ?? { buffer: new Substitutes(this.mesh, this.matrices), state: "", lastFrame: 0 };
        this.uploads.set(viewer, upload);
        upload.lastFrame = viewer.clock.frame;
        if (upload.state !== state) upload.buffer.upload(this.solve(viewer), this.count);
        upload.state = state;
        if (viewer.clock.frame % FRAMES_KEPT === 0) this.releaseBuffers(viewer.clock.frame - FRAMES_KEPT);
        return upload.buffer;
    }

    releaseBuffers(unusedSince = Infinity): void {
        for (const [viewer, upload] of this.uploads) {
            if (upload.lastFrame > unusedSince) continue;
            upload.buffer.dispose();
            this.uploads.delete(viewer);
        }
    }

    /** Prepares the poses if their authored transforms changed. @returns all that a solution depends on */
    private refresh(viewer: Viewer): string {
        const { mesh, poser } = this;
        this.billboard.share(poser);
        const { updateFlag } = mesh.getWorldMatrix();
        if (this.isStale || updateFlag !== this.worldFlag || CountOf(mesh) !== this.count) this.prepareAll();
        this.worldFlag = updateFlag;

        const { steps, target } = poser;
        const usesLens = target !== null || steps & (PLACED | REMEMBERS) || HasRange(poser.values);
        const time = steps & REMEMBERS ? `${viewer.clock.frame} ${viewer.clock.running} ${viewer.lens.drawing}` : "";
        return `${this.version} ${usesLens ? viewer.stamp : viewer.ownStamp} ${time} ${target?.x} ${target?.y} ${target?.z}`;
    }

    private prepareAll(): void {
        const reader = new InstanceReader(this.mesh);
        if (this.matrices.length < reader.count * 16) {
            // Instances tend to be added one by one, so leave them room.
            const room = Math.min(reader.matrices.length >> 4, Math.max(reader.count, this.matrices.length >> 3));
            this.matrices = new Float32Array(room * 16);
            for (let at = 15; at < this.matrices.length; at += 16) this.matrices[at] = 1;
            this.poser.reserve(room);
            this.releaseBuffers();
        }
        for (let index = 0; index < reader.count; index++) this.poser.prepare(index, reader.read(index));
        const linear = this.mesh.worldMatrixFromCache.clone();
        this.origin.readRow(linear.m, 3);
        this.toLocal = linear.setTranslationFromFloats(0, 0, 0).isIdentity() ? null : Float64Array.from(linear.invert().m);
        // Packing would not pay for instances that change every frame.
        this.kernel = null;
        this.solvesSincePrepared = 0;
        this.count = reader.count;
        this.isStale = false;
        this.version++;
    }

    private solveAll(viewer: Viewer): void {
        const { poser, matrices, count } = this;
        if (OnDemand.fastPaths && this.solvesSincePrepared++ === 1)
            this.kernel = OnDemand.fastPaths.PlainKernel.For(poser, count, this.origin);
        const solveOne = (index: number) => this.solveOne(index, viewer);
        if (this.kernel) this.kernel.solve(viewer, this.toLocal, matrices, solveOne);
        else for (let index = 0; index < count; index++) solveOne(index);

        if (!HasRange(poser.values)) return;
        for (let index = 0; index < count; index++) {
            const isHidden = Fade(row.read(poser.poses, index * POSE_SIZE + ANCHOR), poser.values, viewer.lens) === 0;
            if (isHidden) matrices.fill(0, index * 16, index * 16 + 12);
        }
    }

    private solveOne(index: number, viewer: Viewer): void {
        const { matrices } = this;
        const to = index * 16;
        this.poser.solve(index, viewer, matrices, to, this.origin);
        if (this.toLocal) TurnRows(matrices, to, this.toLocal);
    }
}
