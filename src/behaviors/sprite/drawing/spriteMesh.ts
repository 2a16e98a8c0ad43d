import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { AsInPassOf } from "../../../babylon/readiness.js";
import { PassBuffers } from "../../../babylon/instanceBuffer.js";
import { MasterOf } from "../../../babylon/nodes.js";
import { AddBuffers, DrawnBy, SetDrawStep, type Draw, type DrawStep } from "../../../babylon/overrides/draw.js";
import { AreVariantsReady, SetShaderPatch, StateOfPatch } from "../../../babylon/shaders/meshPatches.js";
import { RecordAgain } from "../../../babylon/snapshots.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import { RequestPlayback } from "../../../facing/runtime/playback.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import type { Viewer } from "../../../facing/viewer.js";
import { IsPicking, StyleOf } from "../../../rendering/fade/step.js";
import { DrawOrder } from "../../../rendering/order.js";
import { CountOf } from "../../../rendering/thinInstances/instanceReader.js";
import { Replay } from "../../../rendering/thinInstances/replay.js";
import { HIDDEN, UNCHANGED } from "../clips/clip.js";
import { PackedLook } from "../playing/look.js";
import { SpriteOf, type Sprite } from "../playing/sprite.js";
import type { SpriteSheet } from "../sheet/sheet.js";
import { ClearBelowIn } from "./edge.js";
import { LetEmissiveMapGlow } from "./glow.js";
import { PlayUniforms } from "./playShader.js";
import { ATLAS_SAMPLER, FramePatch, FrameUniforms, PixelArtPatch, STATE_ATTRIBUTE, TABLE_SAMPLER, STATE_SIZE } from "./shader.js";
import { ThinPlayback } from "./thinPlayback.js";
import { TintPatch, TintUniforms } from "./tintShader.js";

const ofMeshes = new SideTable<Mesh, SpriteMesh>("spriteMesh");
const PLAIN_LOOK = new PackedLook();
const ownState = new Float32Array(STATE_SIZE);

/** Hands a mesh's shaders the drawing of each sprite that they draw, in every pass. The sprites on its instances share it. */
export class SpriteMesh extends Unproxied implements DrawStep {
    readonly order = DrawOrder.sprite;
    private holds = 0;
    private playback: ThinPlayback | null = null;
    private readonly buffers = new PassBuffers();
    private replay: Replay | null = null;
    private recordedStates: Float32Array | undefined;
    /** Whether any sprite of the draw under way will show something else in time. */
    private isPlaying = false;
    /** Whether it has been given a sheet, and its material may still lack a shader for that. */
    private awaitsShader = false;

    static Of(mesh: Mesh): SpriteMesh | undefined {
        return ofMeshes.get(mesh);
    }

    static Hold(mesh: Mesh, sheet: SpriteSheet, runtime: SceneRuntime): SpriteMesh {
        const held = ofMeshes.get(mesh) ?? ofMeshes.set(mesh, new SpriteMesh(mesh, sheet, runtime));
        held.holds++;
        return held;
    }

    /** @param sheet the one that was last drawn, which a draw with no sprite in it binds too */
    private constructor(
        private readonly mesh: Mesh,
        private sheet: SpriteSheet,
        private readonly runtime: SceneRuntime
    ) {
        super();
        SetDrawStep(mesh, this, true);
        SetShaderPatch(mesh, FramePatch, true);
        SetShaderPatch(mesh, TintPatch, true);
        if (sheet._content.request.pixelArt) SetShaderPatch(mesh, PixelArtPatch, true);
    }

    get thin(): ThinPlayback {
        this.playback ??= new ThinPlayback(this.mesh);
        return this.playback;
    }

    /** Call it when one of its sprites has another sheet. */
    expect(sheet: SpriteSheet): void {
        if (sheet !== this.sheet && sheet._content.request.pixelArt) SetShaderPatch(this.mesh, PixelArtPatch, true);
        this.sheet = sheet;
        if (!sheet._resources.isDisposed) sheet._resources.table.prepare();
    }

    /** Has `NeedsFrame` hold until the mesh can be drawn. Babylon skips a mesh whose shader is on its way, and tells no one. */
    awaitShader(): void {
        this.awaitsShader = true;
        this.runtime.updated.add(this);
    }

    release(): void {
        const { mesh } = this;
        this.holds--;
        if (this.holds > 0) return;
        for (const patch of [PixelArtPatch, TintPatch, FramePatch]) SetShaderPatch(mesh, patch, false);
        SetDrawStep(mesh, this, false);
        this.buffers.dispose();
        this.playback?.dispose();
        this.runtime.updated.delete(this);
        ofMeshes.set(mesh, undefined);
    }

    isReady(): boolean {
        return AreVariantsReady(this.mesh);
    }

    updateBeforeDrawing(): void {
        if (this.awaitsShader) this.requestFrameUnlessReady();
        if (this.replay || this.mesh.getEngine().snapshotRendering) this.updateReplay();
        else if (!this.awaitsShader) this.runtime.updated.delete(this);
    }

    private requestFrameUnlessReady(): void {
        const { mesh } = this;
        const isShown = mesh.isEnabled() || mesh.instances.some((instance) => instance.isEnabled());
        const { scene } = this.runtime;
        this.awaitsShader = isShown && !AsInPassOf(scene.activeCamera, scene, () => mesh.isReady(true));
        if (this.awaitsShader) RequestFrame(scene);
    }

    private updateReplay(): void {
        // A recorded draw keeps the buffers that it had.
        const states = SpriteOf(this.mesh)?.player.thinClips?.states;
        if (states !== this.recordedStates) RecordAgain(this.mesh.getEngine());
        this.recordedStates = states;
        this.replay?.update({ node: this.mesh, runtime: this.runtime });
    }

    beforeDraw(draw: Draw): boolean {
        const { mesh, runtime } = this;
        // Edges are those of the mesh.
        if (!draw.subMesh) return true;
        if (!mesh.isVerticesDataPresent(VertexBuffer.UVKind)) this.warnOfNoUvs(draw);
        const state = StateOfPatch(draw, FramePatch);
        if (state === "compiling") runtime.passes.shadows.current?.resetRefreshCounter();
        // Without the patch it would show the whole atlas. A pick that is not made again does better with the whole square.
        if (state !== "applied") return IsPicking(draw.effect);

        const drawn = DrawnBy(draw);
        const sprite = this.firstSpriteAmong(drawn);
        this.sheet = sprite?.player.sheet ?? this.sheet;
        if (this.sheet._resources.isDisposed) return false;
        const viewer = runtime.viewers.current();
        this.bindSheet(draw);
        this.bindTint(draw, drawn);
        LetEmissiveMapGlow(draw);
        const bind = mesh.hasThinInstances ? this.prepareThin(draw, sprite, viewer) : this.prepareNodes(draw, drawn, viewer);
        bind();
        if (mesh.getEngine().snapshotRendering) this.recordForReplay(draw, bind);
        return true;
    }

    private warnOfNoUvs(draw: Draw): void {
        const advice = "it shows no picture, because its mesh has no UVs; use a plane or CreateSprite.";
        this.firstSpriteAmong(DrawnBy(draw))?.billboard.store.warnOnce("noUvs", advice);
    }

    private firstSpriteAmong(drawn: readonly AbstractMesh[]): Sprite | undefined {
        for (const each of drawn) {
            const sprite = this.spriteFor(each);
            if (sprite) return sprite;
        }
        return undefined;
    }

    /** A level of detail is drawn for nodes that are no sprites themselves. */
    private spriteFor(node: AbstractMesh): Sprite | undefined {
        const sprite = SpriteOf(node) ?? (MasterOf(this.mesh) ? SpriteOf(this.mesh) : undefined);
        return sprite?.player.sheet ? sprite : undefined;
    }

    private bindTint(draw: Draw, drawn: readonly AbstractMesh[]): void {
        const { effect, material, mesh } = draw;
        const isShaded = material !== undefined && !mesh.getMaterialForRenderPass(mesh.getEngine().currentRenderPassId);
        const state = StateOfPatch(draw, TintPatch);
        if (state === "applied") TintUniforms.set(effect, { spriteFadeStyle: StyleOf(draw), spriteIsShaded: isShaded });
        if (state !== "refused" || !isShaded) return;
        const tinted = drawn.map((each) => this.spriteFor(each)).find((sprite) => sprite?.look.isTinted);
        tinted?.billboard.store.warnOnce(
            "tint",
            "its colours are not shown, because its shader has no room for them on this device."
        );
    }

    private bindSheet(draw: Draw): void {
        const { effect } = draw;
        const { sheet } = this;
        const { layout, atlases, request } = sheet._content;
        const table = sheet._resources.table.texture;
        effect.setTexture(TABLE_SAMPLER, table);
        if (effect.getSamplers().includes(ATLAS_SAMPLER)) effect.setTexture(ATLAS_SAMPLER, sheet.texture);
        FrameUniforms.set(effect, {
            spriteBoxCorner: [layout.box.left, layout.box.bottom],
            spriteBoxSize: [layout.box.width, layout.box.height],
            spriteAtlasSize: [atlases.texture.width, atlases.texture.height],
            spriteTableRows: table.getSize().height,
            spriteClearBelow: ClearBelowIn(draw),
            spriteIsPixelArt: request.pixelArt,
        });
    }

    /** @returns what sets the uniforms that change with time */
    private prepareNodes(draw: Draw, drawn: readonly AbstractMesh[], viewer: Viewer | null): () => void {
        const { effect } = draw;
        if (!effect.getAttributesNames().includes(STATE_ATTRIBUTE)) {
            return () => {
                this.writeState(drawn[0], viewer, ownState, 0);
                BindState(effect, ownState, false);
                this.requestFrameIfPlaying();
            };
        }
        AddBuffers(draw, () =>
            this.upload(Math.max(drawn.length, this.mesh.forcedInstanceCount), (data) => {
                for (let index = 0; index < drawn.length; index++)
                    this.writeState(drawn[index], viewer, data, index * STATE_SIZE);
                this.requestFrameIfPlaying();
            })
        );
        return () => BindState(effect, ownState, true);
    }

    private prepareThin(draw: Draw, sprite: Sprite | undefined, viewer: Viewer | null): () => void {
        const { effect } = draw;
        const { thin, mesh } = this;
        sprite?.billboard.store.poll();
        const clips = sprite?.player.thinClips;
        if (sprite && ((clips && sprite.player.speed !== 0) || IsPlaying(sprite))) RequestPlayback(mesh.getScene());
        // The CPU has put posed matrices in place of the authored ones, which have the headings.
        const isOnCpu = draw.buffers !== null;
        if (!sprite || isOnCpu) {
            if (sprite) AddBuffers(draw, () => this.uploadThinDrawings(sprite, viewer));
            return () => {
                ownState[0] = UNCHANGED;
                PLAIN_LOOK.write(false, ownState, 0);
                BindState(effect, ownState, sprite !== undefined);
                PlayUniforms.set(effect, { spritePlays: false });
            };
        }
        if (clips) AddBuffers(draw, () => thin.buffersOf(clips));
        return () => {
            sprite.look.write(sprite.isFlipped, ownState, 0);
            BindState(effect, ownState, Boolean(clips));
            thin.bind(effect, sprite, viewer);
        };
    }

    private uploadThinDrawings(sprite: Sprite, viewer: Viewer | null): Record<string, VertexBuffer> {
        const count = CountOf(this.mesh);
        const drawingOf = this.thin.solverFor(sprite, viewer);
        const { isFlipped, look } = sprite;
        return this.upload(count, (data) => {
            for (let index = 0; index < count; index++) {
                data[index * STATE_SIZE] = drawingOf(index);
                look.write(isFlipped, data, index * STATE_SIZE);
            }
        });
    }

    private upload(count: number, write: (data: Float32Array) => void): Record<string, VertexBuffer> {
        const buffer = this.buffers.get(this.mesh.getEngine(), STATE_ATTRIBUTE, STATE_SIZE);
        const data = buffer.room(count);
        write(data);
        buffer.upload(data, count);
        return buffer.as(STATE_ATTRIBUTE);
    }

    private writeState(node: AbstractMesh, viewer: Viewer | null, data: Float32Array, at: number): void {
        const sprite = this.spriteFor(node);
        if (sprite?.player.sheet === this.sheet) {
            const isShown = sprite.clip !== null && !sprite.look.isClear;
            data[at] = isShown ? sprite.drawingFor(viewer, MasterOf(this.mesh) ? node : undefined) : HIDDEN;
            sprite.look.write(sprite.isFlipped, data, at);
            this.isPlaying ||= IsPlaying(sprite);
            return;
        }
        data[at] = sprite ? HIDDEN : UNCHANGED;
        PLAIN_LOOK.write(false, data, at);
        sprite?.billboard.store.warnOnce(
            "otherSheet",
            "it is not drawn, because an instance shares its material, and so its sheet, with its source; use a clone or CreateSprite."
        );
    }

    private requestFrameIfPlaying(): void {
        if (this.isPlaying) RequestPlayback(this.mesh.getScene());
        this.isPlaying = false;
    }

    private recordForReplay(draw: Draw, bind: () => void): void {
        const { afterwards } = draw;
        this.runtime.updated.add(this);
        draw.afterwards = () => {
            afterwards?.();
            this.replay ??= new Replay();
            this.replay.record(draw, bind);
        };
    }
}

function BindState(effect: Effect, state: ArrayLike<number>, hasOwnStates: boolean): void {
    FrameUniforms.set(effect, { spriteState: state, spriteHasOwnStates: hasOwnStates });
}

function IsPlaying({ clip, leader: { player } }: Sprite): boolean {
    return clip?.isAnimated === true && player.speed !== 0 && !player.playhead.hasEnded;
}
