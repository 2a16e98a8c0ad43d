import type { Scene } from "@babylonjs/core/scene.js";
import { Append } from "../../../babylon/state.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { LoadedAtlas } from "./look.js";
import { DescribeLightingSource, Quads, type LightingSource } from "./quads.js";

/** The frames for which quads that nothing draws with are kept, unless they are the last of their owner. */
const FRAMES_KEPT = 600;

/** The atlases that a scene draws, and the quads that draw them. */
export class QuadPool {
    private readonly looks = new Map<ImpostorAtlas, LoadedAtlas>();
    /** By the set of thin instances that they are for. Those for nodes are under their atlas. */
    private readonly quads = new Map<object, Quads[]>();

    constructor(private readonly scene: Scene) {}

    hold(atlas: ImpostorAtlas): LoadedAtlas {
        const look = this.looks.get(atlas) ?? new LoadedAtlas(atlas, this.scene);
        this.looks.set(atlas, look);
        look.holds++;
        return look;
    }

    /** @param owner a set of thin instances that is going, with its quads */
    release(look: LoadedAtlas, owner: object): void {
        look.holds--;
        this.drop(owner, () => true);
        if (look.holds > 0) return;
        this.drop(look, () => true);
        this.looks.delete(look.atlas);
        look.textures.release();
    }

    /**
     * Quads that are lit as the lighting source is. When that lighting changes, the source keeps its old quads, whose last shader can
     * draw while the next compiles.
     * @param taken those that the pass has given to other copies
     */
    quadsFor(
        look: LoadedAtlas,
        owner: object | null,
        lightingSource: LightingSource,
        description: string,
        taken: ReadonlySet<Quads>
    ): Quads {
        const all = this.quads.get(owner ?? look) ?? [];
        const free = all.filter((each) => !taken.has(each));
        const isOutdated = ({ lightingSource: last }: Quads) =>
            last.node === lightingSource.node || last.node.isDisposed() || DescribeLightingSource(last, look) === description;
        const quads =
            free.find((each) => each.description === description) ??
            free.find(isOutdated) ??
            new Quads(this.scene, look, owner, lightingSource);
        if (!all.includes(quads)) Append(this.quads, owner ?? look, quads);
        quads.lastFrame = this.scene.getFrameId();
        quads.follow(lightingSource, description);
        return quads;
    }

    dropUnused(): void {
        const oldest = this.scene.getFrameId() - FRAMES_KEPT;
        for (const [owner, all] of this.quads) {
            if (all.length > 1) this.drop(owner, (quads) => quads !== all[0] && quads.lastFrame < oldest);
        }
    }

    /** Babylon rebuilds only the meshes that it lists, so after a lost context these are made anew. */
    dropAll(): void {
        for (const owner of this.quads.keys()) this.drop(owner, () => true);
    }

    private drop(owner: object, isDropped: (quads: Quads) => boolean): void {
        const kept = [];
        for (const quads of this.quads.get(owner) ?? []) {
            if (isDropped(quads)) quads.dispose();
            else kept.push(quads);
        }
        if (kept.length > 0) this.quads.set(owner, kept);
        else this.quads.delete(owner);
    }
}
