import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../babylon/overrides/draw.js";
import { WatchEdges } from "../../babylon/overrides/edges.js";
import { AreVariantsReady, SetShaderPatch, StateOfPatch } from "../../babylon/shaders/meshPatches.js";
import { SetThinHooks, type ThinHooks } from "../../babylon/overrides/thin.js";
import { REMEMBERS } from "../../facing/poseFields.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import type { Feature } from "../../facing/runtime/feature.js";
import { JoinService } from "../../facing/runtime/sceneService.js";
import type { Viewer } from "../../facing/viewer.js";
import { DrawOrder } from "../order.js";
import { Bounds } from "./bounds.js";
import { CpuPath } from "./cpuPath.js";
import { CountOf } from "./instanceReader.js";
import type { InstanceSolver } from "./instanceSolver.js";
import { ThinPicks } from "./picking.js";
import { PosePatch } from "./posePatch.js";
import { Replay } from "./replay.js";
import { BindUniforms } from "./uniforms.js";

/** Up to this many instances, the CPU stands in while a shader compiles. More would stall the frame, so they wait. */
const MOST_WHILE_COMPILING = 20_000;

/** Turns a mesh's thin instances in each draw: in its vertex shader if that can do the job, and on the CPU if not. */
export class ThinInstances implements Feature, DrawStep, ThinHooks {
    readonly order = DrawOrder.thinInstances;
    private cpuPath: CpuPath | null = null;
    /** Why the material's own shader cannot turn them, if so. */
    refusal: string | null = null;
    private readonly mesh: Mesh;
    private readonly bounds: Bounds;
    private readonly picks: ThinPicks;
    private hadInstances = false;
    private readonly replay = new Replay();

    constructor(readonly billboard: Billboard) {
        this.mesh = billboard.node as Mesh;
        this.bounds = new Bounds(billboard);
        SetDrawStep(this.mesh, this, true);
        SetShaderPatch(this.mesh, PosePatch, true);
        SetThinHooks(this.mesh, this);
        this.picks = JoinService(billboard.runtime.scene, ThinPicks, this);
    }

    get replacesPose(): boolean {
        return this.mesh.hasThinInstances;
    }

    get isUnbounded(): boolean {
        return this.bounds.isUnbounded;
    }

    fitBounds(): void {
        this.bounds.fit();
    }

    forgetReference(): void {
        this.cpuPath?.solver.poser.forgetReference();
    }

    forgetHistory(): void {
        this.cpuPath?.solver.poser.forget();
        this.cpuPath?.invalidate();
    }

    resetInstances(index?: number): void {
        const { billboard, mesh } = this;
        if (!(billboard.poser.steps & REMEMBERS)) return;
        mesh.computeWorldMatrix(true);
        this.cpuPath ??= new CpuPath(billboard);
        this.cpuPath.reset(index ?? 0, index === undefined ? CountOf(mesh) : index + 1);
    }

    rememberingSolver(): InstanceSolver | undefined {
        return this.billboard.poser.steps & REMEMBERS ? this.cpuPath?.prepared() : undefined;
    }

    configure(): void {
        this.onMatricesChanged();
        if (this.hadInstances) this.bounds.pad();
    }

    onMatricesChanged(): void {
        this.cpuPath?.invalidate();
        this.followCount();
    }

    updateBeforeDrawing(): void {
        const { runtime, poser } = this.billboard;
        this.followCount();
        this.cpuPath?.forgetDropped(CountOf(this.mesh));
        WatchEdges(this.mesh);
        this.replay.update(this.billboard);
        if (this.cpuPath?.releaseUnused(runtime.clock.frame) === false && !(poser.steps & REMEMBERS)) this.cpuPath = null;
    }

    isReady(): boolean {
        return AreVariantsReady(this.mesh);
    }

    beforeDraw(draw: Draw): boolean {
        const { billboard, mesh } = this;
        const { effect, material } = draw;
        if (!mesh.hasThinInstances) return true;
        billboard.store.poll();
        const { steps } = billboard.poser;
        const viewer = billboard.runtime.viewers.current()?.facedBy(steps) ?? null;
        const state = StateOfPatch(draw, PosePatch);
        if (material) {
            this.refusal =
                state === "refused"
                    ? `The vertex shader of ${material.getClassName()} "${material.name}" does not read world0 in its main function.`
                    : null;
        }
        if (state === "compiling" && CountOf(mesh) > MOST_WHILE_COMPILING && !(steps & REMEMBERS)) {
            billboard.runtime.passes.shadows.current?.resetRefreshCounter();
            return false;
        }

        const inShader = state === "applied" && !(steps & REMEMBERS);
        const bind = () => state === "applied" && BindUniforms(effect, billboard, viewer, inShader);
        bind();
        if (viewer && !inShader) draw.buffers = () => this.buffersFor(viewer, draw);
        // The frame that is recorded for a snapshot is always drawn in the standard mode.
        if (mesh.getEngine().snapshotRendering) draw.afterwards = () => this.replay.record(draw, bind);
        return true;
    }

    dispose(): void {
        const { mesh } = this;
        this.cpuPath?.releaseUnused(Infinity);
        this.picks.leave(this);
        SetThinHooks(mesh, undefined);
        SetShaderPatch(mesh, PosePatch, false);
        SetDrawStep(mesh, this, false);
        this.refreshBounds();
    }

    private buffersFor(viewer: Viewer, { effect }: Draw) {
        this.cpuPath ??= new CpuPath(this.billboard);
        return this.cpuPath.buffersFor(viewer, effect.getAttributesNames().includes("previousWorld0"));
    }

    /** Setting `thinInstanceCount` announces nothing. */
    private followCount(): void {
        if (this.hadInstances === this.mesh.hasThinInstances) return;
        this.hadInstances = !this.hadInstances;
        this.billboard.poser.invalidate();
        this.refreshBounds();
    }

    private refreshBounds(): void {
        const { mesh } = this;
        if (mesh.isDisposed() || !mesh.subMeshes) return;
        mesh.computeWorldMatrix();
        if (!mesh.doNotSyncBoundingInfo && mesh.hasThinInstances) mesh.thinInstanceRefreshBoundingInfo();
    }
}
