import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { LimitMipLevels } from "../../../babylon/mipLevels.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { RecognizeAcrossCopies } from "../../../babylon/state.js";
import type { Still, StillSource } from "../../../rendering/stills.js";
import { BehaviorOf } from "../../../core/saving/savedBehavior.js";
import type { Drawing } from "../clips/clip.js";
import type { Role, SheetContent } from "./content.js";
import type { Bitmap } from "./images.js";

/** The key of a saved texture's metadata that says which of a sheet's it stands in for. */
export const STAND_IN = "billboardKitSheet";
const CLEAR_PIXEL =
    "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII=";

/** A sprite, as its sheet's textures see it. */
interface Showing {
    _shownIn?(content: SheetContent): { drawing: Drawing; isFlipped: boolean } | null;
}

/** An atlas on the GPU. Its texels are never saved: they are made again from the sheet's files. */
export class SheetTexture extends Texture implements StillSource {
    static {
        RecognizeAcrossCopies(this, "SheetTexture");
    }

    private readonly subscriptions = new Subscriptions();

    static Create(content: SheetContent, role: Role, atlas: Bitmap, scene: Scene): SheetTexture {
        const holder = Upload(atlas, scene, content.mipLevels > 1);
        const texture = new SheetTexture(content, role, holder.getInternalTexture() as InternalTexture, scene);
        LimitMipLevels(texture.shared, content.mipLevels);
        holder.dispose();
        return texture;
    }

    private constructor(
        readonly content: SheetContent,
        readonly role: Role,
        private readonly shared: InternalTexture,
        private readonly scene: Scene
    ) {
        super(null, scene, { internalTexture: shared, invertY: false, samplingMode: shared.samplingMode });
        shared.incrementReferences();
        this.name = `${content.request.sources[0].name} ${role}`;
        this.hasAlpha = role === "texture";
        this.gammaSpace = role !== "normalTexture";
        this.wrapU = Texture.CLAMP_ADDRESSMODE;
        this.wrapV = Texture.CLAMP_ADDRESSMODE;
        // It would reach further than the gaps between frames.
        this.anisotropicFilteringLevel = 1;
        this.subscriptions.add(scene.getEngine().onContextRestoredObservable, () => LimitMipLevels(shared, content.mipLevels));
    }

    /** A cloned material clones its textures. */
    override clone(): SheetTexture {
        const { hasAlpha, level, getAlphaFromRGB } = this;
        return Object.assign(new SheetTexture(this.content, this.role, this.shared, this.scene), {
            hasAlpha,
            level,
            getAlphaFromRGB,
        });
    }

    /** One clear pixel, which the sprite replaces once its sheet has loaded. */
    override serialize(): object {
        const saved = super.serialize() as object;
        const standIn = { name: `sprite sheet ${this.role}`, base64String: CLEAR_PIXEL, metadata: { [STAND_IN]: this.role } };
        return { ...saved, ...standIn, noMipmap: true, internalTextureUniqueId: undefined };
    }

    override dispose(): void {
        this.subscriptions.clear();
        super.dispose();
    }

    /** @internal */
    _stillFor(node: Node | null): Still {
        const { content } = this;
        const shown = node && (BehaviorOf(node) as Showing | undefined)?._shownIn?.(content);
        const { drawing, isFlipped } = shown ?? {
            drawing: content.catalogue.all[0].views[0].sequence.drawings[0],
            isFlipped: false,
        };
        return { key: `${drawing} ${isFlipped}`, create: () => this.createStill(drawing, isFlipped) };
    }

    private createStill(drawing: Drawing, isFlipped: boolean): BaseTexture {
        const { content, scene, role } = this;
        const still = content.hasPixels
            ? Upload(PictureOf(content, content.atlases[role] as Bitmap, drawing, isFlipped), scene, false)
            : Texture.CreateFromBase64String(CLEAR_PIXEL, `still ${this.uniqueId} ${drawing}`, scene, true, false);
        if (content.request.pixelArt) still.updateSamplingMode(Constants.TEXTURE_NEAREST_SAMPLINGMODE);
        return Object.assign(still, { name: content.catalogue.stills[drawing >> 1].name.replace(/[^\w -]/g, "_") });
    }
}

function Upload({ pixels, width, height }: Bitmap, scene: Scene, hasMipLevels: boolean): RawTexture {
    // WebGL1 can neither end a texture's mip levels early, nor have any unless its sides are powers of two.
    const makesLevels = hasMipLevels && !scene.getEngine().needPOTTextures;
    const texture = RawTexture.CreateRGBATexture(new Uint8Array(pixels.buffer), width, height, scene, makesLevels, false);
    // NullEngine never says so, and the scene would wait for it.
    (texture.getInternalTexture() as InternalTexture).isReady = true;
    return texture;
}

/** One drawing, in the whole box. */
function PictureOf({ layout }: SheetContent, atlas: Bitmap, drawing: Drawing, isFlipped: boolean): Bitmap {
    const { width, height } = SizeOfPicture(layout.box);
    const pixels = new Uint32Array(width * height);
    for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
            const u = (x + 0.5) / width;
            const texel = layout.texelAt(drawing, isFlipped ? 1 - u : u, (y + 0.5) / height);
            if (texel) pixels[y * width + x] = atlas.pixels[texel.y * atlas.width + texel.x];
        }
    }
    return { width, height, pixels };
}

const LONGEST_PICTURE_SIDE = 4096;

export function SizeOfPicture(box: { width: number; height: number }): { width: number; height: number } {
    const sideOf = (pixels: number) => Math.min(Math.ceil(pixels), LONGEST_PICTURE_SIDE);
    return { width: sideOf(box.width), height: sideOf(box.height) };
}
