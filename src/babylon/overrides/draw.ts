import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { _InstancesBatch, Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { DefineOverrides, SetHidden, SetOverrides } from "../overrideSet.js";
import { ForbidReplay, NoteVertexBuffers } from "../snapshots.js";
import { SideTable, Unproxied } from "../state.js";

/** One draw of a mesh in any pass, with its shader and uniforms bound. Steps may edit what it covers. */
export class Draw {
    /** Vertex buffers to add or to put in place of the mesh's. It is called once the instances are in their final order. */
    buffers: (() => Record<string, VertexBuffer>) | null = null;
    /** Called once the draw is made. */
    afterwards: (() => void) | null = null;
    /** Numbers the draws that split one mesh's instances within a pass. */
    batchNumber = 0;
    /** How much of each mesh in it is left by a cross-fade, 0 to 1. A later step does the fading. */
    shareOf: ((mesh: AbstractMesh) => number) | null = null;
    /** Takes the place of the one call of `submit`. */
    submitter: ((submit: () => void) => void) | null = null;

    /**
     * @param mesh the mesh that owns the geometry
     * @param self the mesh that is drawn with a matrix of its own, if any
     * @param subMesh null for edges
     * @param material only in passes that draw with the mesh's material
     */
    constructor(
        readonly mesh: Mesh,
        public self: AbstractMesh | null,
        public instances: InstancedMesh[] | null,
        readonly subMesh: SubMesh | null,
        readonly effect: Effect,
        readonly material?: Material
    ) {}
}

/** What a draw covers, in the order of its instance buffers. */
export function DrawnBy({ self, instances }: Draw): readonly AbstractMesh[] {
    if (!instances) return self ? [self] : [];
    return self ? [self, ...instances] : instances;
}

/** Adds vertex buffers to those that earlier steps have given a draw. */
export function AddBuffers(draw: Draw, more: NonNullable<Draw["buffers"]>): void {
    const earlier = draw.buffers;
    draw.buffers = earlier ? () => ({ ...earlier(), ...more() }) : more;
}

/** A feature's part in a mesh's draws. */
export interface DrawStep {
    /** Steps with lower numbers go first. */
    readonly order: number;
    /** False while something that it needs is loading, which `scene.whenReadyAsync` then waits for. */
    isReady?(mesh: Mesh): boolean;
    /** @returns false to draw nothing */
    beforeDraw(draw: Draw): boolean;
}

/** A mesh's steps. Meshes with the same steps share one object, so that a frame reads less memory. */
class Steps extends Unproxied {
    private readonly extended = new WeakMap<DrawStep, Steps>();

    constructor(readonly list: readonly DrawStep[]) {
        super();
    }

    with(step: DrawStep): Steps {
        const steps = this.extended.get(step) ?? new Steps([...this.list, step].sort((a, b) => a.order - b.order));
        this.extended.set(step, steps);
        return steps;
    }
}

const NO_STEPS = new Steps([]);
/** The draw that is being submitted, if it has buffers of its own. */
const current = new SideTable<Mesh, Draw>("draw");

const STEPS = Symbol.for("billboardKit.drawSteps");
const StepsOf = (mesh: Mesh) => (mesh as { [STEPS]?: Steps })[STEPS];

/** Whatever swaps the effects that a mesh is drawn with. */
export interface EffectSwapper {
    update(wrapper: DrawWrapper, mesh: Mesh): unknown;
}

export const SWAPPER = Symbol.for("billboardKit.effectSwapper");

export function SwapperOf(mesh: Mesh): EffectSwapper | undefined {
    return (mesh as { [SWAPPER]?: EffectSwapper })[SWAPPER];
}

export function HasDrawSteps(mesh: Mesh): boolean {
    return StepsOf(mesh) !== undefined;
}

export function SetDrawStep(mesh: Mesh, step: DrawStep, on: boolean): void {
    let steps = StepsOf(mesh) ?? NO_STEPS;
    if (steps.list.includes(step) === on) return;
    steps = on ? steps.with(step) : steps.list.reduce((kept, other) => (other === step ? kept : kept.with(other)), NO_STEPS);
    SetHidden(mesh, STEPS, steps.list.length > 0 ? steps : undefined);
    SetOverrides(mesh, DrawOverrides, steps.list.length > 0);
}

/** Takes a draw through the mesh's steps, and calls `submit` if any of it is left. */
export function RunDraw(draw: Draw, submit: () => void): void {
    const steps = StepsOf(draw.mesh);
    if (!steps) return submit();
    const { list } = steps;
    for (const step of list) {
        if (!step.beforeDraw(draw) || !(draw.self || draw.instances?.length)) return;
    }
    // WebGPU would give every draw of a pass the last contents of the instance buffer. Each pass id has a buffer of its own.
    const engine = draw.mesh.getEngine();
    const passId = engine.currentRenderPassId;
    if (draw.batchNumber > 0 && engine.isWebGPU) engine.currentRenderPassId = -(passId * 2 ** 16 + draw.batchNumber);
    if (draw.buffers) current.set(draw.mesh, draw);
    try {
        if (draw.submitter) draw.submitter(submit);
        else submit();
    } finally {
        if (draw.buffers) current.set(draw.mesh, undefined);
        engine.currentRenderPassId = passId;
        draw.afterwards?.();
    }
}

/** What drawing a submesh covers in the pass that is under way. */
export function ContentsOf(subMesh: SubMesh, batch?: _InstancesBatch): Pick<Draw, "self" | "instances"> {
    const mesh = subMesh.getRenderingMesh();
    const id = subMesh._id;
    const drawn = subMesh.getMesh() === mesh ? mesh : subMesh.getEffectiveMesh();
    if (!batch && mesh.instances.length === 0 && !mesh._masterMesh) return { self: mesh, instances: null };
    batch ??= mesh._getInstancesRenderList(id, drawn !== mesh);
    const self = batch.renderSelf[id] || mesh.hasThinInstances ? (drawn._masterMesh ?? drawn) : null;
    return { self, instances: batch.visibleInstances[id] ?? null };
}

const DrawOverrides = DefineOverrides<Mesh>(
    "draw",
    (Base) =>
        class extends Base {
            override isReady(completeCheck = false, forceInstances?: boolean): boolean {
                const isReady = super.isReady(completeCheck, forceInstances);
                return isReady && !(completeCheck && StepsOf(this)?.list.some((step) => step.isReady?.(this) === false));
            }

            /** Every pass draws a mesh through this one method. */
            override _processRendering(...args: Parameters<Mesh["_processRendering"]>): Mesh {
                const [, subMesh, effect, , batch, , , material] = args;
                const { self, instances } = ContentsOf(subMesh, batch);
                if (this.getEngine().snapshotRendering) ForbidReplay(this);
                const draw = new Draw(this, self, instances, subMesh, effect, material);
                RunDraw(draw, () => {
                    // Babylon keeps its batch between frames, so that is not edited.
                    if (batch.visibleInstances[subMesh._id]) {
                        const parent = draw.batchNumber > 0 ? this._getInstanceDataStorage() : batch.parent;
                        const copy: _InstancesBatch = (args[4] = { ...batch, parent, renderSelf: [], visibleInstances: [] });
                        copy.renderSelf[subMesh._id] = draw.self !== null;
                        copy.visibleInstances[subMesh._id] = draw.instances;
                    }
                    super._processRendering(...args);
                });
                return this;
            }

            override _bindDirect(effect: Effect, indices: DataBuffer | null, allowInstances?: boolean): Mesh {
                super._bindDirect(effect, indices, allowInstances);
                const extra = allowInstances === false ? null : current.get(this)?.buffers?.();
                if (!extra) return this;
                const instanced = this.hasThinInstances ? null : this._userInstancedBuffersStorage?.vertexBuffers;
                const buffers = { ...this.geometry?.getVertexBuffers(), ...instanced, ...extra };
                const engine = this.getEngine() as ThinEngine;
                engine.bindBuffers(buffers, indices, effect);
                if (engine.isWebGPU) NoteVertexBuffers(engine, extra);
                // WebGL's index buffer went with the vertex array object, but Babylon takes it to be bound still.
                if (engine._gl) for (const buffer of [null, indices]) engine["bindIndexBuffer"](buffer);
                return this;
            }
        }
);
