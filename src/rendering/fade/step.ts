import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { DrawnBy, type Draw, type DrawStep } from "../../babylon/overrides/draw.js";
import { MATRIX_SIZE, WriteMatrix } from "../../babylon/instanceBuffer.js";
import { AreVariantsReady, StateOfPatch } from "../../babylon/shaders/meshPatches.js";
import { LacksVertexBuffers } from "../../babylon/shaders/webGpuLimits.js";
import { HeldStep } from "../heldStep.js";
import { DrawOrder } from "../order.js";
import { OpacityOf } from "./opacity.js";
import { CUT, DITHER, FADE_ATTRIBUTE, FadePatch, OPACITY_UNIFORM, SCALE_ALPHA, SCALE_COLOUR, STYLE_UNIFORM } from "./shader.js";

/** Babylon's alpha modes that weigh the colour by its alpha, and those that add it as it is. */
const WEIGHS_BY_ALPHA = [1, 2, 5, 17];
const ADDS_COLOUR = [6, 7, 8, 10, 11, 12, 13];

const picksIds = new WeakMap<Effect, boolean>();

/** Hands a mesh's shaders the opacity of whatever they draw, in every pass. */
const FadeStep: DrawStep = {
    order: DrawOrder.fade,
    isReady: AreVariantsReady,
    beforeDraw(draw) {
        const { effect, self, mesh } = draw;
        const opacity = self ? OpacityIn(draw, self) : 1;
        if (StateOfPatch(draw, FadePatch) === "applied") {
            const fadesEach = !mesh.hasThinInstances && effect.getAttributesNames().includes(FADE_ATTRIBUTE);
            effect.setFloat(OPACITY_UNIFORM, fadesEach ? 1 : opacity);
            effect.setFloat(STYLE_UNIFORM, StyleOf(draw));
            if (fadesEach) draw.buffers = () => Upload(draw);
        } else if (!IsPicking(effect)) {
            // Until the variant is compiled, or for a shader that has none, the middle of the band is a cut.
            if (opacity < 0.5) draw.self = null;
            draw.instances &&= draw.instances.filter((instance) => OpacityIn(draw, instance) >= 0.5);
        }
        return true;
    },
};

/** Lets a mesh fade. */
export const Fading = new HeldStep("fade", FadeStep, [FadePatch]);

/** Whether the effect is GPUPicker's. What can be seen at all can be picked everywhere. */
export function IsPicking(effect: Effect): boolean {
    if (!picksIds.has(effect)) picksIds.set(effect, effect.getUniformNames().includes("meshID"));
    return picksIds.get(effect) === true;
}

function OpacityIn({ shareOf }: Draw, mesh: AbstractMesh): number {
    return shareOf ? shareOf(mesh) * OpacityOf(mesh) : OpacityOf(mesh);
}

/** How a draw is best made fainter: one of the styles of `shader.ts`. */
export function StyleOf({ effect, subMesh, shareOf }: Draw): number {
    if (IsPicking(effect)) return CUT;
    const mode = effect.getEngine().alphaState.alphaBlend ? subMesh?.getMaterial()?.alphaMode : undefined;
    // Two things that cross-fade by their alpha would let the background through.
    if (mode === undefined || shareOf) return DITHER;
    if (WEIGHS_BY_ALPHA.includes(mode)) return SCALE_ALPHA;
    return ADDS_COLOUR.includes(mode) ? SCALE_COLOUR : DITHER;
}

/** Where the device has no vertex buffer to spare, one holds the matrices too. */
function Upload(draw: Draw): Record<string, VertexBuffer> {
    const { mesh, effect } = draw;
    const engine = mesh.getEngine();
    const drawn = DrawnBy(draw);
    const hasMatrices = LacksVertexBuffers(engine, effect.getAttributesNames());
    const opacityAt = hasMatrices ? MATRIX_SIZE : 0;
    const stride = opacityAt + 1;
    const buffer = Fading.bufferOf(mesh, FADE_ATTRIBUTE, stride);
    const count = Math.max(drawn.length, mesh.forcedInstanceCount);
    const data = buffer.room(count).fill(1, drawn.length * stride, count * stride);
    drawn.forEach((each, index) => {
        if (hasMatrices) WriteMatrix(each.getWorldMatrix(), mesh.getScene().floatingOriginOffset, data, index * stride);
        data[index * stride + opacityAt] = OpacityIn(draw, each);
    });
    buffer.upload(data, count);
    const opacities = buffer.as(FADE_ATTRIBUTE, opacityAt, 1);
    return hasMatrices ? { ...buffer.as("world", 0, MATRIX_SIZE), ...opacities } : opacities;
}
