import { AroundEntryPoint, BeforeEntryPoint, type ShaderPatch } from "../babylon/shaderVariants.js";
import { Glsl } from "./pose.glsl.js";
import { Wgsl } from "./pose.wgsl.js";
import { MATRICES, VECTORS } from "./uniforms.js";

const HAS_VELOCITY = /#define (?:PREPASS_)?VELOCITY(?:_LINEAR)?\s/;

/**
 * Replaces each instance's matrix at the start of a vertex shader, so that normals, tangents, bones, fog and clip planes
 * follow without more ado. The previous frame's matrix is posed too, so that standing still is no motion.
 */
export const PosePatch: ShaderPatch = {
    name: "pose",
    apply(source, original) {
        const { vertex, isWgsl, attributes } = source;
        const before = BeforeEntryPoint(vertex, isWgsl);
        if (before === null || !attributes.includes("world0") || !/\bworld0\b/.test(vertex)) return false;
        // The replacement holds in GLSL's main alone, and for WGSL's `vertexInputs` alone.
        if (isWgsl ? !vertex.includes("vertexInputs.world0") : /(?<!vec4\s+)\bworld0\b/.test(before)) return false;

        const code = isWgsl ? Wgsl : Glsl;
        const hasPrevious = HAS_VELOCITY.test(`${original.defines}\n`) && vertex.includes("previousWorld0");
        const statements = [
            vertex.includes("vBillboardFade") ? code.fade : "",
            code.pose("world"),
            hasPrevious ? code.pose("previousWorld") : "",
        ];
        source.vertex = AroundEntryPoint(vertex, isWgsl, code.definitions, statements.join("\n"));
        source.uniforms.push(...MATRICES, ...VECTORS);
        return true;
    },
};
