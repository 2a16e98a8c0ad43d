import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ANCHOR, KEEPS_CAMERA_SHADOW, PLACED, POSE_SIZE, REMEMBERS } from "../pose/layout.js";
import { Fade, HasRange } from "../pose/place.js";
import { Poser } from "../pose/poser.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { Substitutes } from "../runtime/adapter/substitutes.js";
import type { Billboard } from "../runtime/billboard.js";
import { CountOf, InstanceReader } from "./instanceReader.js";

/** The matrices on the GPU for one viewer. A light that stays still keeps its own while the camera moves. */
interface Upload {
    buffer: Substitutes;
    /** What the matrices were solved from. */
    state: string;
    lastFrame: number;
}

const FRAMES_KEPT = 120;
const row = new Vec();
const origin = new Vec();
const inverse = new Matrix();
const toLocal = new Float64Array(16);
const shown = Array.from({ length: 16 }, () => NaN);

/** Poses thin instances in typed arrays of its own, with the solver that nodes use. The user's are only read. */
export class CpuPath {
    private readonly poser: Poser;
    private matrices = new Float32Array(0);
    private readonly uploads = new Map<Viewer, Upload>();
    private count = 0;
    private version = 0;
    private isStale = true;
    private worldFlag = NaN;
    private solvedState = "";

    constructor(
        private readonly mesh: Mesh,
        private readonly billboard: Billboard
    ) {
        this.poser = new Poser(billboard.poser.values, 0);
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

    buffersFor(passViewer: Viewer): Substitutes {
        const viewer = passViewer.castsShadows && this.billboard.poser.steps & KEEPS_CAMERA_SHADOW ? passViewer.lens : passViewer;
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
        const usesLens = target !== null || steps & (PLACED | REMEMBERS | KEEPS_CAMERA_SHADOW) || HasRange(poser.values);
        const time = steps & REMEMBERS ? `${viewer.clock.frame} ${viewer.clock.running} ${viewer.lens.drawing}` : "";
        return `${this.version} ${usesLens ? viewer.stamp : viewer.ownStamp} ${time} ${target?.x} ${target?.y} ${target?.z}`;
    }

    private prepareAll(): void {
        const reader = new InstanceReader(this.mesh);
        if (this.matrices.length < reader.count * 16) {
            // Instances tend to be added one by one, so leave them room.
            const room = Math.min(reader.matrices.length >> 4, Math.max(reader.count, this.matrices.length >> 3));
            this.matrices = new Float32Array(room * 16);
            this.poser.reserve(room);
            this.releaseBuffers();
        }
        for (let index = 0; index < reader.count; index++) this.poser.prepare(index, reader.read(index));
        this.count = reader.count;
        this.isStale = false;
        this.version++;
    }

    private solveAll(viewer: Viewer): void {
        const { poser, matrices, count } = this;
        const world = this.mesh.worldMatrixFromCache;
        if (world.isIdentity()) {
            for (let index = 0; index < count; index++) poser.solve(index, viewer, matrices, index * 16);
        } else {
            // The shader applies the mesh's matrix to each instance's, so that is taken out again.
            toLocal.set(world.invertToRef(inverse).m);
            origin.readRow(world.m, 3);
            for (let index = 0; index < count; index++) {
                poser.solve(index, viewer, shown);
                WriteLocal(matrices, index * 16);
            }
        }

        if (!HasRange(poser.values)) return;
        for (let index = 0; index < count; index++) {
            const isHidden = Fade(row.read(poser.poses, index * POSE_SIZE + ANCHOR), poser.values, viewer.lens) === 0;
            if (isHidden) matrices.fill(0, index * 16, index * 16 + 12);
        }
    }
}

function WriteLocal(matrices: Float32Array, to: number): void {
    for (let axis = 0; axis < 4; axis++) {
        row.set(shown[axis * 4], shown[axis * 4 + 1], shown[axis * 4 + 2]);
        if (axis === 3) row.difference(row, origin);
        row.turnBy(toLocal);
        matrices[to++] = row.x;
        matrices[to++] = row.y;
        matrices[to++] = row.z;
        matrices[to++] = axis === 3 ? 1 : 0;
    }
}
