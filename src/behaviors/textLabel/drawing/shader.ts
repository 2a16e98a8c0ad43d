import { Translate } from "../../../babylon/shaders/dialect.js";
import { ATTRIBUTES } from "./quadBatch.js";

export const UNIFORMS = ["labelToClip", "labelToRightClip", "labelSpreads", "labelTexelSize", "labelIsLinear"];
export const SAMPLER = "labelAtlas";

const VARYINGS = `
varying vec2 vLabelUv;
varying float vLabelOpacity;`;

const VERTEX_DECLARATIONS = `
attribute vec2 position;
attribute vec4 ${ATTRIBUTES.corner};
attribute vec4 ${ATTRIBUTES.sides};
attribute vec4 ${ATTRIBUTES.texels};
uniform mat4 labelToClip;
uniform mat4 labelToRightClip;
uniform float labelSpreads;
uniform vec2 labelTexelSize;
${VARYINGS}`;

// For the eyes of a rig, a pixel spreads with depth, which puts the quad in the world at its anchor's distance.
const VERTEX = `
vec2 along = vertexInputs.position;
vec4 corner = vertexInputs.${ATTRIBUTES.corner};
vec4 sides = vertexInputs.${ATTRIBUTES.sides};
vec4 texels = vertexInputs.${ATTRIBUTES.texels};
vec2 pixel = corner.xy + along.x * sides.xy + along.y * sides.zw;
vec4 point = vec4(pixel * mix(1., corner.z, uniforms.labelSpreads), corner.z, 1.);
vec4 clip = uniforms.labelToClip * point;
#ifdef MULTIVIEW
if (gl_ViewID_OVR == 1u) { clip = uniforms.labelToRightClip * point; }
#endif
gl_Position = vec4(clip.xy, 0.5 * clip.w, clip.w);
vertexOutputs.vLabelUv = (texels.xy + along * texels.zw) * uniforms.labelTexelSize;
vertexOutputs.vLabelOpacity = corner.w;`;

const FRAGMENT_DECLARATIONS = `
uniform sampler2D ${SAMPLER};
uniform float labelIsLinear;
${VARYINGS}`;

const FRAGMENT = `
vec4 texel = textureLod(${SAMPLER}, fragmentInputs.vLabelUv, 0.);
vec3 colour = texel.rgb;
if (uniforms.labelIsLinear > 0.) { colour = pow(colour / max(texel.a, 0.001), vec3(2.2)) * texel.a; }
gl_FragColor = vec4(colour, texel.a) * fragmentInputs.vLabelOpacity;`;

export function TextShaders(isWgsl: boolean): { vertexSource: string; fragmentSource: string } {
    const stage = (declarations: string, head: string, body: string, isFragment: boolean) => {
        const translate = (code: string) => Translate(code, isWgsl ? "wgsl" : "glsl", isFragment);
        return `${translate(declarations)}\n${isWgsl ? head : "void main(void)"} {${translate(body)}\n}`;
    };
    return {
        vertexSource: stage(VERTEX_DECLARATIONS, "@vertex\nfn main(input: VertexInputs) -> FragmentInputs", VERTEX, false),
        fragmentSource: stage(
            FRAGMENT_DECLARATIONS,
            "@fragment\nfn main(input: FragmentInputs) -> FragmentOutputs",
            FRAGMENT,
            true
        ),
    };
}
