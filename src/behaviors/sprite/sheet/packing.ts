import type { PixelPoint, Size } from "../reading/data.js";
import type { TrimmedFrame } from "./trimming.js";

// A mip level's texel is a block of the atlas. Each ink has a cell of whole blocks of the last level, with a clear one all
// round, so that no level mixes two frames, and neither does the filter between two of its texels.

const LARGEST_BLOCK = 32;
const LEAST_BLOCK = 2;
/** The last level leaves a usual frame about this many texels. */
const TEXELS_AT_LAST_LEVEL = 6;

export interface Packing extends Size {
    /** The side of a texel of the last mip level. */
    block: number;
    /** With their clear borders. */
    cells: Map<TrimmedFrame, PixelPoint & Size>;
}

/** @param longestSide of the atlas */
export function Pack(trimmedFrames: readonly TrimmedFrame[], longestSide: number): Packing {
    const drawn = [...new Set(trimmedFrames)].filter((trimmedFrame) => !trimmedFrame.isBlank).sort((a, b) => b.height - a.height);
    const usual = drawn.at(drawn.length >> 1);
    const wanted = usual ? 2 ** Math.floor(Math.log2(Math.max(usual.width, usual.height) / TEXELS_AT_LAST_LEVEL)) : 1;
    for (let block = Math.min(Math.max(wanted, LEAST_BLOCK), LARGEST_BLOCK); block >= 1; block /= 2) {
        const packing = PackInRows(drawn, block, longestSide);
        if (Math.max(packing.width, packing.height) <= longestSide) return packing;
    }
    throw new Error(`its frames do not fit in one texture of ${longestSide} × ${longestSide}, which is the limit; split it.`);
}

/** @param inks the tallest first */
function PackInRows(trimmedFrames: TrimmedFrame[], block: number, longestSide: number): Packing {
    const inBlocks = (pixels: number) => Math.ceil(pixels / block) * block;
    const cells = new Map(
        trimmedFrames.map((trimmedFrame) => [
            trimmedFrame,
            { x: 0, y: 0, width: inBlocks(trimmedFrame.width) + 2 * block, height: inBlocks(trimmedFrame.height) + 2 * block },
        ])
    );
    const area = [...cells.values()].reduce((sum, { width, height }) => sum + width * height, 0);
    const rowWidth = Math.min(inBlocks(Math.sqrt(area) * 1.1), longestSide);
    const atlas = { width: block, height: block };
    let [x, y] = [0, 0];
    for (const cell of cells.values()) {
        if (x > 0 && x + cell.width > rowWidth) [x, y] = [0, atlas.height];
        Object.assign(cell, { x, y });
        x += cell.width;
        atlas.width = Math.max(atlas.width, x);
        atlas.height = Math.max(atlas.height, y + cell.height);
    }
    return { ...atlas, block, cells };
}
