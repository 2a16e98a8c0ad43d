import { EncodeArrayBufferToBase64 } from "@babylonjs/core/Misc/stringTools.js";
import { Unproxied } from "../../babylon/state.js";
import type { BakeSettings } from "../bakeSettings.js";
import { GridOf } from "./grid.js";

export const IMAGES = ["albedo", "normal", "surface", "emission"] as const;
export type ImageName = (typeof IMAGES)[number];

/** All of an atlas but its texels. See docs/impostors.md. */
export interface AtlasHeader extends BakeSettings {
    /** Which of Babylon's materials lights it. */
    shading: "standard" | "pbr";
    /** The model's box and sphere, which share a centre. */
    center: number[];
    halfSize: number[];
    radius: number;
    /** The radius of the upright cylinder round the model, about the same centre. */
    levelRadius: number;
    /** 0 for a solid, rising to 1 for foliage. */
    porosity: number;
    /** The RGBA bytes of each image that is the same everywhere, and so has no texels. */
    constants: Partial<Record<ImageName, number[]>>;
    notes: string[];
}

export interface AtlasContent {
    header: AtlasHeader;
    /** RGBA, with rows from the bottom up. */
    images: Partial<Record<ImageName, Uint8Array>>;
}

/** An atlas in a saved scene. Only one entry of the scene has its `data`. */
export interface SavedAtlas {
    id: string;
    data?: string;
    /** The model's X has been negated since the bake, as exporting a left-handed scene to glTF does. */
    mirrored?: boolean;
}

/** Many views of one model, from `BakeImpostorAsync` or `LoadImpostorAsync`. Any number of behaviours and scenes may share one. */
export class ImpostorAtlas extends Unproxied {
    private saved: SavedAtlas | undefined;

    /** @internal */
    constructor(
        /** @internal */
        readonly _content: AtlasContent,
        private readonly file: Uint8Array<ArrayBuffer>,
        /** @internal */
        readonly _isMirrored = false
    ) {
        super();
    }

    get layout(): BakeSettings["layout"] {
        return this._content.header.layout;
    }

    get views(): number {
        return this._content.header.views;
    }

    get size(): number {
        return this._content.header.size;
    }

    /** What the bake had to approximate, as sentences for people. */
    get notes(): readonly string[] {
        return this._content.header.notes;
    }

    /** The bytes that its textures take on the GPU, mip levels included. */
    get textureBytes(): number {
        const { width, height } = GridOf(this._content.header);
        return Math.round((Object.keys(this._content.images).length * width * height * 4 * 4) / 3);
    }

    /** The file that `LoadImpostorAsync` reads. */
    toBlobAsync(): Promise<Blob> {
        return Promise.resolve(new Blob([this.file], { type: "application/octet-stream" }));
    }

    /** @internal */
    _mirrored(): ImpostorAtlas {
        return new ImpostorAtlas(this._content, this.file, !this._isMirrored);
    }

    /** @internal */
    toJSON(): SavedAtlas {
        const { file } = this;
        // A gzip file ends with the checksum and the length of what it holds.
        const id = [...file.subarray(-8)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
        this.saved ??= { id, data: EncodeArrayBufferToBase64(file), ...(this._isMirrored && { mirrored: true }) };
        return { ...this.saved };
    }
}
