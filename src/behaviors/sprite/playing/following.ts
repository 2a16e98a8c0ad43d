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
import { Layer, Layers, type Standing } from "./layers.js";
import { SpriteOf, type Follower, type Sprite } from "./sprite.js";

/** Each layer is this many pixels' width nearer than the last, which outweighs how a slanted card's corners are rounded. */
const PIXELS_APART = 0.5;
/** And at least this share of the depth buffer's range: four steps of 24 bits. */
const DEPTH_APART = 2 ** -22;
/** Among blended meshes, each layer is this share nearer than the last. */
const SORTED_APART = 1e-9;
const FEW_LAYERS = 64;

const sourceHolds = new HoldCounts<Mesh>("followerSourceHolds");

/** A blended follower is drawn straight after the bottom of its pile, whose box has another centre. */
const SortOverrides = DefineSortDistance("followerSort", (subMesh, usual) => {
    const source = subMesh.getRenderingMesh();
    const StandingOf = (node: Node) => SpriteOf(node)?.follower?.standing;
    const standing = StandingOf(source) ?? StandingOf(source.instances.find(StandingOf) ?? source);
    const bottomPart = standing && SourceOf(standing.pile.bottom)?.subMeshes?.[0];
    const camera = source.getScene().activeCamera;
    if (!bottomPart || !camera) return usual;
    const distance = Vector3.Distance(bottomPart.getBoundingInfo().boundingSphere.centerWorld, camera.globalPosition);
    return distance * (1 - SORTED_APART * standing.height);
});

/** `follows`: finds a sprite's leader, and brings the sprite in front of that leader and of the earlier followers. */
export class Following extends Unproxied implements Feature, Follower, Relocator {
    private layer: Layer;
    /** The height that its pose has. */
    private height = 0;
    private readonly sprite: Sprite;
    private readonly layers: Layers;
    private readonly source: Mesh | null;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        super();
        this.sprite = SpriteOf(billboard.node) as Sprite;
        this.layers = Layers.Of(billboard.runtime.scene);
        this.source = SourceOf(billboard.node);
        this.layer = this.join();
        this.hold(true);
    }

    get leader(): Sprite | null {
        const bottom = this.layers.bottomOf(this.layer);
        if (bottom) return SpriteOf(bottom) ?? null;
        this.billboard.store.warnOnce("circle", "the sprites that it follows lead in a circle, so it plays its own clip.");
        return null;
    }

    get standing(): Standing | null {
        return this.leader && this.layers.standingOf(this.layer);
    }

    configure(): void {
        if (this.billboard.poser.values.follows === this.layer.follows) return;
        this.layers.remove(this.layer);
        this.layer = this.join();
    }

    updateBeforeDrawing(): void {
        const { store, runtime } = this.billboard;
        // If many have moved, the first of them has the stack arranged for all.
        this.layers.checkSpot(this.layer);
        if ((this.standing?.height ?? 0) !== this.height) this.billboard.poser.forgetAnswer(true);
        if (!this.leader || !runtime.clock.running) return;
        this.sprite.player.keptOrder = null;
        const wanted = this.leader.player.clip;
        if (wanted && !this.sprite.clip && this.sprite.player.sheet)
            store.warnOnce("follows", `its sheet has no clip "${wanted.name}", so it is not drawn while its leader plays that.`);
    }

    relocate(anchor: Vec, viewer: Viewer): void {
        if (viewer.castsShadows || viewer.omnidirectional) return;
        const { pixelHeight, near } = viewer.camera;
        const depth = Slide(anchor, 0, viewer);
        const gap = viewer.parallel
            ? PIXELS_APART * pixelHeight
            : depth * Math.max(PIXELS_APART * pixelHeight, (DEPTH_APART * depth) / near);
        // A loader or an app may ask for each node's matrix as it joins. In a crowd, the heights wait for the next pass.
        if (this.layers.count <= FEW_LAYERS || this.billboard.runtime.viewers.isInPass) this.height = this.standing?.height ?? 0;
        if (depth > 0 || viewer.parallel) Slide(anchor, this.height * gap, viewer);
    }

    dispose(): void {
        this.layers.remove(this.layer);
        this.sprite.player.ticket = null;
        this.hold(false);
    }

    private join(): Layer {
        const { player } = this.sprite;
        const { node, poser } = this.billboard;
        player.ticket = player.keptOrder ?? this.layers.nextTicket++;
        const layer = new Layer(node, poser.values.follows as Node, player.ticket);
        this.layers.add(layer);
        return layer;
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
