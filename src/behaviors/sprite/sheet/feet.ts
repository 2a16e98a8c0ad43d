import { Describe } from "../../../settings/check.js";
import type { Catalogue } from "../clips/catalogue.js";
import { FrameOf, type Clip } from "../clips/clip.js";
import type { FrameData, Page, PixelPoint } from "../reading/data.js";
import type { Bitmap } from "./images.js";
import { AlphaOf, CLEAR_BELOW, type TrimmedFrame } from "./trimming.js";

/** The names of the clip in which a character stands, the likeliest first. */
const STANDING = [/idle|stand/i, /walk|run/i];
/** The feet are the lowest part of the ink, this share of its height. */
const FEET_SHARE = 1 / 8;
/** A character floats if the gap below it is this share of its frame, and at least these texels. */
const FLOATING_SHARE = 0.1;
const FLOATING_TEXELS = 3;

export const NO_FEET = 'pivot "feet" is not used, because the standing clip is blank. Give the pivot as shares of a frame.';

/** Where a character stands in its standing clip. */
export interface Footing {
    clip: Clip;
    /** From the frames' pivots to the middle of the feet on the ground, in texels right and down. */
    shift: PixelPoint;
    frameHeight: number;
}

/**
 * With no pixels to look at, the ink is the rectangle that the data file gives each frame.
 * @returns null if the standing clip is blank
 */
export function FindFooting(
    frames: readonly FrameData[],
    pivots: readonly PixelPoint[],
    trimmedFrames: readonly TrimmedFrame[],
    bitmapOf: (page: Page) => Bitmap | null,
    { all, clips, guessed }: Catalogue
): Footing | null {
    const named = [...clips, ...guessed];
    const clip = STANDING.map((pattern) => named.find(({ name }) => pattern.test(name))).find(Boolean) ?? all[0];
    const indices = new Set(clip.views.flatMap(({ sequence }) => sequence.drawings.map(FrameOf)));
    let [left, right, ground, frameHeight] = [Infinity, -Infinity, -Infinity, 0];
    for (const index of indices) {
        const { whole, trimmedFrame, page } = frames[index];
        const bitmap = bitmapOf(page);
        const feet = bitmap
            ? FeetOf(trimmedFrames[index], bitmap)
            : { left: 0, right: trimmedFrame.width, ground: trimmedFrame.height };
        if (!feet) continue;
        left = Math.min(left, whole.x + feet.left - pivots[index].x);
        right = Math.max(right, whole.x + feet.right - pivots[index].x);
        ground = Math.max(ground, whole.y + feet.ground - pivots[index].y);
        frameHeight = Math.max(frameHeight, whole.height);
    }
    return left < right ? { clip, shift: { x: (left + right) / 2, y: ground }, frameHeight } : null;
}

export function NoteOnFloating(footing: Footing | null): string[] {
    const gap = footing ? -footing.shift.y : 0;
    if (!footing || gap < Math.max(FLOATING_TEXELS, FLOATING_SHARE * footing.frameHeight)) return [];
    return [
        `The picture of ${Describe(footing.clip.name)} floats ${gap} texels above its pivot. If it should stand, use pivot: "feet".`,
    ];
}

/** In the frame's upright rectangle. A soft shadow or a haze, which a cut-out does not draw, is no foot. */
function FeetOf(trimmed: TrimmedFrame, bitmap: Bitmap): { left: number; right: number; ground: number } | null {
    const pixels = new Uint32Array(trimmed.width);
    const IsSolid = (pixel: number) => AlphaOf(pixel) >= CLEAR_BELOW;
    let [left, right, ground] = [Infinity, -Infinity, 0];
    for (let row = trimmed.height - 1; row >= 0 && row >= ground - Math.ceil(FEET_SHARE * ground); row--) {
        trimmed.copyRow(bitmap, row, pixels, 0);
        const first = pixels.findIndex(IsSolid);
        if (first < 0) continue;
        ground ||= row + 1;
        left = Math.min(left, first);
        right = Math.max(right, pixels.findLastIndex(IsSolid) + 1);
    }
    return ground > 0 ? { left: trimmed.x + left, right: trimmed.x + right, ground: trimmed.y + ground } : null;
}
