import type { PixelPoint, Size } from "./data.js";

/** What an image says of itself before it is decoded. */
export interface ImageHeader {
    /** Null unless it is a PNG. */
    size: Size | null;
    /** Doom's tools put a sprite's feet in a `grAb` chunk. */
    feet: PixelPoint | null;
}

// Patterns keep their escapes through a minifier. A string would not, and a page with no charset would then misread it.
const PNG_SIGNATURE = /^\x89PNG/;
const OTHER_SIGNATURES = /^(?:\xff\xd8\xff|GIF8[79]a|RIFF[^]{4}WEBP|[^]{4}ftypavi[fs]|BM[^]{4}\0\0\0\0)/;
const FIRST_CHUNK = 8;
/** A chunk has its length, its type, its data and a checksum. */
const CHUNK_DATA = 8;
const CHUNK_OVERHEAD = 12;

const TextAt = (bytes: Uint8Array, at: number, length: number) => String.fromCharCode(...bytes.subarray(at, at + length));

/** @returns null if it is no image that browsers read */
export function ReadImageHeader(bytes: Uint8Array): ImageHeader | null {
    const header: ImageHeader = { size: null, feet: null };
    const start = TextAt(bytes, 0, 12);
    if (!PNG_SIGNATURE.test(start)) return OTHER_SIGNATURES.test(start) ? header : null;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (let at = FIRST_CHUNK; at + CHUNK_DATA + 8 <= bytes.length; at += view.getUint32(at) + CHUNK_OVERHEAD) {
        const type = TextAt(bytes, at + 4, 4);
        const data = at + CHUNK_DATA;
        if (type === "IHDR") header.size = { width: view.getUint32(data), height: view.getUint32(data + 4) };
        if (type === "grAb") header.feet = { x: view.getInt32(data), y: view.getInt32(data + 4) };
    }
    return header;
}
