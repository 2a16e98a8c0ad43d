import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { InstanceBuffer } from "../../babylon/instanceBuffer.js";
import { PLACED, REMEMBERS } from "../../facing/poseFields.js";
import { HasRange } from "../../facing/place.js";
import type { Viewer } from "../../facing/viewer.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { CountOf, InstanceReader } from "./instanceReader.js";
import { InstanceSolver } from "./instanceSolver.js";

/** The matrices on the GPU for one viewer. A light that stays still keeps its own while the camera moves. */
interface Upload {
    current: InstanceBuffer;
    /** The frame before's, for motion vectors. */
    previous: InstanceBuffer;
    /** What the current ones were solved from. */
    state: string;
    lastFrame: number;
}

const FRAMES_KEPT = 120;

/** Poses thin instances in typed arrays of its own. The user's are only read. */
export class CpuPath {
    readonly solver: InstanceSolver;
    private readonly mesh: Mesh;
    private matrices = new Float32Array(0);
    private readonly uploads = new Map<Viewer, Upload>();
    private count = 0;
    private version = 0;
    private isStale = true;
    private worldFlag = NaN;

    constructor(private readonly billboard: Billboard) {
        this.mesh = billboard.node as Mesh;
        this.solver = new InstanceSolver(billboard);
    }

    invalidate(): void {
        this.isStale = true;
    }

    /** The solver, with a slot prepared for each instance. */
    prepared(): InstanceSolver {
        const { mesh, solver } = this;
        solver.refresh();
        const { updateFlag } = mesh.getWorldMatrix();
        if (this.isStale || updateFlag !== this.worldFlag || CountOf(mesh) !== this.count) this.prepareAll();
        this.worldFlag = updateFlag;
        return solver;
    }

    /** Forgets the past of the instances from `first` to before `end`, and has their travel start from where they stand. */
    reset(first: number, end: number): void {
        const { solver } = this;
        const reader = new InstanceReader(this.mesh);
        solver.refresh();
        this.makeRoom(reader, end);
        this.forgetDropped(reader.count);
        solver.poser.forget(first, end);
        for (let index = first; index < end; index++) {
            solver.poser.prepare(index, reader.read(index));
            this.billboard.startTravel(solver.poser, index);
        }
        this.invalidate();
    }

    /** An instance beyond the count is put away, and starts as a new one when the count grows again. */
    forgetDropped(count: number): void {
        if (count >= this.count) return;
        this.solver.poser.forget(count, this.count);
        this.count = count;
        this.invalidate();
    }

    /** The vertex buffers that put the instances as `viewer` sees them. */
    buffersFor(viewer: Viewer, needsPrevious: boolean): Record<string, VertexBuffer> {
        const create = () => new InstanceBuffer(this.mesh.getEngine(), 16);
        const upload = this.uploads.get(viewer) ?? { current: create(), previous: create(), state: "", lastFrame: 0 };
        this.uploads.set(viewer, upload);
        const { frame } = viewer.clock;
        const turnsOver = frame !== upload.lastFrame && this.mesh.getScene().needsPreviousWorldMatrices;
        if (turnsOver) [upload.current, upload.previous] = [upload.previous, upload.current];
        upload.lastFrame = frame;

        const state = this.stateFor(viewer);
        if (state !== upload.state || turnsOver || upload.current.isEmpty) {
            this.solver.solveAll(this.count, viewer, this.matrices);
            upload.current.upload(this.matrices, this.count);
        }
        upload.state = state;
        const { current, previous } = upload;
        if (!needsPrevious) return current.as("world");
        const before = previous.isEmpty ? current : previous;
        return { ...current.as("world"), ...before.as("previousWorld") };
    }

    /** Frees the buffers of viewers that have not drawn for a while. @returns whether any are left */
    releaseUnused(frame: number): boolean {
        for (const [viewer, upload] of this.uploads) {
            if (frame - upload.lastFrame < FRAMES_KEPT) continue;
            upload.current.dispose();
            upload.previous.dispose();
            this.uploads.delete(viewer);
        }
        return this.uploads.size > 0;
    }

    /** All that a solution depends on. */
    private stateFor(viewer: Viewer): string {
        const { steps, target, values } = this.prepared().poser;
        const usesCamera = target !== null || steps & (PLACED | REMEMBERS) || HasRange(values);
        const time = steps & REMEMBERS ? `${viewer.clock.frame} ${viewer.clock.running} ${viewer.camera.drawing}` : "";
        return `${this.version} ${usesCamera ? viewer.stamp : viewer.ownStamp} ${time} ${target?.x} ${target?.y} ${target?.z}`;
    }

    private prepareAll(): void {
        const { poser } = this.solver;
        const reader = new InstanceReader(this.mesh);
        this.makeRoom(reader, reader.count);
        this.forgetDropped(reader.count);
        for (let index = 0; index < reader.count; index++) poser.prepare(index, reader.read(index));
        this.count = reader.count;
        this.isStale = false;
        this.version++;
    }

    private makeRoom(reader: InstanceReader, count: number): void {
        if (this.matrices.length >= count * 16) return;
        // Instances tend to be added one by one, so leave them room.
        const room = Math.min(reader.matrices.length >> 4, Math.max(count, this.matrices.length >> 3));
        this.matrices = new Float32Array(room * 16);
        this.solver.poser.reserve(room);
        for (const upload of this.uploads.values()) upload.previous.dispose();
    }
}
