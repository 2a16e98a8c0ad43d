import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContextWatch } from "../../../babylon/contextWatch.js";
import { SetSceneOfTexture } from "../../../babylon/materials.js";
import { LimitMipLevels } from "../../../babylon/mipLevels.js";
import { RecognizeAcrossCopies } from "../../../babylon/state.js";
import { BillboardOf } from "../../../facing/runtime/billboard.js";
import type { Still, StillSource } from "../../../rendering/stills.js";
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

/** The live textures of one sheet, clones included. A texture goes on naming its family once it is disposed of. */
export type TextureFamily = Set<SheetTexture>;

export function HoldsTextureOf(material: Material, family: TextureFamily): boolean {
    return material.getActiveTextures().some((texture) => texture instanceof SheetTexture && texture.family === family);
}

/**
 * An atlas on the GPU. Its texels are never saved: they are made again from the sheet's files. Once it is disposed of, it keeps nothing
 * of the sheet, and stands in a material's slot until a sprite puts a live one there.
 */
export class SheetTexture extends Texture implements StillSource {
    static {
        RecognizeAcrossCopies(this, "SheetTexture");
    }

    private readonly contextWatch: ContextWatch;

    /** Null once it is disposed of. */
    content: SheetContent | null;

    static Create(content: SheetContent, role: Role, atlas: Bitmap, family: TextureFamily, scene: Scene): SheetTexture {
        const holder = Upload(atlas, scene, content.mipLevels > 1);
        const shared = holder.getInternalTexture() as InternalTexture;
        const texture = new SheetTexture(content, role, family, shared, scene);
        LimitMipLevels(shared, content.mipLevels);
        holder.dispose();
        return texture;
    }

    private constructor(
        content: SheetContent,
        readonly role: Role,
        readonly family: TextureFamily,
        shared: InternalTexture,
        private home: Scene
    ) {
        super(null, home, { internalTexture: shared, invertY: false, samplingMode: shared.samplingMode });
        shared.incrementReferences();
        family.add(this);
        this.content = content;
        this.name = `${content.request.sources[0].name} ${role}`;
        this.hasAlpha = role === "texture";
        this.gammaSpace = role !== "normalTexture";
        this.wrapU = Texture.CLAMP_ADDRESSMODE;
        this.wrapV = Texture.CLAMP_ADDRESSMODE;
        // It would reach further than the gaps between frames.
        this.anisotropicFilteringLevel = 1;
        const { mipLevels } = content;
        this.contextWatch = new ContextWatch(home.getEngine(), () => LimitMipLevels(shared, mipLevels));
        this.contextWatch.start();
    }

    /** A cloned material clones its textures. */
    override clone(): SheetTexture {
        const { content, role, family, hasAlpha, level, getAlphaFromRGB } = this;
        const shared = this.getInternalTexture();
        if (!content || !shared) return this;
        return Object.assign(new SheetTexture(content, role, family, shared, this.home), { hasAlpha, level, getAlphaFromRGB });
    }

    override isReadyOrNotBlocking(): boolean {
        return true;
    }

    /** Has another scene of the engine list it, so that it outlasts its own. */
    moveTo(scene: Scene): void {
        this.home.removeTexture(this);
        this.home = scene;
        SetSceneOfTexture(this, scene);
        scene.addTexture(this);
    }

    /** One clear pixel, which the sprite replaces once its sheet has loaded. */
    override serialize(): object {
        const saved = super.serialize() as object;
        const standIn = { name: `sprite sheet ${this.role}`, base64String: CLEAR_PIXEL, metadata: { [STAND_IN]: this.role } };
        return { ...saved, ...standIn, noMipmap: true, internalTextureUniqueId: undefined };
    }

    override dispose(): void {
        this.contextWatch.stop();
        this.family.delete(this);
        this.content = null;
        super.dispose();
    }

    /** @internal */
    _stillFor(node: Node | null): Still {
        const { content } = this;
        if (!content) return { key: "", create: () => this.createClearStill("") };
        const shown = node && (BillboardOf(node)?.owner as Showing | undefined)?._shownIn?.(content);
        const { drawing, isFlipped } = shown ?? {
            drawing: content.catalogue.all[0].views[0].sequence.drawings[0],
            isFlipped: false,
        };
        return { key: `${drawing} ${isFlipped}`, create: () => this.createStill(content, drawing, isFlipped) };
    }

    private createClearStill(key: string): Texture {
        return Texture.CreateFromBase64String(CLEAR_PIXEL, `still ${this.uniqueId} ${key}`, this.home, true, false);
    }

    private createStill(content: SheetContent, drawing: Drawing, isFlipped: boolean): BaseTexture {
        const { home: scene, role } = this;
        const still = content.hasPixels
            ? Upload(PictureOf(content, content.atlases[role] as Bitmap, drawing, isFlipped), scene, false)
            : this.createClearStill(String(drawing));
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
