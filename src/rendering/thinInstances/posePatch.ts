import { OverrideMatrix, ReadMatrix } from "../../babylon/shaders/instanceMatrix.js";
import { Mismatch, type ShaderPatch, type ShaderSource } from "../../babylon/shaders/source.js";
import { FADE_VARYING, FadePatch } from "../fade/shader.js";
import { PatchOrder } from "../order.js";
import { POSE_CODE } from "./poseShader.js";
import { PoseUniforms } from "./uniforms.js";

const FADE_BY_RANGE = `
if (uniforms.billboardFadeDistance > 0.) { vertexOutputs.${FADE_VARYING} *= billboardRangeFade(billboardAnchor(${ReadMatrix("world")})); }`;
const FADE_END_ON = `
if (uniforms.billboardEndOnAngle > 0.) { vertexOutputs.${FADE_VARYING} *= billboardEndOnFade(${ReadMatrix("world")}); }`;

/**
 * Replaces each instance's matrix at the start of a vertex shader, so that normals, tangents, bones, fog and clip planes
 * follow without more ado. The previous frame's matrix is posed too, so that standing still is no motion.
 */
export const PosePatch: ShaderPatch = {
    name: "pose",
    order: PatchOrder.pose,
    // The CPU turns them instead.
    loss: null,
    apply(source) {
        const { vertex } = source;
        if (!ReadsMatrixInMain(source)) throw new Mismatch("does not read world0 in its main function");
        PoseUniforms.addTo(source);
        vertex.define(POSE_CODE);
        const fades = source.patches.some(({ name }) => name === FadePatch.name);
        if (fades) vertex.atStart(FADE_BY_RANGE);
        OverrideMatrix(source, "world", `billboardPose(${ReadMatrix("world")})`);
        if (fades) vertex.atStart(FADE_END_ON);
        if (source.hasPreviousWorld) OverrideMatrix(source, "previousWorld", `billboardPose(${ReadMatrix("previousWorld")})`);
    },
};

/** The replacement holds in GLSL's main alone, and for WGSL's `vertexInputs` alone. */
function ReadsMatrixInMain({ vertex, isWgsl, isInstanced }: ShaderSource): boolean {
    if (!isInstanced) return false;
    if (isWgsl) return vertex.code.includes("vertexInputs.world0");
    return /\bworld0\b/.test(vertex.code) && !/(?<!vec4\s+)\bworld0\b/.test(vertex.beforeEntryPoint);
}
