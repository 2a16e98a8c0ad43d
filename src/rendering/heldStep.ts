import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { PassBuffers, type InstanceBuffer } from "../babylon/instanceBuffer.js";
import { SetDrawStep, type DrawStep } from "../babylon/overrides/draw.js";
import { SetShaderPatch } from "../babylon/shaders/meshPatches.js";
import type { ShaderPatch } from "../babylon/shaders/source.js";
import { SideTable } from "../babylon/state.js";
import { HoldCounts } from "./holdCounts.js";

/** A draw step, with its shader patches and its buffers, that a mesh has for as long as any billboard holds it. */
export class HeldStep {
    private readonly holds: HoldCounts<Mesh>;
    private readonly buffers: SideTable<Mesh, PassBuffers>;

    constructor(
        name: string,
        private readonly step: DrawStep,
        private readonly patches: readonly ShaderPatch[]
    ) {
        this.holds = new HoldCounts(`${name}Holds`);
        this.buffers = new SideTable(`${name}Buffers`);
    }

    /** Calls with `on` and without pair up. */
    hold(mesh: Mesh, on: boolean): void {
        if (!this.holds.change(mesh, on)) return;
        SetDrawStep(mesh, this.step, on);
        for (const patch of on ? this.patches : this.patches.toReversed()) SetShaderPatch(mesh, patch, on);
        this.buffers.get(mesh)?.dispose();
        this.buffers.set(mesh, undefined);
    }

    /** The mesh's buffer of one attribute, for the pass that is under way. */
    bufferOf(mesh: Mesh, attribute: string, stride: number): InstanceBuffer {
        const byPass = this.buffers.get(mesh) ?? this.buffers.set(mesh, new PassBuffers());
        return byPass.get(mesh.getEngine(), attribute, stride);
    }
}
