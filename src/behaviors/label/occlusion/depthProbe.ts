import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { EffectRenderer, EffectWrapper } from "@babylonjs/core/Materials/effectRenderer.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { UnlistedTextures } from "../../../babylon/own/unlisted.js";
import { ReadWithoutStalling } from "../../../babylon/readback.js";
import type { DepthMap } from "./depthMap.js";

/** The numbers of a point: u, v, view depth, and one that is unused. */
export const POINT_SIZE = 4;
const ROW = 256;
const NEAREST = Constants.TEXTURE_NEAREST_SAMPLINGMODE;

// A point is covered if all of the 2×2 texels round it are nearer, and well covered if all of the 4×4 are. A surface never
// covers a point of its own, however steep it is, because the point's depth lies between those of its neighbours.

const GLSL = `
varying vec2 vUV;
uniform highp sampler2D points;
uniform highp sampler2D depths;
uniform vec2 toDepth;
void main(void) {
    vec4 point = texelFetch(points, ivec2(vUV * vec2(textureSize(points, 0))), 0);
    ivec2 size = textureSize(depths, 0);
    ivec2 corner = ivec2(floor(point.xy * vec2(size) - 1.5));
    vec2 covered = vec2(1.0);
    for (int index = 0; index < 16; index++) {
        ivec2 offset = ivec2(index % 4, index / 4);
        float texel = texelFetch(depths, clamp(corner + offset, ivec2(0), size - 1), 0).r;
        if (texel == 0.0 || texel * toDepth.x + toDepth.y >= point.z) {
            covered *= vec2(offset.x % 3 == 0 || offset.y % 3 == 0 ? 1.0 : 0.0, 0.0);
        }
    }
    gl_FragColor = vec4(covered, 0.0, 1.0);
}`;

const WGSL = `
varying vUV: vec2f;
var points: texture_2d<f32>;
var depths: texture_2d<f32>;
uniform toDepth: vec2f;
@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
    let point = textureLoad(points, vec2i(input.vUV * vec2f(textureDimensions(points))), 0);
    let size = vec2i(textureDimensions(depths));
    let corner = vec2i(floor(point.xy * vec2f(size) - 1.5));
    var covered = vec2f(1.0);
    for (var index = 0; index < 16; index++) {
        let offset = vec2i(index % 4, index / 4);
        let texel = textureLoad(depths, clamp(corner + offset, vec2i(0), size - 1), 0).r;
        if (texel == 0.0 || texel * uniforms.toDepth.x + uniforms.toDepth.y >= point.z) {
            covered *= vec2f(select(0.0, 1.0, offset.x % 3 == 0 || offset.y % 3 == 0), 0.0);
        }
    }
    fragmentOutputs.color = vec4f(covered, 0.0, 1.0);
}`;

/** Compares points with a depth map on the GPU. */
export class DepthProbe {
    private readonly renderer: EffectRenderer;
    private readonly comparison: EffectWrapper;
    private textures: { points: RawTexture; answers: RenderTargetTexture; data: Float32Array } | undefined;

    constructor(
        private readonly scene: Scene,
        readonly map: DepthMap
    ) {
        const engine = scene.getEngine();
        this.renderer = new EffectRenderer(engine);
        this.comparison = new EffectWrapper({
            engine,
            name: "labelOcclusion",
            fragmentShader: engine.isWebGPU ? WGSL : GLSL,
            shaderLanguage: Number(engine.isWebGPU),
            uniformNames: ["toDepth"],
            samplerNames: ["points", "depths"],
        });
        this.comparison.onApplyObservable.add(() => {
            const { effect } = this.comparison;
            effect.setTexture("points", this.textures?.points ?? null);
            effect.setTexture("depths", map.texture);
            effect.setFloat2("toDepth", ...map.toDepth);
        });
    }

    get isReady(): boolean {
        return this.comparison.isReady();
    }

    /** @param write fills in the points. @returns the bytes of a reply for each */
    ask(count: number, write: (points: Float32Array) => void): Promise<Uint8Array> {
        const { points, answers, data } = this.texturesFor(count);
        write(data);
        points.update(data);
        this.renderer.render(this.comparison, answers);
        return ReadWithoutStalling(answers);
    }

    dispose(): void {
        for (const part of [this.map, this.renderer, this.comparison]) part.dispose();
        this.dropTextures();
    }

    private dropTextures(): void {
        UnlistedTextures(this.scene, () => {
            this.textures?.points.dispose();
            this.textures?.answers.dispose();
        });
    }

    private texturesFor(count: number): NonNullable<DepthProbe["textures"]> {
        const { scene, textures } = this;
        if (textures && textures.data.length >= count * POINT_SIZE) return textures;
        this.dropTextures();
        const height = Math.ceil((1.1 * count) / ROW);
        const data = new Float32Array(ROW * height * POINT_SIZE);
        this.textures = UnlistedTextures(scene, () => ({
            data,
            points: RawTexture.CreateRGBATexture(data, ROW, height, scene, false, false, NEAREST, Constants.TEXTURETYPE_FLOAT),
            answers: new RenderTargetTexture("label occlusion answers", { width: ROW, height }, scene, {
                generateDepthBuffer: false,
            }),
        }));
        return this.textures;
    }
}
