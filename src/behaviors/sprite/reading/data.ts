// What every reader gives. Pixels count right and down from a picture's top left, and times are seconds.

export const MOST_FRAMES = 20_000;
/** The steps of all a sheet's clips together. */
export const MOST_STEPS = 500_000;
export const MOST_FILE_BYTES = 64 * 2 ** 20;
export const LONGEST_SIDE = 16_384;
export const MOST_PIXELS = 8192 ** 2;

export interface Size {
    width: number;
    height: number;
}

export interface PixelPoint {
    x: number;
    y: number;
}

/** One image of a sheet. */
export interface Page {
    /** As its data file names it, if that does. */
    image: string | null;
    size: Size | null;
}

export interface FrameData {
    name: string;
    page: Page;
    /** Where its ink starts on the page, and the size of that when upright. */
    trimmedFrame: PixelPoint & Size;
    /** It lies a quarter turn clockwise. */
    isRotated: boolean;
    /** Where the ink starts in the artist's whole picture, and the size of that picture. */
    whole: PixelPoint & Size;
    /** In the whole picture. */
    pivot: PixelPoint | null;
    /** A packer writes a pivot whether or not the artist has chosen one. */
    isPivotChosen?: boolean;
    duration: number | null;
    /** The animation and the layer that its own entry names, as some Aseprite scripts write them. */
    tag?: string;
    layer?: string;
    /** The triangles of the page that are its own, where rectangles overlap. */
    triangles?: PixelPoint[][];
}

export interface ClipData {
    name: string;
    /** A name may be that of a frame in another file of the sheet. */
    frames: (FrameData | string)[];
    isPingPong?: boolean;
    /** How often it plays one way. Left out, for ever. */
    passes?: number;
}

export interface SheetData {
    frames: FrameData[];
    clips: ClipData[];
    /** The data files that hold the rest of the sheet. */
    related: string[];
    notes: string[];
}

/** A frame that is neither trimmed nor turned. */
export function PlainFrame(name: string, page: Page, trimmedFrame: PixelPoint & Size): FrameData {
    const whole = { x: 0, y: 0, width: trimmedFrame.width, height: trimmedFrame.height };
    return { name, page, trimmedFrame, isRotated: false, whole, pivot: null, duration: null };
}

/** The rectangle that a frame takes on its page. */
export function RectangleOf({ trimmedFrame, isRotated }: FrameData): PixelPoint & Size {
    return isRotated ? { ...trimmedFrame, width: trimmedFrame.height, height: trimmedFrame.width } : trimmedFrame;
}

export function CheckFrameCount(count: number): void {
    if (count === 0) throw new Error("it has no frames.");
    if (count > MOST_FRAMES) throw new Error(`it has ${count} frames, and the limit is ${MOST_FRAMES}; split it.`);
}

/** @param what names the thing that has this size */
export function CheckSize(what: string, { width, height }: Size): void {
    if (Math.max(width, height) <= LONGEST_SIDE && width * height <= MOST_PIXELS) return;
    throw new Error(`${what} is ${width} × ${height}, and the limit is ${LONGEST_SIDE} a side and 8192 × 8192 in all.`);
}
