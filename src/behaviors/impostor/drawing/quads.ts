import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../../babylon/overrides/draw.js";
import { PassBuffers } from "../../../babylon/instanceBuffer.js";
import { OnBehalfOf } from "../../../babylon/own/callbacks.js";
import { OwnMesh } from "../../../babylon/own/ownMesh.js";
import type { QueuedPass } from "../../../babylon/renderQueues.js";
import { SetShaderPatch, StateOfPatch, type PatchState } from "../../../babylon/shaders/meshPatches.js";
import type { ShaderPatch } from "../../../babylon/shaders/source.js";
import { Unproxied } from "../../../babylon/state.js";
import type { Viewer } from "../../../facing/viewer.js";
import { DrawOrder } from "../../../rendering/order.js";
import { DrawPatchFor } from "./drawPatch.js";
import { CopyLighting, CreateMaterial, DescribeMaterial, DescribeNode } from "./lighting.js";
import type { LoadedAtlas } from "./look.js";
import { Uniforms } from "./uniforms.js";

/** The texels by which an impostor's shadow is pushed from the light, so that its own surface stays out of it. */
const SHADOW_PUSH = 2;

/** The node and material of the user's that impostors are lit as. */
export interface LightingSource {
    readonly node: TransformNode;
    readonly material: Material | undefined;
}

/** The copies that one draw call has. */
export interface Instances {
    readonly count: number;
    /** Their positions are from here, which keeps them exact in a large world. */
    readonly origin: Vector3;
    /** Where they are among blended meshes, which Babylon sorts by distance. */
    readonly center: Vector3;
    /** A submesh of theirs that the pass has drawn, and one that emits if there is any. */
    readonly sample: SubMesh | null;
    /** Whether the atlas's emission is to glow. */
    readonly glows: boolean;
    /** Sets the uniforms that are about them. @returns their matrices and colours */
    bind(draw: Draw, buffers: PassBuffers): Record<string, VertexBuffer>;
}

/** Draws a batch of impostors: in one call, or in two if the model has blended parts. */
export class Quads extends Unproxied implements DrawStep {
    readonly order = DrawOrder.ownMesh;
    lightingSource: LightingSource;
    /** What `DescribeLightingSource` last gave. */
    description = "";
    lastFrame = 0;
    private readonly layers: { own: OwnMesh; patch: ShaderPatch }[];
    private readonly buffers = new PassBuffers();
    /** The patch's last known state in each pass that has its own shaders. */
    private readonly states = new Map<number, PatchState>();
    private current: { instances: Instances; viewer: Viewer } | null = null;
    private isGlowChosen = false;
    private isPrepared = false;
    private isPatched = false;

    /** @param owner the set of thin instances that it is for, or null if it is for nodes */
    constructor(
        private readonly scene: Scene,
        readonly look: LoadedAtlas,
        readonly owner: object | null,
        lightingSource: LightingSource
    ) {
        super();
        const { header } = look;
        this.lightingSource = lightingSource;
        this.layers = (header.isBlended ? [false, true] : [false]).map((isBlendPass) => ({
            own: new OwnMesh(`${lightingSource.node.name} (impostors)`, scene, () => CreateMaterial(header, scene, isBlendPass)),
            patch: DrawPatchFor(header, isBlendPass),
        }));
        for (const { own } of this.layers) SetDrawStep(own.mesh, this, true);
    }

    /** Copies the lights and the material's settings from the lighting source. */
    follow(lightingSource: LightingSource, description: string): void {
        this.lightingSource = lightingSource;
        this.description = description;
        for (const { own } of this.layers) {
            own.follow(lightingSource.node);
            if (lightingSource.material) CopyLighting(lightingSource.material, own.material, this.look.header.shading);
        }
    }

    /** As `stateIn` for a pass with materials, but it leaves the variants of Babylon's shaders to a later call. */
    stateAfterOneStep(): PatchState {
        if (this.isPatched || this.isPrepared) return this.stateIn(false);
        this.isPrepared = this.layers.every(({ own }) => own.prepare(this.description) || own.hasNoShaderLeft);
        return "compiling";
    }

    /** Whether the quads have a shader for the pass that is under way. */
    stateIn(hasOwnShaders: boolean): PatchState {
        if (!this.isPatched) for (const { own, patch } of this.layers) SetShaderPatch(own.mesh, patch, true);
        this.isPatched = true;
        if (hasOwnShaders) return this.states.get(this.scene.getEngine().currentRenderPassId) ?? "compiling";
        const states = this.layers.map(({ own, patch }): PatchState => {
            const { mesh, subMesh } = own;
            const isReady = own.prepare(this.description);
            const { effect } = subMesh;
            if (isReady && effect) return StateOfPatch({ mesh, subMesh, effect }, patch);
            return own.hasNoShaderLeft ? "refused" : "compiling";
        });
        return states.find((state) => state !== "applied") ?? "applied";
    }

    /** For a pass that draws with materials. Call `finish` when it is over. */
    queue(pass: QueuedPass, instances: Instances, viewer: Viewer): void {
        this.begin(instances, viewer);
        for (const { own } of this.layers) pass.insert(own.subMesh);
    }

    /** For a pass that has its own shaders. With no instances, this still makes the pass compile a shader. */
    drawIn(pass: QueuedPass, instances: Instances, viewer: Viewer): void {
        this.begin(instances, viewer);
        const draw = () => pass.drawWithOwnShaders(this.layers[0].own.subMesh);
        OnBehalfOf(this.scene, instances.sample, draw, () => (this.isGlowChosen = true));
    }

    finish(): void {
        this.current = null;
    }

    beforeDraw(draw: Draw): boolean {
        const { scene, look, current } = this;
        const { mesh, effect } = draw;
        const engine = scene.getEngine();
        const { own, patch } = this.layers[mesh === this.layers[0].own.mesh ? 0 : 1];
        const state = StateOfPatch(draw, patch);
        this.states.set(engine.currentRenderPassId, state);
        if (state !== "applied" || !current || current.instances.count === 0) return false;

        const { instances, viewer } = current;
        const { origin, count } = instances;
        const { back, position } = viewer;
        look.bind(effect);
        Uniforms.set(effect, {
            impostorView: scene.getViewMatrix(),
            impostorViewProjection: scene.getTransformMatrix(),
            impostorViewer: viewer.parallel
                ? [back.x, back.y, back.z, 0]
                : [position.x - origin.x, position.y - origin.y, position.z - origin.z, 1],
            impostorDepthScale: engine.isNDCHalfZRange ? 1 : 0.5,
            impostorDepthPush: viewer.castsShadows ? (2 * SHADOW_PUSH) / look.grid.tile : 0,
            impostorTintHasAlpha: look.header.isBlended,
            impostorGlows: instances.glows,
            impostorIsGlowChosen: this.isGlowChosen,
        });
        const buffers = instances.bind(draw, this.buffers);
        // WGSL has every attribute bound, read or not.
        for (const column of [0, 1, 2, 3]) buffers[`previousWorld${column}`] = buffers[`world${column}`];
        own.drawInstances(draw, count, buffers);
        return true;
    }

    dispose(): void {
        for (const { own } of this.layers) own.dispose();
        this.buffers.dispose();
    }

    private begin(instances: Instances, viewer: Viewer): void {
        this.current = { instances, viewer };
        this.isGlowChosen = false;
        for (const { own } of this.layers) {
            own.moveTo(instances.origin.x, instances.origin.y, instances.origin.z);
            own.subMesh.getBoundingInfo().boundingSphere.centerWorld.copyFrom(instances.center);
        }
    }
}

/** Equal for lighting sources whose impostors can share a draw call. */
export function DescribeLightingSource({ node, material }: LightingSource, { header }: LoadedAtlas): string {
    return `${DescribeNode(node)} ${DescribeMaterial(material, header.shading)}`;
}
