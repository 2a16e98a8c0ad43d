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
import { DefineLayer, SetLayer } from "./layers.js";
import { SetHidden, Unproxied } from "./state.js";

/** One draw of a mesh in any pass, with its shader and uniforms bound. Steps may edit what it covers. */
export class Draw {
    /** Vertex buffers to add or to put in place of the mesh's. It is called once the instances are in their final order. */
    buffers: (() => Record<string, VertexBuffer>) | null = null;
    /** Numbers the draws that split one mesh's instances within a pass. */
    batchNumber = 0;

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

/** A feature's part in a mesh's draws. */
export interface DrawStep {
    /** Lower ones go first. */
    readonly order: number;
    /** False while something that it needs is loading, which `scene.whenReadyAsync` then waits for. */
    isReady?(): boolean;
    /** @returns false to draw nothing */
    beforeDraw(draw: Draw): boolean;
    afterDraw?(draw: Draw): void;
}

class Steps extends Unproxied {
    list: readonly DrawStep[] = [];
    /** The draw that is under way. */
    draw: Draw | null = null;
}

const STEPS = Symbol.for("billboardKit.drawSteps");
const StepsOf = (mesh: Mesh) => (mesh as { [STEPS]?: Steps })[STEPS];

/** Whatever swaps the effects that a mesh is drawn with. */
export interface EffectSwapper {
    update(wrapper: DrawWrapper): unknown;
}

export const SWAPPER = Symbol.for("billboardKit.effectSwapper");

export function SwapperOf(mesh: Mesh): EffectSwapper | undefined {
    return (mesh as { [SWAPPER]?: EffectSwapper })[SWAPPER];
}

export function HasDrawSteps(mesh: Mesh): boolean {
    return StepsOf(mesh) !== undefined;
}

export function SetDrawStep(mesh: Mesh, step: DrawStep, on: boolean): void {
    const steps = StepsOf(mesh) ?? new Steps();
    if (steps.list.includes(step) === on) return;
    steps.list = on ? [...steps.list, step].sort((a, b) => a.order - b.order) : steps.list.filter((other) => other !== step);
    SetHidden(mesh, STEPS, steps.list.length > 0 ? steps : undefined);
    SetLayer(mesh, DrawLayer, steps.list.length > 0);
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
    steps.draw = draw;
    try {
        submit();
    } finally {
        steps.draw = null;
        engine.currentRenderPassId = passId;
        for (const step of list) step.afterDraw?.(draw);
    }
}

/** What drawing a submesh covers in the pass that is under way. */
export function ContentsOf(subMesh: SubMesh, batch?: _InstancesBatch): Pick<Draw, "self" | "instances"> {
    const mesh = subMesh.getRenderingMesh();
    const id = subMesh._id;
    batch ??= mesh._getInstancesRenderList(id, subMesh.getReplacementMesh() !== null);
    const drawn = subMesh.getEffectiveMesh();
    const self = batch.renderSelf[id] || mesh.hasThinInstances ? (drawn._masterMesh ?? drawn) : null;
    return { self, instances: batch.visibleInstances[id] ?? null };
}

const DrawLayer = DefineLayer<Mesh>(
    "draw",
    (Base) =>
        class extends Base {
            override isReady(completeCheck = false, forceInstances?: boolean): boolean {
                const isReady = super.isReady(completeCheck, forceInstances);
                return isReady && !(completeCheck && StepsOf(this)?.list.some((step) => step.isReady?.() === false));
            }

            /** Every pass draws a mesh through this one method. */
            override _processRendering(...args: Parameters<Mesh["_processRendering"]>): Mesh {
                const [, subMesh, effect, , batch, , , material] = args;
                const { self, instances } = ContentsOf(subMesh, batch);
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
                const extra = StepsOf(this)?.draw?.buffers?.();
                if (!extra) return this;
                const instanced = this.hasThinInstances ? null : this._userInstancedBuffersStorage?.vertexBuffers;
                const buffers = { ...this.geometry?.getVertexBuffers(), ...instanced, ...extra };
                const engine = this.getEngine() as ThinEngine;
                engine.bindBuffers(buffers, indices, effect);
                // WebGL's index buffer went with the vertex array object, but Babylon takes it to be bound still.
                if (engine._gl) for (const buffer of [null, indices]) engine["bindIndexBuffer"](buffer);
                return this;
            }
        }
);
