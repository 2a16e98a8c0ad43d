import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { FacingSettings } from "../settings/facingTypes.js";
import type { SpriteSheet } from "./sheet/sheet.js";

/** The settings that a sprite has beyond a billboard's. */
export interface PlaybackSettings {
    /** From `LoadSpriteSheetAsync`. Default `null`. */
    sheet: SpriteSheet | null;
    /** The name of a clip, or of one frame. Another name starts at time 0. Default `null`: the first. */
    clip: string | null;
    /** Seconds into the clip. It advances with the scene's clock. Default `0`. */
    time: number;
    /** `0` pauses, and a negative one plays backward. Default `1`. */
    speed: number;
    /** For ever, or once. A clip that ends holds its last frame. Default `null`: as often as the file says, else for ever. */
    loop: boolean | null;
    /** The direction, in the node's authored space, in which the character looks. Default `(0, 0, 1)`, where `lookAt` points. */
    forward: Vector3;
}

/**
 * Every setting of a `SpriteBehavior`. These defaults are not a billboard's: `mode: "cylindrical"`, `facing: "viewPlane"`,
 * `uprightDepth: true` and `normalBend: 0.5`.
 */
export interface SpriteSettings extends PlaybackSettings, FacingSettings {}

/** Settings to give a `SpriteBehavior`; those left out keep their value. */
export type SpriteOptions = Partial<SpriteSettings>;

/** What `CreateSprite` takes. */
export interface CreateSpriteOptions extends SpriteOptions {
    sheet: SpriteSheet;
    /** Of the box that holds all the sheet's frames. World units, above 0. Default `1`. */
    height?: number;
}

/** The side of a character that a drawing shows. `"left"` is the profile that looks to the screen's left. */
export type SpriteDirection = "front" | "frontLeft" | "left" | "backLeft" | "back" | "backRight" | "right" | "frontRight";

/** A clip of your own, from either `frames` or a `row`. Give one for each direction that is drawn, or one for all. */
export interface SpriteClipOptions {
    /** The names of frames, or of clips. */
    frames?: readonly string[] | Partial<Record<SpriteDirection, readonly string[]>>;
    /** Of a `grid`, from 0 at the top. */
    row?: number | Partial<Record<SpriteDirection, number>>;
    /** The cells of each row, in the order in which they play. Default: up to the last that is not blank. */
    columns?: readonly number[];
    /** Default: the frames' own timing. */
    fps?: number;
    /** `false` plays it once. Default `true`. */
    loop?: boolean;
}

/** A URL, or a file. */
export type SpriteSource = string | Blob;

/** What `LoadSpriteSheetAsync` takes. */
export interface SpriteSheetOptions {
    /** Hard texels that do not shimmer. Default `false`. */
    pixelArt?: boolean;
    /** Shares of each frame, from its top left. Default: the file's, else bottom centre. */
    pivot?: { x: number; y: number };
    /** Frames a second, where the file has no timing. Default `10`. */
    fps?: number;
    /** The image, in place of the one that the data file names. A list has one for each page. */
    image?: SpriteSource | readonly SpriteSource[];
    /** Laid out like the image, with red to the right and green up. */
    normalMap?: SpriteSource | readonly SpriteSource[];
    /** Laid out like the image. */
    emissiveMap?: SpriteSource | readonly SpriteSource[];
    /** Cuts a bare image into cells of this many pixels. Its rows are the clips `row0`, `row1` and so on. */
    grid?: number | { width: number; height: number };
    /** `false` looks for no directions in names. Default `true`. */
    directions?: boolean;
    /** Defines or replaces clips. A list is short for `{ frames }`. */
    clips?: Readonly<Record<string, readonly string[] | SpriteClipOptions>>;
}
