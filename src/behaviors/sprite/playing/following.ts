import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { SourceOf } from "../../../babylon/nodes.js";
import { DefineSortDistance } from "../../../babylon/overrides/sorting.js";
import { SetOverrides } from "../../../babylon/overrideSet.js";
import { Unproxied } from "../../../babylon/state.js";
import { Slide } from "../../../facing/place.js";
import type { Relocator } from "../../../facing/poser.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import type { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import { HoldCounts } from "../../../rendering/holdCounts.js";
import type { SpriteSettings } from "../types.js";
import { Layers, type Layer } from "./layers.js";
import { SpriteOf, type Follower, type Sprite } from "./sprite.js";

/** Each layer is this many pixels' width nearer than the last, which outweighs how a slanted card's corners are rounded. */
const PIXELS_APART = 0.5;
/** And at least this share of the depth buffer's range: four steps of 24 bits. */
const DEPTH_APART = 2 ** -22;
/** Among blended meshes, each layer is this share nearer than the last. */
const SORTED_APART = 1e-9;

const sourceHolds = new HoldCounts<Mesh>("followerSourceHolds");

/** A blended follower is drawn straight after its leader, whose box has another centre. */
const SortOverrides = DefineSortDistance("followerSort", (subMesh, usual) => {
    const source = subMesh.getRenderingMesh();
    const IsFollowing = (node: Node) => (SpriteOf(node)?.follower?.rank ?? 0) > 0;
    const sprite = SpriteOf(IsFollowing(source) ? source : (source.instances.find(IsFollowing) ?? source));
    const leaderPart = sprite?.follower?.leader && SourceOf(sprite.leader.poser.node)?.subMeshes?.[0];
    const camera = source.getScene().activeCamera;
    if (!leaderPart || !camera) return usual;
    const distance = Vector3.Distance(leaderPart.getBoundingInfo().boundingSphere.centerWorld, camera.globalPosition);
    return distance * (1 - SORTED_APART * (sprite.follower?.rank ?? 0));
});

/** `follows`: finds a sprite's leader, and brings the sprite in front of that leader and of the earlier followers. */
export class Following extends Unproxied implements Feature, Follower, Layer<Sprite>, Relocator {
    readonly node: Node;
    follows: Node;
    ticket = 0;
    version = -1;
    private placedLeader: Sprite | null = null;
    private placedRank = 0;
    private readonly sprite: Sprite;
    private readonly layers: Layers<Sprite>;
    private readonly source: Mesh | null;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        super();
        this.node = billboard.node;
        this.sprite = SpriteOf(this.node) as Sprite;
        this.layers = Layers.Of(billboard.runtime.scene);
        this.source = SourceOf(this.node);
        this.follows = billboard.poser.values.follows as Node;
        this.join();
        this.hold(true);
    }

    get leader(): Sprite | null {
        this.layers.update(this, SpriteOf);
        return this.placedLeader;
    }

    get rank(): number {
        this.layers.update(this, SpriteOf);
        return this.placedRank;
    }

    configure(): void {
        const follows = this.billboard.poser.values.follows as Node;
        if (follows === this.follows) return;
        this.layers.remove(this);
        this.follows = follows;
        this.join();
    }

    updateBeforeDrawing(): void {
        const { store, runtime } = this.billboard;
        if (!this.leader || !runtime.clock.running) return;
        this.sprite.player.keptOrder = null;
        const wanted = this.leader.player.clip;
        if (wanted && !this.sprite.clip && this.sprite.player.sheet)
            store.warnOnce("follows", `its sheet has no clip "${wanted.name}", so it is not drawn while its leader plays that.`);
    }

    place(leader: Sprite | null, rank: number, isInCircle: boolean): void {
        const { store, poser } = this.billboard;
        if (isInCircle) store.warnOnce("circle", "the sprites that it follows lead in a circle, so it plays its own clip.");
        if (rank !== this.placedRank) poser.forgetAnswer(true);
        this.placedLeader = leader;
        this.placedRank = rank;
    }

    relocate(anchor: Vec, viewer: Viewer): void {
        if (viewer.castsShadows || viewer.omnidirectional) return;
        const { pixelHeight, near } = viewer.camera;
        const depth = Slide(anchor, 0, viewer);
        const gap = viewer.parallel
            ? PIXELS_APART * pixelHeight
            : depth * Math.max(PIXELS_APART * pixelHeight, (DEPTH_APART * depth) / near);
        // A loader asks for each node's matrix as it joins, and each would have the whole stack worked out again.
        const { scene, clock } = this.billboard.runtime;
        const rank = scene.isLoading && !clock.running ? this.placedRank : this.rank;
        if (depth > 0 || viewer.parallel) Slide(anchor, rank * gap, viewer);
    }

    dispose(): void {
        this.layers.remove(this);
        this.sprite.player.ticket = null;
        this.hold(false);
    }

    private join(): void {
        this.ticket = this.sprite.player.keptOrder ?? this.layers.nextTicket++;
        this.sprite.player.ticket = this.ticket;
        this.layers.add(this);
    }

    private hold(on: boolean): void {
        const { sprite, source } = this;
        const { poser } = this.billboard;
        sprite.follower = on ? this : null;
        poser.relocator = on ? this : null;
        poser.configure(poser.values);
        if (source && sourceHolds.change(source, on))
            for (const part of source.subMeshes ?? []) SetOverrides(part, SortOverrides, on);
    }
}
