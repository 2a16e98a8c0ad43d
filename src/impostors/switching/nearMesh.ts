import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Translate } from "../../babylon/dialect.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../babylon/drawLayer.js";
import { PassBuffers } from "../../babylon/instanceBuffer.js";
import { Hold, Release } from "../../babylon/layers.js";
import {
    AfterEntryPoint,
    AreVariantsReady,
    AroundEntryPoint,
    BeforeEntryPoint,
    SetShaderPatch,
    StateOfPatch,
    type ShaderPatch,
} from "../../babylon/shaderVariants.js";
import { SideTable, Unproxied } from "../../babylon/state.js";
import { DefineVisibilityLayer } from "../../babylon/visibilityLayer.js";
import { MayBeCulled } from "../../drawing/culling.js";
import { DITHER_THRESHOLD } from "../../drawing/dither.js";
import { IsPicking } from "../../drawing/fadeStep.js";
import type { Part } from "../model/model.js";

/** What decides how much of a mesh has given way to an impostor. */
export interface Replacer {
    /** 0 to 1, for the current camera. */
    share(): number;
    /** For thin instances: narrows a draw to the near ones. @returns false if there are none */
    narrow?(draw: Draw, near: NearMesh): boolean;
}

/** An attribute in instanced draws, and a uniform in others. */
export const SHARE = "impostorShare";

const replacers = new SideTable<AbstractMesh, Replacer>("replacer");
const nearMeshes = new SideTable<Mesh, NearMesh>("nearMesh");
const ShareOf = (mesh: AbstractMesh) => replacers.get(mesh)?.share() ?? 0;

/** A far copy is not drawn, and is picked as ever. */
const FarLayer = DefineVisibilityLayer("far", {
    isHidden: () => false,
    isCulled: (mesh) => MayBeCulled(mesh) && ShareOf(mesh) === 1,
});

const CrossFadePatch: ShaderPatch = {
    name: "impostorCrossFade",
    apply(source) {
        const { isWgsl, vertex, fragment, attributes, uniforms } = source;
        if (BeforeEntryPoint(vertex, isWgsl) === null || BeforeEntryPoint(fragment, isWgsl) === null) return false;
        const translate = (code: string) => Translate(code, isWgsl);
        const [list, kind, prefix] = attributes.includes("world0")
            ? [attributes, "attribute", "vertexInputs"]
            : [uniforms, "uniform", "uniforms"];
        list.push(SHARE);
        const varying = "varying float vImpostorShare;";
        source.vertex = AroundEntryPoint(
            vertex,
            isWgsl,
            translate(`${kind} float ${SHARE};\n${varying}`),
            translate(`vertexOutputs.vImpostorShare = ${prefix}.${SHARE};`)
        );
        // In GLSL a discard must come last, or it leaves the neighbouring pixels without derivatives.
        const discard = translate(
            "if (fragmentInputs.vImpostorShare > 0. && fragmentInputs.vImpostorShare >= billboardDither()) { discard; }"
        );
        const defined = AroundEntryPoint(fragment, isWgsl, translate(varying + DITHER_THRESHOLD), isWgsl ? discard : "");
        source.fragment = isWgsl ? defined : AfterEntryPoint(defined, isWgsl, discard);
        return true;
    },
};

/** Hands a part over to a replacer. @returns what takes it back */
export function Replace({ mesh, source }: Part, replacer: Replacer): () => void {
    const drawers = [source, ...source.getLODLevels().flatMap((level) => level.mesh ?? [])];
    const nears = drawers.map((each) => nearMeshes.get(each) ?? new NearMesh(each));
    for (const near of nears) near.holds++;
    replacers.set(mesh, replacer);
    Hold(mesh, FarLayer);
    return () => {
        if (replacers.get(mesh) === replacer) replacers.set(mesh, undefined);
        Release(mesh, FarLayer);
        for (const near of nears) if (--near.holds === 0) near.dispose();
    };
}

/** Leaves the far copies out of a mesh's draws in every pass, and dithers those that are changing over. */
export class NearMesh extends Unproxied implements DrawStep {
    readonly order = 2.5;
    holds = 0;
    readonly buffers = new PassBuffers();

    constructor(private readonly mesh: Mesh) {
        super();
        nearMeshes.set(mesh, this);
        SetDrawStep(mesh, this, true);
        SetShaderPatch(mesh, CrossFadePatch, true);
    }

    isReady(): boolean {
        return AreVariantsReady(this.mesh);
    }

    beforeDraw(draw: Draw): boolean {
        const { effect, self } = draw;
        // GPUPicker is to find the user's meshes, however far.
        const shareOf = IsPicking(effect) ? () => 0 : ShareOf;
        const isPatched = StateOfPatch(draw, CrossFadePatch) === "applied";
        const replacer = self && replacers.get(self);
        if (replacer?.narrow && this.mesh.hasThinInstances && shareOf === ShareOf) return replacer.narrow(draw, this);

        if (self && shareOf(self) === 1) draw.self = null;
        draw.instances &&= draw.instances.filter((instance) => shareOf(instance) < 1);
        if (!isPatched) return true;
        if (!effect.getAttributesNames().includes(SHARE)) {
            effect.setFloat(SHARE, draw.self ? shareOf(draw.self) : 0);
            return true;
        }
        const others = draw.buffers;
        draw.buffers = () => {
            const drawn = [...(draw.self ? [draw.self] : []), ...(draw.instances ?? [])];
            const count = Math.max(
                drawn.length,
                this.mesh.forcedInstanceCount,
                this.mesh.hasThinInstances ? this.mesh.thinInstanceCount : 0
            );
            const buffer = this.buffers.get(this.mesh.getEngine(), SHARE, 1);
            const shares = buffer.room(count).fill(0, 0, count);
            drawn.forEach((each, index) => (shares[index] = shareOf(each)));
            buffer.upload(shares, count);
            return { ...others?.(), ...buffer.as(SHARE) };
        };
        return true;
    }

    dispose(): void {
        nearMeshes.set(this.mesh, undefined);
        SetShaderPatch(this.mesh, CrossFadePatch, false);
        SetDrawStep(this.mesh, this, false);
        this.buffers.dispose();
    }
}
