import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SetDrawStep, type Draw, type DrawStep } from "../babylon/drawLayer.js";
import { InstanceBuffer } from "../babylon/instanceBuffer.js";
import { AreVariantsReady, SetShaderPatch, StateOfPatch } from "../babylon/shaderVariants.js";
import { CUT, DITHER, FADE_ATTRIBUTE, FADE_UNIFORM, FadePatch, SCALE_ALPHA, SCALE_COLOUR } from "./fadeShader.js";
import { OpacityOf } from "./opacity.js";

const ALPHA_DISABLE = 0;
/** Babylon's alpha modes that weigh the colour by its alpha, and those that add it as it is. */
const WEIGHS_BY_ALPHA = [1, 2, 5, 17];
const ADDS_COLOUR = [6, 7, 8, 10, 11, 12, 13];

/** Hands a mesh's shaders the opacity of whatever they draw, in every pass. */
export class FadeStep implements DrawStep {
    readonly order = 2;
    /** By render pass, because WebGPU would give every draw the last contents of a shared buffer. */
    private readonly buffers = new Map<number, InstanceBuffer>();
    private opacities = new Float32Array(0);

    constructor(private readonly mesh: Mesh) {
        SetDrawStep(mesh, this, true);
        SetShaderPatch(mesh, FadePatch, true);
    }

    isReady(): boolean {
        return AreVariantsReady(this.mesh);
    }

    beforeDraw(draw: Draw): boolean {
        const { effect, self } = draw;
        const opacity = self ? OpacityOf(self) : 1;
        if (StateOfPatch(draw, FadePatch) === "applied") {
            const isInstanced = effect.getAttributesNames().includes(FADE_ATTRIBUTE);
            effect.setFloat2(FADE_UNIFORM, isInstanced ? 1 : opacity, this.styleOf(draw));
            if (isInstanced) draw.buffers = () => this.upload(draw).as(FADE_ATTRIBUTE);
        } else if (!IsPicking(draw)) {
            // Until the variant is compiled, or for a shader that has none, the middle of the band is a cut.
            if (opacity < 0.5) draw.self = null;
            draw.instances &&= draw.instances.filter((instance) => OpacityOf(instance) >= 0.5);
        }
        return true;
    }

    dispose(): void {
        SetShaderPatch(this.mesh, FadePatch, false);
        SetDrawStep(this.mesh, this, false);
        for (const buffer of this.buffers.values()) buffer.dispose();
    }

    private styleOf(draw: Draw): number {
        if (IsPicking(draw)) return CUT;
        const mode = (this.mesh.getEngine().alphaState.alphaBlend && draw.subMesh?.getMaterial()?.alphaMode) || ALPHA_DISABLE;
        return WEIGHS_BY_ALPHA.includes(mode) ? SCALE_ALPHA : ADDS_COLOUR.includes(mode) ? SCALE_COLOUR : DITHER;
    }

    private upload({ self, instances }: Draw): InstanceBuffer {
        const engine = this.mesh.getEngine();
        const drawn: AbstractMesh[] = self ? [self, ...(instances ?? [])] : (instances ?? []);
        if (this.opacities.length < drawn.length) this.opacities = new Float32Array(drawn.length * 2);
        drawn.forEach((mesh, index) => (this.opacities[index] = OpacityOf(mesh)));

        const passId = engine.isWebGPU ? engine.currentRenderPassId : 0;
        const buffer = this.buffers.get(passId) ?? new InstanceBuffer(engine, 1);
        this.buffers.set(passId, buffer);
        buffer.upload(this.opacities, drawn.length);
        return buffer;
    }
}

/** GPUPicker's pass. What can be seen at all can be picked everywhere. */
function IsPicking({ effect }: Draw): boolean {
    return effect.getUniformNames().includes("meshID");
}
