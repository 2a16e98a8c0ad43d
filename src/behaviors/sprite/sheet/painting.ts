import type { Page, PixelPoint, Size } from "../reading/data.js";
import type { Bitmap } from "./images.js";
import { AlphaOf } from "./trimming.js";
import type { Packing } from "./packing.js";

const COLOUR = 0x00ffffff;
const OPAQUE = 0xff000000;
const FAR = 0xfffe;

/** An atlas has its rows from the bottom up, as V counts them. */
export function PaintAtlas({ width, height, block, cells }: Packing, bitmapOf: (page: Page) => Bitmap | null): Bitmap {
    const pixels = new Uint32Array(width * height);
    for (const [trimmedFrame, cell] of cells) {
        const bitmap = bitmapOf(trimmedFrame.page);
        for (let row = 0; bitmap && row < trimmedFrame.height; row++)
            trimmedFrame.copyRow(bitmap, row, pixels, (cell.y + block + trimmedFrame.height - 1 - row) * width + cell.x + block);
    }
    return { width, height, pixels };
}

/**
 * Gives a map the outline of the colours. Where it was clear inside that outline, it gets the fallback.
 * @param fallback a colour as a pixel has it
 */
export function TakeOutline({ pixels }: Bitmap, colours: Bitmap, fallback: number): void {
    for (let at = 0; at < pixels.length; at++) {
        const colour = AlphaOf(pixels[at]) === 0 ? fallback : pixels[at];
        pixels[at] = (colour & COLOUR) | (colours.pixels[at] & OPAQUE);
    }
}

/** Gives each clear texel the colour of the nearest in its cell that is not, so that filtering leaves no dark fringe. */
export function SpreadColours(atlas: Bitmap, { cells }: Packing): void {
    let distances = new Uint16Array(0);
    for (const cell of cells.values()) {
        if (distances.length < cell.width * cell.height) distances = new Uint16Array(cell.width * cell.height);
        distances.fill(FAR, 0, cell.width * cell.height);
        Sweep(atlas, cell, distances, 1);
        Sweep(atlas, cell, distances, -1);
    }
}

/** Goes through a cell from one corner, and carries colours on from the two neighbours that it has passed. */
function Sweep({ pixels, width: stride }: Bitmap, cell: PixelPoint & Size, distances: Uint16Array, step: 1 | -1): void {
    const { width, height } = cell;
    const firstX = step > 0 ? 0 : width - 1;
    const firstY = step > 0 ? 0 : height - 1;
    for (let y = firstY; y >= 0 && y < height; y += step) {
        for (let x = firstX; x >= 0 && x < width; x += step) {
            const own = y * width + x;
            const at = (cell.y + y) * stride + cell.x + x;
            if (AlphaOf(pixels[at]) > 0) {
                distances[own] = 0;
                continue;
            }
            const beside = x === firstX ? FAR : distances[own - step];
            const behind = y === firstY ? FAR : distances[own - step * width];
            const nearest = Math.min(beside, behind) + 1;
            if (nearest >= distances[own]) continue;
            distances[own] = nearest;
            pixels[at] = pixels[at - (beside <= behind ? step : step * stride)] & COLOUR;
        }
    }
}
