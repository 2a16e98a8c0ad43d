import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Artwork } from "../text/painter.js";
import { Easel } from "./easel.js";
import { Shelves, type Room } from "./shelves.js";

/** The sizes that it grows through. The last is 29.4 MB, and only a view that is larger than 4K takes it further. */
const SIZES = [
    [1024, 256],
    [2048, 512],
    [4096, 1024],
    [4096, 1792],
    [4096, 4096],
    [8192, 4096],
];
const USUAL_MOST = 4096 * 1792;
const TEXELS_OF_4K = 3840 * 2160;

/** An artwork's place in the atlas. */
export class Picture {
    /** The number of batches that draw it. */
    holds = 0;
    /** The frame in which it was last asked for. */
    frame = -1;
    isEvicted = false;

    constructor(
        readonly key: string,
        readonly artwork: Artwork,
        readonly room: Room
    ) {}
}

/** One texture with the pictures of the labels that are shown. The room of labels that are no longer shown is used again. */
export class Atlas {
    texture: RawTexture | null = null;
    /** The texels that the largest view has. */
    viewTexels = 0;
    private readonly pictures = new Map<string, Picture>();
    private readonly shelves = new Shelves();
    private step = -1;
    private evictedFrame = -1;
    private hasWarned = false;
    private readonly easel: Easel;
    /** The pictures that have room, and are still to be painted. */
    private unpainted: Picture[] = [];

    constructor(private readonly scene: Scene) {
        this.easel = new Easel(scene.getEngine());
    }

    find(key: string): Picture | undefined {
        return this.pictures.get(key);
    }

    /** Keeps a picture through this frame. */
    touch(picture: Picture): Picture {
        picture.frame = this.scene.getFrameId();
        return picture;
    }

    /** @returns null if there is no room */
    add(key: string, artwork: Artwork): Picture | null {
        const room = this.makeRoom(artwork);
        if (!room) {
            if (!this.hasWarned) Logger.Warn("Text label: more text shows at once than its texture holds, so some is left out.");
            this.hasWarned = true;
            return null;
        }
        const picture = this.touch(new Picture(key, artwork, room));
        this.pictures.set(key, picture);
        this.unpainted.push(picture);
        return picture;
    }

    /** Paints the pictures that have been added since the last call, all together. */
    flush(): void {
        if (this.unpainted.length === 0) return;
        const pictures = this.unpainted.filter(({ isEvicted }) => !isEvicted);
        this.unpainted = [];
        const engine = this.scene.getEngine() as ThinEngine;
        const texture = this.texture?.getInternalTexture() as InternalTexture;
        this.easel.paint(pictures, (texels, x, y, width, height) =>
            engine.updateTextureData(texture, texels, x, y, width, height)
        );
    }

    /** For when fonts have changed, which a canvas may not take up. */
    dropPen(): void {
        this.easel.dropPen();
    }

    /** Makes the texture again, as after a lost context, with the pictures that are in use. */
    rebuild(): void {
        const { scene, shelves } = this;
        if (shelves.width === 0) return;
        this.evictUnused();
        this.texture?.dispose();
        const engine = scene.getEngine();
        // Given the engine, it is in none of the scene's lists.
        this.texture = RawTexture.CreateRGBATexture(
            null,
            shelves.width,
            shelves.height,
            engine,
            false,
            false,
            Constants.TEXTURE_BILINEAR_SAMPLINGMODE
        );
        // Mesa's anisotropic filter blurs even a texel for a pixel.
        this.texture.anisotropicFilteringLevel = 1;
        this.unpainted = [...this.pictures.values()];
    }

    dispose(): void {
        this.texture?.dispose();
    }

    private makeRoom({ width, height }: Artwork): Room | null {
        const { shelves } = this;
        let room = shelves.take(width, height);
        const frame = this.scene.getFrameId();
        if (!room && this.evictedFrame !== frame) {
            this.evictedFrame = frame;
            this.evictUnused();
            room = shelves.take(width, height);
        }
        const before = this.step;
        while (!room && this.grow()) room = shelves.take(width, height);
        if (this.step !== before) this.rebuild();
        return room;
    }

    private grow(): boolean {
        const { shelves } = this;
        const [width, height] = SIZES.at(this.step + 1) ?? [Infinity, Infinity];
        const most = USUAL_MOST * Math.max(this.viewTexels / TEXELS_OF_4K, 1);
        if (shelves.width * shelves.height >= most || width > this.scene.getEngine().getCaps().maxTextureSize) return false;
        this.step++;
        shelves.grow(width, height);
        return true;
    }

    private evictUnused(): void {
        const frame = this.scene.getFrameId();
        for (const picture of this.pictures.values()) {
            if (picture.holds > 0 || picture.frame === frame) continue;
            picture.isEvicted = true;
            this.pictures.delete(picture.key);
            this.shelves.giveBack(picture.room);
        }
    }
}
