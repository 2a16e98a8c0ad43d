import type { PixelPoint, Size } from "./data.js";

/** What an image says of itself before it is decoded. */
export interface ImageHeader {
    /** Null unless it is a PNG. */
    size: Size | null;
    /** Doom's tools put a sprite's feet in a `grAb` chunk. */
    feet: PixelPoint | null;
    /** Whether it holds an animation, of which a browser decodes only the first picture. */
    isAnimated: boolean;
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
    const header: ImageHeader = { size: null, feet: null, isAnimated: false };
    const start = TextAt(bytes, 0, 12);
    if (!PNG_SIGNATURE.test(start))
        return OTHER_SIGNATURES.test(start) ? { ...header, isAnimated: IsAnimated(start, bytes) } : null;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (let at = FIRST_CHUNK; at + CHUNK_DATA + 8 <= bytes.length; at += view.getUint32(at) + CHUNK_OVERHEAD) {
        const type = TextAt(bytes, at + 4, 4);
        const data = at + CHUNK_DATA;
        if (type === "IHDR") header.size = { width: view.getUint32(data), height: view.getUint32(data + 4) };
        if (type === "acTL") header.isAnimated = view.getUint32(data) > 1;
        if (type === "grAb") header.feet = { x: view.getInt32(data), y: view.getInt32(data + 4) };
    }
    return header;
}

const WEBP_FLAGS = 20;
const WEBP_ANIMATION = 2;

function IsAnimated(start: string, bytes: Uint8Array): boolean {
    if (start.startsWith("GIF")) return HasSecondGifPicture(bytes);
    if (start.startsWith("RIFF")) return TextAt(bytes, 12, 4) === "VP8X" && (bytes[WEBP_FLAGS] & WEBP_ANIMATION) !== 0;
    return start.endsWith("avis");
}

const GIF_EXTENSION = 0x21;
const GIF_PICTURE = 0x2c;

/** A GIF is a header of 13 bytes and then blocks. Each has a head, perhaps a palette, and data in pieces that start with their length. */
function HasSecondGifPicture(bytes: Uint8Array): boolean {
    const paletteAfter = (flags: number) => (flags & 0x80 ? 3 * 2 ** ((flags & 7) + 1) : 0);
    let pictures = 0;
    let at = 13 + paletteAfter(bytes[10]);
    while (pictures < 2 && (bytes[at] === GIF_EXTENSION || bytes[at] === GIF_PICTURE)) {
        if (bytes[at] === GIF_PICTURE) pictures++;
        at += bytes[at] === GIF_PICTURE ? 11 + paletteAfter(bytes[at + 9]) : 2;
        while (bytes[at] > 0) at += bytes[at] + 1;
        at++;
    }
    return pictures > 1;
}
