import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { SourceOf } from "../../../babylon/nodes.js";
import { IsPosedOrBelowPosed } from "../../../babylon/overrides/pose.js";
import { RecognizeAcrossCopies, Unproxied } from "../../../babylon/state.js";
import { ANCHOR, AXIS, PIVOT } from "../../../facing/poseFields.js";
import type { Authored } from "../../../facing/prepare.js";
import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import { TurnAsAuthored } from "../../../facing/runtime/authored.js";
import { BillboardOf, type Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import type { NodePoser } from "../../../facing/runtime/nodePoser.js";
import { END_SLACK, type Bearing, type Clip, type Drawing, type Loop, type Sequence } from "../clips/clip.js";
import { PlayerOf, type MainView, type Player } from "../player.js";
import { ThinClips } from "../thinClips.js";
import type { SpriteSettings } from "../types.js";
import { FindBearing, SeesAlongView } from "./bearing.js";
import type { Standing } from "./layers.js";
import { Steady } from "./steadiness.js";
import { PackedLook } from "./look.js";
import { MeasureSquare, type Square } from "./square.js";

const anchor = new Vec();
const axis = new Vec();
const heading = new Vec();
const scratch = new Vec();
const bearing: Bearing = { ahead: NaN, left: NaN };

/** What a sprite that has `follows` knows of its place among the layers. */
export interface Follower {
    /** The sprite at the bottom of the stack. Null if it follows a node with no sprite, or follows in a circle. */
    readonly leader: Sprite | null;
    /** Null if it has no leader. */
    readonly standing: Standing | null;
}

export function SpriteOf(node: Node): Sprite | undefined {
    const first = BillboardOf(node)?.features[0];
    return first instanceof Sprite ? first : undefined;
}

/** Chooses a node's drawing for each viewer. It is its billboard's first feature. */
export class Sprite extends Unproxied implements Feature, MainView, Bearing {
    static {
        RecognizeAcrossCopies(this, "Sprite");
    }

    readonly player: Player;
    readonly poser: NodePoser<SpriteSettings>;
    readonly look = new PackedLook();
    follower: Follower | null = null;
    /** The leader's clip that was last looked for in its own sheet, and the index of the one of that name. */
    private followedClip: Clip | null = null;
    private followedIndex = -1;
    /** The bearing that holds for the first camera that saw it. Other cameras and mirrors have theirs in `others`. */
    ahead = NaN;
    left = NaN;
    private firstViewer: Viewer | null = null;
    private others: WeakMap<Viewer, Bearing> | null = null;
    private readonly heading = new Vec();
    /** The UV square is measured when it is first needed, by when a new sheet has reshaped the card. */
    private measured: Square | null = null;
    /** Whether the node's parents mirror it. */
    private isUnderMirror = false;

    constructor(readonly billboard: Billboard<SpriteSettings>) {
        super();
        this.player = PlayerOf(billboard.owner);
        this.poser = billboard.poser;
        this.player.playhead.follow(billboard.runtime.clock);
        this.player.mainView = this;
    }

    /** The sprite whose clip name, time and side it shows: itself, unless it follows another. */
    get leader(): Sprite {
        return this.follower?.leader ?? this;
    }

    get clipSetting(): string | null {
        return this.leader.billboard.store.values.clip;
    }

    get followOrder(): number {
        return this.follower?.standing?.rank ?? 0;
    }

    /** In its own sheet's catalogue. -1 if that lacks the leader's clip. */
    get clipIndex(): number {
        const { leader, player } = this;
        if (leader === this) return player.clipIndex;
        const { clip } = leader.player;
        if (clip !== this.followedClip)
            this.followedIndex = clip && player.sheet ? player.sheet._content.catalogue.indexOf(clip.name) : -1;
        this.followedClip = clip;
        return this.followedIndex;
    }

    get clip(): Clip | null {
        const { player } = this;
        return this.leader === this ? player.clip : (player.sheet?._content.catalogue.all[this.clipIndex] ?? null);
    }

    get time(): number {
        const { leader } = this;
        const { time, length } = leader.player.playhead;
        // A follower's own file may loop the clip that its leader's file ends.
        return leader === this ? time : Math.min(time, length - END_SLACK);
    }

    get loop(): Loop {
        return this.leader.player.loop;
    }

    /** Whether the box is turned over in the UV square, so that the picture is not seen mirrored. */
    get isFlipped(): boolean {
        return this.square.runsLeft !== (this.poser.isPosed ? this.isUnderMirror : HasMirroredParents(this.poser.node));
    }

    private get square(): Square {
        const { node, store } = this.billboard;
        this.measured ??= MeasureSquare(SourceOf(node), store.values, this.player.sheet);
        return this.measured;
    }

    configure(): void {
        const { player } = this;
        const { store } = this.billboard;
        this.measured = null;
        this.followedClip = null;
        this.followedIndex = -1;
        this.look.pack(store.values);
        if (store.carried?.thinClips === undefined || player.thinClips || !player.sheet) return;
        player.thinClips = ThinClips.Read(store.carried.thinClips, player.sheet._content.catalogue, player.playhead.elapsed);
        if (!player.thinClips)
            store.warnOnce("thinClips", "the saved clips of its thin instances are damaged, and are not used.");
    }

    afterAuthored({ world, mirrored, pivot }: Authored): void {
        const { poses, base, values, node } = this.poser;
        const { runsLeft, flippedPivot } = this.square;
        // The feet stay on the node.
        if (flippedPivot && runsLeft !== mirrored)
            scratch
                .copy(pivot)
                .add(flippedPivot)
                .write(poses, base + PIVOT);
        const { x, y, z } = values.forward;
        this.heading.set(x, y, z);
        // The world matrix has the parents as they are shown.
        if (IsPosedOrBelowPosed(node.parent)) TurnAsAuthored(node, this.heading);
        else this.heading.turnBy(world);
        this.isUnderMirror = mirrored;
    }

    /** In the world, of any length. */
    readHeading(result: Vec): Vec {
        const { node, values } = this.poser;
        node.getWorldMatrix();
        return this.poser.isPosed ? result.copy(this.heading) : TurnAsAuthored(node, result.copyDirection(values.forward));
    }

    /**
     * The sprite must have a clip, and its world matrix be current.
     * @param standIn a node that shows its authored transform, and for which this sprite is drawn as a level of detail
     */
    sequenceFor(viewer: Viewer | null, standIn?: TransformNode): Sequence {
        const { leader } = this;
        const clip = this.clip as Clip;
        if (clip.views.length === 1 || !viewer) return clip.views[0].sequence;
        if (leader === this) return clip.nearest(this.bearingFor(viewer, clip, standIn));
        leader.poser.node.computeWorldMatrix();
        return clip.nearest(leader.bearingFor(viewer, clip));
    }

    drawingFor(viewer: Viewer | null, standIn?: TransformNode): Drawing {
        const sequence = this.sequenceFor(viewer, standIn);
        return sequence.drawingOf(sequence.stepAt(this.time, this.loop));
    }

    mainViewer(): Viewer | null {
        const { node, runtime } = this.poser;
        node.computeWorldMatrix();
        return runtime.viewers.read(runtime.viewers.mainCamera);
    }

    drawingForMainView(): Drawing {
        return this.drawingFor(this.mainViewer());
    }

    dispose(): void {
        this.player.playhead.follow(null);
        this.player.mainView = null;
    }

    private bearingFor(viewer: Viewer, clip: Clip, standIn?: TransformNode): Bearing {
        const { poser } = this;
        const { values } = poser;
        const seenBy = viewer.facedBy(poser.steps);
        if (poser.isPosed && !standIn) {
            heading.copy(this.heading);
            anchor.read(poser.poses, poser.base + ANCHOR);
            axis.read(poser.poses, poser.base + AXIS);
        } else {
            const node = standIn ?? poser.node;
            TurnAsAuthored(node, heading.copyDirection(values.forward));
            anchor.readRow(node.worldMatrixFromCache.m, 3);
            axis.copyDirection(values.axis);
        }
        FindBearing(heading, anchor, axis, seenBy, SeesAlongView(seenBy, values), bearing);
        if (seenBy.castsShadows || standIn) return bearing;
        this.firstViewer ??= seenBy;
        const held = seenBy === this.firstViewer ? this : this.heldFor(seenBy);
        Steady(held, bearing, anchor, clip, seenBy);
        return held;
    }

    private heldFor(viewer: Viewer): Bearing {
        this.others ??= new WeakMap();
        const held = this.others.get(viewer) ?? { ahead: NaN, left: NaN };
        this.others.set(viewer, held);
        return held;
    }
}

function HasMirroredParents(node: TransformNode): boolean {
    const { x, y, z } = node.scaling;
    return node.getWorldMatrix().determinant() * x * y * z < 0;
}
