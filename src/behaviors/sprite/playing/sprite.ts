import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { SourceOf } from "../../../babylon/nodes.js";
import { RecognizeAcrossCopies, Unproxied } from "../../../babylon/state.js";
import { ANCHOR, AXIS, PIVOT } from "../../../facing/poseFields.js";
import type { Authored } from "../../../facing/prepare.js";
import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import { BillboardOf, type Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import type { NodePoser } from "../../../facing/runtime/nodePoser.js";
import type { Bearing, Drawing, Sequence } from "../clips/clip.js";
import { PlayerOf, type MainView, type Player } from "../player.js";
import { ThinClips } from "../thinClips.js";
import type { SpriteSettings } from "../types.js";
import { FindBearing, STEADY_COSINE } from "./bearing.js";
import { MeasureSquare, type Square } from "./square.js";

const anchor = new Vec();
const axis = new Vec();
const scratch = new Vec();
const bearing: Bearing = { ahead: NaN, left: NaN };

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
        if (store.carried?.thinClips === undefined || player.thinClips || !player.sheet) return;
        player.thinClips = ThinClips.Read(store.carried.thinClips, player.sheet._content.catalogue, player.playhead.elapsed);
        if (!player.thinClips)
            store.warnOnce("thinClips", "the saved clips of its thin instances are damaged, and are not used.");
    }

    afterAuthored({ world, mirrored, pivot }: Authored): void {
        const { poses, base, values } = this.poser;
        const { runsLeft, flippedPivot } = this.square;
        // The feet stay on the node.
        if (flippedPivot && runsLeft !== mirrored)
            scratch
                .copy(pivot)
                .add(flippedPivot)
                .write(poses, base + PIVOT);
        const { x, y, z } = values.forward;
        this.heading.set(x, y, z).turnBy(world);
        this.isUnderMirror = mirrored;
    }

    /** In the world, of any length. */
    readHeading(result: Vec): Vec {
        const { node, values } = this.poser;
        const world = node.getWorldMatrix();
        return this.poser.isPosed ? result.copy(this.heading) : result.copyDirection(values.forward).turnBy(world.m);
    }

    /**
     * The sprite must have a clip, and its world matrix be current.
     * @param standIn a node that shows its authored transform, and for which this sprite is drawn as a level of detail
     */
    sequenceFor(viewer: Viewer | null, standIn?: TransformNode): Sequence {
        const { poser } = this;
        const clip = this.player.clip as NonNullable<Player["clip"]>;
        if (clip.views.length === 1 || !viewer) return clip.views[0].sequence;
        const seenBy = viewer.facedBy(poser.steps);
        if (poser.isPosed && !standIn) {
            anchor.read(poser.poses, poser.base + ANCHOR);
            FindBearing(this.heading, anchor, axis.read(poser.poses, poser.base + AXIS), seenBy, bearing);
        } else {
            const world = (standIn ?? poser.node).worldMatrixFromCache.m;
            scratch.copyDirection(poser.values.forward).turnBy(world);
            FindBearing(scratch, anchor.readRow(world, 3), axis.copyDirection(poser.values.axis), seenBy, bearing);
        }
        return clip.nearest(seenBy.castsShadows || standIn ? bearing : this.steadyFor(seenBy));
    }

    drawingFor(viewer: Viewer | null, standIn?: TransformNode): Drawing {
        const { playhead, loop } = this.player;
        const sequence = this.sequenceFor(viewer, standIn);
        return sequence.drawingOf(sequence.stepAt(playhead.time, loop));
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

    private steadyFor(viewer: Viewer): Bearing {
        this.firstViewer ??= viewer;
        const held = viewer === this.firstViewer ? this : this.heldFor(viewer);
        if (held.ahead * bearing.ahead + held.left * bearing.left > STEADY_COSINE) return held;
        held.ahead = bearing.ahead;
        held.left = bearing.left;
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
