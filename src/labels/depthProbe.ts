import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { EffectRenderer, EffectWrapper } from "@babylonjs/core/Materials/effectRenderer.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { ISize } from "@babylonjs/core/Maths/math.size.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { DepthRenderer } from "@babylonjs/core/Rendering/depthRenderer.js";
import "@babylonjs/core/Rendering/depthRendererSceneComponent.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ReadWithoutStalling } from "../babylon/readback.js";

/** The numbers of a question (u, v, view depth, unused) and the bytes of its answer (covered, well covered, unused). */
export const PROBE_SIZE = 4;
const ROW = 256;
const NEAREST = Constants.TEXTURE_NEAREST_SAMPLINGMODE;

// A point is covered if all of the 2×2 texels round it are nearer, and well covered if all of the 4×4 are. A surface never
// covers a point of its own, however steep it is, because the point's depth lies between those of its neighbours.

const GLSL = `
varying vec2 vUV;
uniform highp sampler2D points;
uniform highp sampler2D depths;
void main(void) {
    vec4 point = texelFetch(points, ivec2(vUV * vec2(textureSize(points, 0))), 0);
    ivec2 size = textureSize(depths, 0);
    ivec2 corner = ivec2(floor(point.xy * vec2(size) - 1.5));
    vec2 covered = vec2(1.0);
    for (int index = 0; index < 16; index++) {
        ivec2 offset = ivec2(index % 4, index / 4);
        float depth = abs(texelFetch(depths, clamp(corner + offset, ivec2(0), size - 1), 0).r);
        if (depth == 0.0 || depth >= point.z) covered *= vec2(offset.x % 3 == 0 || offset.y % 3 == 0 ? 1.0 : 0.0, 0.0);
    }
    gl_FragColor = vec4(covered, 0.0, 1.0);
}`;

const WGSL = `
varying vUV: vec2f;
var points: texture_2d<f32>;
var depths: texture_2d<f32>;
@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
    let point = textureLoad(points, vec2i(input.vUV * vec2f(textureDimensions(points))), 0);
    let size = vec2i(textureDimensions(depths));
    let corner = vec2i(floor(point.xy * vec2f(size) - 1.5));
    var covered = vec2f(1.0);
    for (var index = 0; index < 16; index++) {
        let offset = vec2i(index % 4, index / 4);
        let depth = abs(textureLoad(depths, clamp(corner + offset, vec2i(0), size - 1), 0).r);
        if (depth == 0.0 || depth >= point.z) {
            covered *= vec2f(select(0.0, 1.0, offset.x % 3 == 0 || offset.y % 3 == 0), 0.0);
        }
    }
    fragmentOutputs.color = vec4f(covered, 0.0, 1.0);
}`;

/** Draws a camera's depth with Babylon's depth renderer, and compares points with it on the GPU. */
export class DepthProbe {
    private readonly depth: DepthRenderer;
    private readonly renderer: EffectRenderer;
    private readonly comparison: EffectWrapper;
    private textures: { points: RawTexture; answers: RenderTargetTexture } | undefined;

    constructor(
        private readonly scene: Scene,
        camera: Camera
    ) {
        const engine = scene.getEngine();
        this.depth = new DepthRenderer(scene, Constants.TEXTURETYPE_FLOAT, camera, false, NEAREST, true, "label occlusion");
        this.depth.clearColor.set(0, 0, 0, 1);
        this.renderer = new EffectRenderer(engine);
        this.comparison = new EffectWrapper({
            engine,
            name: "labelOcclusion",
            fragmentShader: engine.isWebGPU ? WGSL : GLSL,
            shaderLanguage: Number(engine.isWebGPU),
            samplerNames: ["points", "depths"],
        });
        this.comparison.onApplyObservable.add(() => {
            this.comparison.effect.setTexture("points", this.textures?.points ?? null);
            this.comparison.effect.setTexture("depths", this.depth.getDepthMap());
        });
    }

    /** @returns null if its shaders are not ready */
    ask(occluders: AbstractMesh[], size: ISize, points: Float32Array): Promise<Uint8Array> | null {
        const map = this.depth.getDepthMap();
        if (map.getRenderWidth() !== size.width || map.getRenderHeight() !== size.height) map.resize(size);
        map.getCustomRenderList = () => occluders;
        // An occluder whose shader is still compiling is left out, and found by a later test.
        map.render();
        map.getCustomRenderList = null;
        if (!this.comparison.isReady()) return null;

        const textures = this.texturesFor(points.length / PROBE_SIZE);
        const padded = new Float32Array(ROW * textures.answers.getRenderHeight() * PROBE_SIZE);
        padded.set(points);
        textures.points.update(padded);
        this.renderer.render(this.comparison, textures.answers);
        return ReadWithoutStalling(textures.answers);
    }

    dispose(): void {
        for (const part of [
            this.depth.getDepthMap(),
            this.renderer,
            this.comparison,
            this.textures?.points,
            this.textures?.answers,
        ])
            part?.dispose();
    }

    private texturesFor(count: number): NonNullable<DepthProbe["textures"]> {
        const { scene, textures } = this;
        const height = Math.ceil(count / ROW);
        if (textures && textures.answers.getRenderHeight() >= height) return textures;
        textures?.points.dispose();
        textures?.answers.dispose();
        const empty = new Float32Array(ROW * height * PROBE_SIZE);
        return (this.textures = {
            points: RawTexture.CreateRGBATexture(empty, ROW, height, scene, false, false, NEAREST, Constants.TEXTURETYPE_FLOAT),
            answers: new RenderTargetTexture("label occlusion answers", { width: ROW, height }, scene, {
                generateDepthBuffer: false,
            }),
        });
    }
}
