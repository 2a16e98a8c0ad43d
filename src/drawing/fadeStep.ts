import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SetDrawStep, type Draw, type DrawStep } from "../babylon/drawLayer.js";
import { PassBuffers, type InstanceBuffer } from "../babylon/instanceBuffer.js";
import { AreVariantsReady, SetShaderPatch, StateOfPatch } from "../babylon/shaderVariants.js";
import { SideTable } from "../babylon/state.js";
import { CUT, DITHER, FADE_ATTRIBUTE, FADE_UNIFORM, FadePatch, SCALE_ALPHA, SCALE_COLOUR } from "./fadeShader.js";
import { OpacityOf } from "./opacity.js";

/** Babylon's alpha modes that weigh the colour by its alpha, and those that add it as it is. */
const WEIGHS_BY_ALPHA = [1, 2, 5, 17];
const ADDS_COLOUR = [6, 7, 8, 10, 11, 12, 13];

const buffers = new SideTable<Mesh, PassBuffers>("fadeBuffers");
const picksIds = new WeakMap<Effect, boolean>();

/** Hands a mesh's shaders the opacity of whatever they draw, in every pass. */
const FadeStep: DrawStep = {
    order: 2,
    isReady: AreVariantsReady,
    beforeDraw(draw) {
        const { effect, self } = draw;
        const opacity = self ? OpacityOf(self) : 1;
        if (StateOfPatch(draw, FadePatch) === "applied") {
            const isInstanced = effect.getAttributesNames().includes(FADE_ATTRIBUTE);
            effect.setFloat2(FADE_UNIFORM, isInstanced ? 1 : opacity, StyleOf(draw));
            if (isInstanced) draw.buffers = () => Upload(draw).as(FADE_ATTRIBUTE);
        } else if (!IsPicking(effect)) {
            // Until the variant is compiled, or for a shader that has none, the middle of the band is a cut.
            if (opacity < 0.5) draw.self = null;
            draw.instances &&= draw.instances.filter((instance) => OpacityOf(instance) >= 0.5);
        }
        return true;
    },
};

export function SetFading(mesh: Mesh, on: boolean): void {
    SetDrawStep(mesh, FadeStep, on);
    SetShaderPatch(mesh, FadePatch, on);
    buffers.get(mesh)?.dispose();
    buffers.set(mesh, undefined);
}

/** Whether the effect is GPUPicker's. What can be seen at all can be picked everywhere. */
export function IsPicking(effect: Effect): boolean {
    if (!picksIds.has(effect)) picksIds.set(effect, effect.getUniformNames().includes("meshID"));
    return picksIds.get(effect) === true;
}

function StyleOf({ effect, subMesh }: Draw): number {
    if (IsPicking(effect)) return CUT;
    const mode = effect.getEngine().alphaState.alphaBlend ? subMesh?.getMaterial()?.alphaMode : undefined;
    if (mode === undefined) return DITHER;
    return WEIGHS_BY_ALPHA.includes(mode) ? SCALE_ALPHA : ADDS_COLOUR.includes(mode) ? SCALE_COLOUR : DITHER;
}

function Upload({ mesh, self, instances }: Draw): InstanceBuffer {
    const drawn: AbstractMesh[] = self ? [self, ...(instances ?? [])] : (instances ?? []);
    const byPass = buffers.get(mesh) ?? buffers.set(mesh, new PassBuffers());
    const buffer = byPass.get(mesh.getEngine(), FADE_ATTRIBUTE, 1);
    const opacities = buffer.room(drawn.length);
    drawn.forEach((each, index) => (opacities[index] = OpacityOf(each)));
    buffer.upload(opacities, drawn.length);
    return buffer;
}
