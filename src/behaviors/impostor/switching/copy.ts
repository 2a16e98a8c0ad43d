import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Draw } from "../../../babylon/overrides/draw.js";
import type { PassBuffers } from "../../../babylon/instanceBuffer.js";
import { SetHidden } from "../../../babylon/overrideSet.js";
import type { PatchState } from "../../../babylon/shaders/meshPatches.js";
import { Unproxied } from "../../../babylon/state.js";
import type { LoadedAtlas } from "../drawing/look.js";
import type { LightingSource } from "../drawing/quads.js";
import { Glows, LeadMaterialOf } from "../model/materials.js";
import { AreDrawnTogether, type Model } from "../model/model.js";
import type { ImpostorCounts } from "../types.js";
import type { Eye, SwitchRange } from "./switch.js";

/** What the copies of one behaviour have in common. */
export interface Species {
    readonly model: Model;
    /** Null if they only end at `maxDistance`. */
    readonly look: LoadedAtlas | null;
    /** The behaviour's settings as they are now. */
    readonly range: SwitchRange;
    /** The middle of the model, in its own space. */
    readonly center: Vector3;
    /** The copy that an instance of its mesh is, if that has no behaviour of its own. */
    copyFor(instance: AbstractMesh): Copy | undefined;
}

/** What a copy needs to know of the pass that it is in. */
export interface PassView {
    readonly eye: Eye;
    readonly castsShadows: boolean;
    readonly needsEveryPart: boolean;
}

const COPY = Symbol.for("billboardKit.impostorCopy");

/** The copy that a mesh is a part of. */
export function CopyOf(mesh: AbstractMesh): Copy | undefined {
    return (mesh as { [COPY]?: Copy })[COPY];
}

export function SetCopyOf(mesh: AbstractMesh, copy: Copy | undefined): void {
    SetHidden(mesh, COPY, copy);
}

/**
 * A node that is one copy of a model, or the meshes whose thin instances are many. Babylon queues its meshes as it would
 * without the kit, and it notes what became of them in the pass that is under way.
 */
export abstract class Copy extends Unproxied {
    /** The mesh of its largest part. */
    readonly lead: AbstractMesh | undefined;
    pass: PassView | null = null;
    /** Whether the pass has its largest part. If not, the others are drawn as meshes. */
    hasLead = false;
    /** The copy's meshes that the pass has, if the pass was given a list that may lack some. */
    listed: Set<AbstractMesh> | null = null;
    /** Whether a part has something that only triangles can show. */
    needsTriangles = false;
    /** Whether it was kept a mesh for such a reason in the main view, as last drawn. */
    wasHeldBack = false;
    /** Whether the pass has drawn any of the copy's parts, and any blended part. Passes with their own shaders choose as they go. */
    isDrawn = false;
    isBlendedDrawn = false;
    /** A submesh that was drawn: an emissive one, if there is any. */
    sample: SubMesh | null = null;

    /** @param meshes those of the model's parts, in their order */
    constructor(
        readonly species: Species,
        readonly meshes: readonly AbstractMesh[]
    ) {
        super();
        const { parts, lead } = species.model;
        this.lead = lead && meshes[parts.indexOf(lead)];
    }

    get lightingSource(): LightingSource {
        const { model, look } = this.species;
        return {
            node: model.lead?.source ?? model.root,
            material: look ? LeadMaterialOf(model, look.header.shading) : undefined,
        };
    }

    get mayBeImpostor(): boolean {
        return this.species.look?.textures.isReady === true && this.suitsPass;
    }

    /** Whether the pass leaves its far instances out until their atlas is on the GPU. */
    get waitsForUpload(): boolean {
        return false;
    }

    /** Whether the pass would show it rightly as an impostor. An atlas has every part, hidden or not. */
    protected get suitsPass(): boolean {
        if (!this.hasLead || this.needsTriangles) return false;
        const { meshes, listed } = this;
        if (meshes.length < 2) return true;
        const [first] = meshes;
        const isLikeFirst = (mesh: AbstractMesh) => mesh.visibility === first.visibility && AreDrawnTogether(mesh, first);
        return meshes.every((mesh) => mesh.isVisible && mesh.isEnabled() && isLikeFirst(mesh) && listed?.has(mesh) !== false);
    }

    /** Whether only its solid parts were drawn, as blended ones are not in a shadow map. */
    get isSolidOnly(): boolean {
        return this.sample !== null && !this.isBlendedDrawn;
    }

    enter(pass: PassView): void {
        this.pass = pass;
        this.hasLead = this.meshes.length === 0;
        this.listed = pass.needsEveryPart && this.meshes.length > 1 ? new Set() : null;
        this.isDrawn = this.meshes.length === 0;
        this.needsTriangles = false;
        this.isBlendedDrawn = false;
        this.sample = null;
    }

    leave(): void {
        this.pass = null;
    }

    noteDrawn(subMesh: SubMesh, isBlended: boolean, glows: boolean): void {
        this.isDrawn = true;
        this.isBlendedDrawn ||= isBlended;
        if (glows || !this.sample) this.sample = subMesh;
    }

    /** Unlit colour is baked as emission too, but does not glow. With no meshes, there is only the atlas to go by. */
    get glows(): boolean {
        return this.meshes.length === 0 || Glows(this.sample?.getMaterial() ?? null);
    }

    /** Works out how it shows in its pass. @returns whether any of it is an impostor */
    abstract place(eye: Eye): boolean;
    /** The pass has no shader for its impostor. */
    abstract fallBack(state: PatchState): void;
    /** The share of the pixels that its meshes have in its pass. */
    abstract get meshShare(): number;
    /** Cuts a draw of one of its meshes down to its near thin instances, if those are copies. @returns false if none is left */
    abstract narrow(draw: Draw, buffers: PassBuffers): boolean;
    /** Whether any of a copy is drawn for a camera. */
    abstract isInRange(eye: Eye, thinInstanceIndex: number): boolean;
    abstract count(eye: Eye, isLive: boolean, counts: ImpostorCounts): void;
    abstract dispose(): void;
}
