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
    /** Shares of each frame, from its top left. `"feet"` finds the ground line of the standing clip, and fits the box to the ink. Default: the file's, else bottom centre. */
    pivot?: { x: number; y: number } | "feet";
    /** Frames a second, where the file has no timing. Default `10`. */
    fps?: number;
    /** The image, in place of the one that the data file names. A list has one for each page. */
    image?: SpriteSource | readonly SpriteSource[];
    /** Laid out like the image, with red to the right and green up. */
    normalMap?: SpriteSource | readonly SpriteSource[];
    /** Laid out like the image. */
    emissiveMap?: SpriteSource | readonly SpriteSource[];
    /** Cuts a bare image into cells of this many pixels. Its rows are the clips `row0`, `row1` and so on. `margin` is the pixels round all the cells, and `spacing` those between two. */
    grid?: number | { width: number; height: number; margin?: number; spacing?: number };
    /** `false` looks for no directions in names. Default `true`. */
    directions?: boolean;
    /** Defines or replaces clips. A list is short for `{ frames }`. */
    clips?: Readonly<Record<string, readonly string[] | SpriteClipOptions>>;
}
