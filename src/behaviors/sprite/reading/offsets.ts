import type { PixelPoint } from "./data.js";

/**
 * The lines "name x y" in which Doom's tools list where loose images have their feet.
 * @returns those places by name in lower case, or null if the text is something else
 */
export function ReadOffsets(text: string): Map<string, PixelPoint> | null {
    const offsets = new Map<string, PixelPoint>();
    for (const line of text.split(/[\r\n]+/)) {
        const [name, x, y, more] = line.trim().split(/\s+/) as (string | undefined)[];
        if (!name || /^[#;[]/.test(name) || x === undefined) continue;
        if (!/^-?\d{1,5} -?\d{1,5}$/.test(`${x} ${y}`) || (more && !/^[#;]/.test(more))) return null;
        offsets.set(name.toLowerCase(), { x: Number(x), y: Number(y) });
    }
    return offsets.size > 0 ? offsets : null;
}
