import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { EncodeArrayBufferToBase64 } from "@babylonjs/core/Misc/stringTools.js";
import { Unproxied } from "../../../babylon/state.js";
import type { BakeSettings } from "../bakeSettings.js";
import { GridOf, SizeOfImage } from "./grid.js";
import { IMAGES, UprightMatrix, type AtlasHeader, type Images } from "./header.js";

/**
 * What an atlas keeps in memory: its file, which is a small share of its texels.
 * @internal
 */
export interface AtlasContent {
    readonly header: AtlasHeader;
    readonly file: Uint8Array<ArrayBuffer>;
    /** Unpacks the texels, unless they are still at hand. */
    readImages(): Promise<Images>;
}

/** An atlas in a saved scene. Only one entry of the scene has its `data`. */
export interface SavedAtlas {
    id: string;
    data?: string;
    /** The model's X has been negated since the bake, as exporting a left-handed scene to glTF does. */
    mirrored?: boolean;
}

/** A texel's bytes, with its share of the mip levels. */
const TEXEL_BYTES = (4 * 4) / 3;

/** Many views of one model, from `BakeImpostorAsync` or `LoadImpostorAsync`. Any number of behaviours and scenes may share one. */
export class ImpostorAtlas extends Unproxied {
    private saved: SavedAtlas | undefined;

    /** @internal */
    constructor(
        /** @internal */
        readonly _content: AtlasContent,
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

    /** The centre of the sphere round the model, in the model's space. */
    get center(): Vector3 {
        const { center, up } = this._content.header;
        const inModel = Vector3.TransformCoordinates(Vector3.FromArray(center), UprightMatrix(up).transpose());
        return this._isMirrored ? inModel.multiplyByFloats(-1, 1, 1) : inModel;
    }

    /** The radius of the sphere round the model, in the model's units. */
    get radius(): number {
        return this._content.header.radius;
    }

    /** What the bake had to approximate, as sentences for people. */
    get notes(): readonly string[] {
        return this._content.header.notes;
    }

    /** The bytes that its textures take on the GPU, mip levels included. */
    get textureBytes(): number {
        const { header } = this._content;
        const sizes = IMAGES.filter((name) => !header.constants[name]).map((name) => SizeOfImage(GridOf(header), name));
        return Math.round(sizes.reduce((sum, { width, height }) => sum + width * height * TEXEL_BYTES, 0));
    }

    /** The file that `LoadImpostorAsync` reads. */
    toBlobAsync(): Promise<Blob> {
        return Promise.resolve(new Blob([this._content.file], { type: "application/octet-stream" }));
    }

    /** @internal */
    _mirrored(): ImpostorAtlas {
        return new ImpostorAtlas(this._content, !this._isMirrored);
    }

    /** @internal */
    toJSON(): SavedAtlas {
        const { file } = this._content;
        // A gzip file ends with the checksum and the length of what it holds.
        const id = [...file.subarray(-8)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
        this.saved ??= { id, data: EncodeArrayBufferToBase64(file), ...(this._isMirrored && { mirrored: true }) };
        return { ...this.saved };
    }
}
