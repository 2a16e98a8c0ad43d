import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../../babylon/overrides/draw.js";
import { PassBuffers } from "../../../babylon/instanceBuffer.js";
import { SetOverrides } from "../../../babylon/overrideSet.js";
import { SceneOf } from "../../../babylon/nodes.js";
import { SetShaderPatch } from "../../../babylon/shaders/meshPatches.js";
import { DefineSkipOverrides } from "../../../babylon/overrides/skip.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import { FADE_ATTRIBUTE, THIN_FADE_UNIFORM, ThinFadePatch } from "../../../rendering/fade/shader.js";
import { Fading } from "../../../rendering/fade/step.js";
import { DrawOrder } from "../../../rendering/order.js";
import { Glows } from "../model/materials.js";
import { CopyOf, type Copy, type PassView } from "./copy.js";

/** The pass that a scene is drawing, once its copies have been placed. */
export interface CurrentPass extends PassView {
    readonly hasOwnShaders: boolean;
}

export const currentPasses = new SideTable<Scene, CurrentPass>("impostorPass");
const nearMeshes = new SideTable<Mesh, NearMesh>("nearMesh");

function CopyIn(pass: PassView | undefined, mesh: AbstractMesh | null): Copy | undefined {
    const copy = mesh ? CopyOf(mesh) : undefined;
    return pass && copy?.pass === pass ? copy : undefined;
}

/** Binding its material is most of what a far clone would cost. Its shader is still compiled, for when it comes near. */
const SkipOverrides = DefineSkipOverrides("skipFar", (mesh) => {
    const pass = currentPasses.get(SceneOf(mesh));
    return !pass?.hasOwnShaders && CopyIn(pass, mesh)?.meshShare === 0 && mesh.subMeshes.every(({ effect }) => effect);
});

/** Leaves the far copies out of a mesh's draws in every pass, and has those that are changing over dithered. */
export class NearMesh extends Unproxied implements DrawStep {
    readonly order = DrawOrder.nearCopies;
    private holds = 0;
    private readonly buffers = new PassBuffers();
    private readonly levels = new Set<Mesh>();

    static Of(mesh: Mesh): NearMesh | undefined {
        return nearMeshes.get(mesh);
    }

    static Hold(mesh: Mesh): NearMesh {
        const near = nearMeshes.get(mesh) ?? nearMeshes.set(mesh, new NearMesh(mesh));
        near.holds++;
        return near;
    }

    private constructor(private readonly mesh: Mesh) {
        super();
        this.setUp(true);
    }

    /** Does the same for one of its levels of detail, which may be added at any time. */
    cover(level: Mesh): void {
        if (level === this.mesh || this.levels.has(level)) return;
        this.levels.add(level);
        NearMesh.Hold(level);
    }

    release(): void {
        this.holds--;
        if (this.holds > 0) return;
        for (const level of this.levels) nearMeshes.get(level)?.release();
        nearMeshes.set(this.mesh, undefined);
        this.setUp(false);
        this.buffers.dispose();
    }

    beforeDraw(draw: Draw): boolean {
        const { mesh, self, instances } = draw;
        const pass = currentPasses.get(SceneOf(mesh));
        if (pass?.hasOwnShaders) NoteDrawn(draw, pass);
        if (mesh.hasThinInstances) {
            DrawAllThinInstances(draw);
            if (CopyIn(pass, self)?.narrow(draw, this.buffers) === false) return false;
        }

        const shareOf = (each: AbstractMesh) => CopyIn(pass, each)?.meshShare ?? 1;
        draw.shareOf = shareOf;
        if (self && shareOf(self) === 0) draw.self = null;
        if (instances) draw.instances = instances.filter((instance) => shareOf(instance) > 0);
        return true;
    }

    private setUp(on: boolean): void {
        const { mesh } = this;
        SetDrawStep(mesh, this, on);
        Fading.hold(mesh, on);
        SetShaderPatch(mesh, ThinFadePatch, on);
        SetOverrides(mesh, SkipOverrides, on);
    }
}

function NoteDrawn({ mesh, self, instances, subMesh }: Draw, pass: PassView): void {
    const material = subMesh?.getMaterial();
    if (!subMesh || !material) return;
    const isBlended = material.needAlphaBlendingForMesh(mesh);
    const glows = Glows(material);
    CopyIn(pass, self)?.noteDrawn(subMesh, isBlended, glows);
    for (const instance of instances ?? []) CopyIn(pass, instance)?.noteDrawn(subMesh, isBlended, glows);
}

/** The attribute that fades each is then ignored, but must still have a buffer. */
function DrawAllThinInstances(draw: Draw): void {
    draw.effect.setFloat(THIN_FADE_UNIFORM, 0);
    draw.buffers = () => ({ [FADE_ATTRIBUTE]: draw.mesh.getVertexBuffer("world0") as VertexBuffer });
}
