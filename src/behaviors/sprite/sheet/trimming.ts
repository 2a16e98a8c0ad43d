import { MOST_PIXELS, RectangleOf, type FrameData, type Page, type PixelPoint, type Size } from "../reading/data.js";
import type { Bitmap } from "./images.js";

/** A pixel's alpha is its highest byte, on every device that runs a browser. */
export const AlphaOf = (pixel: number) => pixel >>> 24;
/** The alpha, of 255, below which a texel counts as clear. Babylon's own passes cut at 0.4. */
export const CLEAR_BELOW = 102;

/** The part of a frame that is not clear. Frames with the same rectangle share a `TrimmedFrame`. */
export class TrimmedFrame implements PixelPoint, Size {
    /** Where it starts in the frame's upright rectangle. */
    x = 0;
    y = 0;
    width: number;
    height: number;
    /** For each pixel of that rectangle, whether it is inside the frame's polygon. */
    private readonly mask: Uint8Array | null;

    /** @param bitmap null leaves it blank */
    constructor(
        private readonly frame: FrameData,
        bitmap: Bitmap | null
    ) {
        this.width = bitmap ? frame.trimmedFrame.width : 0;
        this.height = bitmap ? frame.trimmedFrame.height : 0;
        this.mask = bitmap && frame.triangles ? MaskOf(frame, frame.triangles) : null;
        if (bitmap) this.trim(bitmap);
    }

    get page(): Page {
        return this.frame.page;
    }

    get isBlank(): boolean {
        return this.width === 0;
    }

    /** Copies one row of a trimmed frame, upright, from its page or from an image with the page's layout. */
    copyRow(from: Bitmap, row: number, to: Uint32Array, at: number): void {
        const { trimmedFrame, isRotated } = this.frame;
        const { x, width, mask } = this;
        const y = this.y + row;
        const first = isRotated
            ? (trimmedFrame.y + x) * from.width + trimmedFrame.x + trimmedFrame.height - 1 - y
            : (trimmedFrame.y + y) * from.width + trimmedFrame.x + x;
        const step = isRotated ? from.width : 1;
        for (let column = 0; column < width; column++) to[at + column] = from.pixels[first + column * step];
        for (let column = 0; mask && column < width; column++)
            if (!mask[y * trimmedFrame.width + x + column]) to[at + column] = 0;
    }

    private trim(bitmap: Bitmap): void {
        const { width, height } = this;
        const pixels = new Uint32Array(width);
        let [left, right, top, bottom] = [width, 0, height, 0];
        for (let row = 0; row < height; row++) {
            this.copyRow(bitmap, row, pixels, 0);
            let [first, end] = [0, width];
            while (first < end && AlphaOf(pixels[first]) === 0) first++;
            while (first < end && AlphaOf(pixels[end - 1]) === 0) end--;
            if (first === end) continue;
            left = Math.min(left, first);
            right = Math.max(right, end);
            top = Math.min(top, row);
            bottom = row + 1;
        }
        Object.assign(this, right > 0 ? { x: left, y: top, width: right - left, height: bottom - top } : { width: 0, height: 0 });
    }
}

export function TrimFrames(frames: readonly FrameData[], bitmapOf: (page: Page) => Bitmap | null): TrimmedFrame[] {
    const known = new Map<Page, Map<string, TrimmedFrame>>();
    let pixelCount = 0;
    return frames.map((frame) => {
        const { trimmedFrame, isRotated, triangles = [], page } = frame;
        const onPage = known.get(page) ?? new Map<string, TrimmedFrame>();
        known.set(page, onPage);
        const key = JSON.stringify([trimmedFrame, isRotated, triangles]);
        if (!onPage.has(key)) pixelCount += trimmedFrame.width * trimmedFrame.height + AreaOfBoxes(triangles);
        if (pixelCount > 2 * MOST_PIXELS) throw new Error("its frames are larger together than the limit, twice 8192 × 8192.");
        const found = onPage.get(key) ?? new TrimmedFrame(frame, bitmapOf(page));
        onPage.set(key, found);
        return found;
    });
}

function BoxOf(corners: PixelPoint[]): { left: number; right: number; top: number; bottom: number } {
    const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
    return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

function AreaOfBoxes(triangles: PixelPoint[][]): number {
    return triangles.map(BoxOf).reduce((sum, { left, right, top, bottom }) => sum + (right - left) * (bottom - top), 0);
}

function MaskOf(frame: FrameData, triangles: PixelPoint[][]): Uint8Array {
    const { trimmedFrame, isRotated } = frame;
    const rectangle = RectangleOf(frame);
    const mask = new Uint8Array(trimmedFrame.width * trimmedFrame.height);
    for (const corners of triangles) {
        const { left, right, top, bottom } = BoxOf(corners);
        for (let y = Math.max(Math.floor(top), trimmedFrame.y); y < Math.min(bottom, trimmedFrame.y + rectangle.height); y++) {
            for (let x = Math.max(Math.floor(left), trimmedFrame.x); x < Math.min(right, trimmedFrame.x + rectangle.width); x++) {
                if (!IsInside(corners, x + 0.5, y + 0.5)) continue;
                const [across, down] = [x - trimmedFrame.x, y - trimmedFrame.y];
                mask[
                    isRotated
                        ? (trimmedFrame.height - 1 - across) * trimmedFrame.width + down
                        : down * trimmedFrame.width + across
                ] = 1;
            }
        }
    }
    return mask;
}

function IsInside([a, b, c]: PixelPoint[], x: number, y: number): boolean {
    const sideOf = (from: PixelPoint, to: PixelPoint) => (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
    const sides = [sideOf(a, b), sideOf(b, c), sideOf(c, a)];
    return Math.min(...sides) >= 0 || Math.max(...sides) <= 0;
}
