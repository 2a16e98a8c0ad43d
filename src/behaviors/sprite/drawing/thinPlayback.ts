import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { InstanceBuffer } from "../../../babylon/instanceBuffer.js";
import { ReadPivot } from "../../../facing/runtime/authored.js";
import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import { CountOf, InstanceReader } from "../../../rendering/thinInstances/instanceReader.js";
import type { Point } from "../../../settings/valueTypes.js";
import { HIDDEN, type Bearing, type Drawing } from "../clips/clip.js";
import { FindBearing, SeesAlongView, STEADY_COSINE, type Viewpoint } from "../playing/bearing.js";
import type { Sprite } from "../playing/sprite.js";
import type { SpriteSheet } from "../sheet/sheet.js";
import { LOOPS, STATE_SIZE, type ThinClips } from "../thinClips.js";
import { PlayUniforms } from "./playShader.js";
import { STATE_ATTRIBUTE } from "./shader.js";

/** A shader remembers nothing, so it is the viewer that holds still, until it has moved by this share of a sprite's size. */
const STEADY_SHARE = 0.2;

const linear = new Matrix();
const vector = new Vec();
const anchor = new Vec();
const axis = new Vec();
const bearing: Bearing = { ahead: NaN, left: NaN };
const Numbers = ({ x, y, z }: Point) => [x, y, z];

/** Plays a mesh's thin instances: in the vertex shader, or on the CPU for a pick, or where that has replaced their matrices. */
export class ThinPlayback {
    private readonly held = new WeakMap<Viewer, Viewpoint>();
    private readonly buffer: InstanceBuffer;
    private uploaded: Float32Array | null = null;

    constructor(private readonly mesh: Mesh) {
        this.buffer = new InstanceBuffer(mesh.getEngine(), STATE_SIZE);
    }

    bind(effect: Effect, sprite: Sprite, viewer: Viewer | null): void {
        const { player, poser } = sprite;
        const { playhead } = player;
        const world = this.mesh.getWorldMatrix();
        const viewpoint = viewer && this.viewpointFor(viewer.facedBy(poser.steps));
        const isPoint = viewer !== null && !SeesAlongView(viewer.facedBy(poser.steps), poser.values);
        if (isPoint && viewpoint) vector.difference(viewpoint.position, anchor.readRow(world.m, 3));
        else vector.copy(viewpoint?.back ?? axis.set(0, 0, 0));
        ReadPivot(this.mesh, anchor);
        PlayUniforms.set(effect, {
            spritePlays: true,
            spriteFirstClip: (player.sheet as SpriteSheet)._resources.table.firstClip,
            spriteClip: sprite.clipIndex,
            spriteTime: sprite.time,
            spriteElapsed: playhead.elapsed,
            spriteLoop: LOOPS.indexOf(sprite.loop),
            spriteSharedLoop: LOOPS.indexOf(poser.values.loop),
            spriteWorld: linear.copyFrom(world).setTranslationFromFloats(0, 0, 0),
            spriteViewer: Numbers(vector),
            spriteViewerIsPoint: isPoint,
            spriteViewerUp: viewpoint ? Numbers(viewpoint.up) : [0, 0, 0],
            spriteHandedness: viewpoint?.rightHanded ? -1 : 1,
            spritePivot: Numbers(anchor),
            spriteForward: Numbers(vector.copyDirection(poser.values.forward)),
            spriteAxis: Numbers(vector.copyDirection(poser.values.axis)),
        });
    }

    /** Uploads only the states that have changed. */
    buffersOf(clips: ThinClips): Record<string, VertexBuffer> {
        const { buffer } = this;
        clips.reserve(CountOf(this.mesh));
        const { states, firstChanged, changedEnd } = clips;
        if (buffer.isEmpty || states !== this.uploaded) buffer.upload(states, states.length / STATE_SIZE);
        else if (changedEnd > 0) buffer.update(states, firstChanged, changedEnd);
        this.uploaded = states;
        clips.changedEnd = 0;
        return buffer.as(STATE_ATTRIBUTE);
    }

    /** @returns what gives the drawing of any instance */
    solverFor({ player, poser, clipIndex, time, loop }: Sprite, viewer: Viewer | null): (instance: number) => Drawing {
        const { thinClips } = player;
        const { elapsed } = player.playhead;
        const isAlongView = viewer !== null && SeesAlongView(viewer.facedBy(poser.steps), poser.values);
        const { all } = (player.sheet as SpriteSheet)._content.catalogue;
        const { forward } = poser.values;
        const viewpoint = viewer && this.viewpointFor(viewer.facedBy(poser.steps));
        const reader = new InstanceReader(this.mesh);
        return (instance) => {
            const own = thinClips?.clipOf(instance) ?? -1;
            if (own < 0 && clipIndex < 0) return HIDDEN;
            const clip = all[own < 0 ? clipIndex : own];
            const { world, pivot } = reader.read(instance);
            vector.copyDirection(forward).turnBy(world);
            axis.copyDirection(poser.values.axis);
            if (viewpoint) FindBearing(vector, anchor.copy(pivot).moveBy(world), axis, viewpoint, isAlongView, bearing);
            const sequence = viewpoint ? clip.nearest(bearing) : clip.views[0].sequence;
            if (!thinClips || own < 0) return sequence.drawingOf(sequence.stepAt(time, loop));
            const ownLoop = thinClips.loopOf(instance);
            return sequence.drawingOf(
                sequence.stepAt(thinClips.phaseOf(instance) + elapsed, ownLoop === undefined ? poser.values.loop : ownLoop)
            );
        };
    }

    dispose(): void {
        this.buffer.dispose();
    }

    private viewpointFor(viewer: Viewer): Viewpoint {
        const held = this.held.get(viewer);
        if (held && this.isNear(held, viewer)) return held;
        const { rightHanded } = viewer;
        const [position, back, up] = [viewer.position, viewer.back, viewer.up].map((each) => new Vec().copy(each));
        const viewpoint = { position, back, up, rightHanded };
        this.held.set(viewer, viewpoint);
        return viewpoint;
    }

    private isNear(held: Viewpoint, viewer: Viewer): boolean {
        if (held.up.dot(viewer.up) < STEADY_COSINE || held.back.dot(viewer.back) < STEADY_COSINE) return false;
        if (viewer.parallel) return true;
        const reader = new InstanceReader(this.mesh);
        const { world } = reader.read(0);
        const size = reader.readReach(vector).length() * vector.readRow(world, 1).length();
        return vector.difference(held.position, viewer.position).length() < STEADY_SHARE * size;
    }
}
