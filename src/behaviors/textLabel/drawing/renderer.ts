import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { AddSceneHooks } from "../../../babylon/scenes.js";
import { SideTable } from "../../../babylon/state.js";
import { Vec } from "../../../facing/vec.js";
import type { Screen } from "../../label/views/screen.js";
import { ATTRIBUTES, type QuadBatch } from "./quadBatch.js";
import { SAMPLER, TextShaders, UNIFORMS } from "./shader.js";

const ofScenes = new SideTable<Scene, Map<boolean, Effect>>("textEffects");
const toClip = new Matrix();
const eyeView = new Matrix();
const lean = new Vec();
const row = new Vec();

/** Where and how a batch is drawn. */
export interface Target {
    readonly screen: Screen;
    /** The camera, or the eye of a rig, that is drawing. */
    readonly eye: Camera;
    /** Whether a post-process will take the picture for linear. */
    readonly isLinear: boolean;
}

/** Draws batches of quads over whatever is bound, with no depth test. */
export class TextRenderer {
    private readonly effects: Map<boolean, Effect>;
    private readonly engine: AbstractEngine;
    private readonly wrappers = new Map<QuadBatch, { wrapper: DrawWrapper; uses: unknown[] }>();
    private corners: VertexBuffer | null = null;

    constructor(scene: Scene) {
        this.engine = scene.getEngine();
        this.effects = EffectsOf(scene);
    }

    /** Starts compiling on the first call. */
    get isCompiling(): boolean {
        return IsCompiling(this.effectFor(false));
    }

    /** @returns false if its shader is still compiling */
    draw(batch: QuadBatch, atlas: BaseTexture, target: Target): boolean {
        const { engine } = this;
        const isMultiview = (target.eye.outputRenderTarget?.getViewCount() ?? 1) > 1;
        const effect = this.effectFor(isMultiview);
        if (!effect.isReady()) return !IsCompiling(effect);

        this.corners ??= new VertexBuffer(engine, [0, 0, 1, 0, 0, 1, 1, 1], "position", { size: 2 });
        const buffers = { position: this.corners, ...batch.vertexBuffers() };
        engine.enableEffect(this.wrapperFor(batch, effect, [atlas, ...Object.values(buffers)]));
        engine.bindBuffers(buffers, null, effect);
        const { width, height } = atlas.getSize();
        effect.setTexture(SAMPLER, atlas);
        effect.setFloat2("labelTexelSize", 1 / width, 1 / height);
        effect.setFloat("labelIsLinear", Number(target.isLinear));
        BindProjection(effect, target, isMultiview);
        this.overEverything(() => engine.drawArraysType(Constants.MATERIAL_TriangleStripDrawMode, 0, 4, batch.drawnCount));
        engine.unbindInstanceAttributes();
        return true;
    }

    forget(batch: QuadBatch): void {
        this.wrappers.get(batch)?.wrapper.drawContext?.dispose();
        this.wrappers.delete(batch);
    }

    /** After a lost context, or before the end. */
    dropBuffers(): void {
        this.corners?.dispose();
        this.corners = null;
    }

    private effectFor(isMultiview: boolean): Effect {
        const { engine } = this;
        const effect =
            this.effects.get(isMultiview) ??
            engine.createEffect(
                { ...TextShaders(engine.isWebGPU), vertexToken: "billboardText", fragmentToken: "billboardText" },
                {
                    attributes: ["position", ...Object.values(ATTRIBUTES)],
                    uniformsNames: [...UNIFORMS],
                    uniformBuffersNames: [],
                    samplers: [SAMPLER],
                    defines: isMultiview ? "#define MULTIVIEW\n" : "",
                    shaderLanguage: Number(engine.isWebGPU),
                    fallbacks: null,
                    onCompiled: null,
                    onError: null,
                },
                engine
            );
        this.effects.set(isMultiview, effect);
        return effect;
    }

    /** WebGPU may have recorded a batch's draw, which must be forgotten once that uses something else. */
    private wrapperFor(batch: QuadBatch, effect: Effect, uses: unknown[]): DrawWrapper {
        const { engine } = this;
        const known = this.wrappers.get(batch) ?? { wrapper: new DrawWrapper(engine), uses: [] };
        const { wrapper } = known;
        this.wrappers.set(batch, known);
        uses.push(effect, engine.snapshotRendering && batch.drawnCount);
        if (uses.some((used, index) => used !== known.uses[index])) {
            known.uses = uses;
            wrapper.setEffect(effect);
            if (wrapper.drawContext) wrapper.drawContext.useInstancing = true;
        }
        return wrapper;
    }

    private overEverything(draw: () => void): void {
        const { engine } = this;
        const { depthCullingState: depth } = engine;
        const { depthTest, depthMask, cull } = depth;
        const [alphaMode, stencil] = [engine.getAlphaMode(), engine.getStencilBuffer()];
        engine.setAlphaMode(Constants.ALPHA_PREMULTIPLIED_PORTERDUFF, true);
        engine.setStencilBuffer(false);
        Object.assign(depth, { depthTest: false, depthMask: false, cull: false });
        draw();
        Object.assign(depth, { depthTest, depthMask, cull });
        engine.setStencilBuffer(stencil);
        engine.setAlphaMode(Math.max(alphaMode, Constants.ALPHA_DISABLE), true);
    }
}

/** A scene keeps its shaders from one label to the next: one for one eye at a time, and one for both at once. */
function EffectsOf(scene: Scene): Map<boolean, Effect> {
    const known = ofScenes.get(scene);
    if (known) return known;
    const effects = ofScenes.set(scene, new Map<boolean, Effect>());
    AddSceneHooks(scene, "billboardKit text", { dispose: () => effects.forEach((effect) => effect.dispose()) });
    return effects;
}

function IsCompiling(effect: Effect): boolean {
    return !effect.isReady() && !effect.getCompilationError();
}

function BindProjection(effect: Effect, { screen, eye }: Target, isMultiview: boolean): void {
    const isRig = isMultiview || eye.isRigCamera;
    effect.setFloat("labelSpreads", Number(isRig && !screen.viewer.parallel));
    if (!isRig) {
        Matrix.ScalingToRef(2 / screen.deviceWidth, -2 / screen.deviceHeight, 0, toClip);
        effect.setMatrix("labelToClip", toClip.setTranslationFromFloats(-1, 1, 0));
        return;
    }
    effect.setMatrix("labelToClip", ToClipOf(isMultiview ? eye.rigCameras[0] : eye, screen));
    if (isMultiview) effect.setMatrix("labelToRightClip", ToClipOf(eye.rigCameras[1], screen));
}

/** From a rig's pixels, spread by their depth, through the world as measured from one eye, to that eye's picture. */
function ToClipOf(eye: Camera, { viewer, centreX, centreY, ratioX, ratioY }: Screen): Matrix {
    const { right, up, back, position, pixelWidth, pixelHeight, parallel } = viewer;
    const setRow = (index: number) => toClip.setRowFromFloats(index, row.x, row.y, row.z, Number(index === 3));
    eyeView.copyFrom(eye.getViewMatrix()).setTranslationFromFloats(0, 0, 0);
    const { x, y, z } = eye.globalPosition;
    lean.copy(right)
        .scale(-centreX * pixelWidth)
        .addScaled(up, centreY * pixelHeight);
    row.copy(right).scale(pixelWidth / ratioX);
    setRow(0);
    row.copy(up).scale(-pixelHeight / ratioY);
    setRow(1);
    row.copy(back)
        .scale(-1)
        .addScaled(lean, parallel ? 0 : 1);
    setRow(2);
    row.set(position.x - x, position.y - y, position.z - z).addScaled(lean, parallel ? 1 : 0);
    setRow(3);
    return toClip.multiplyToRef(eyeView, toClip).multiplyToRef(eye.getProjectionMatrix(), toClip);
}
