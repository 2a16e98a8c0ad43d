/** Below this coverage, of 255, a texel's values are too coarse to tell anything. */
const LEAST_COVERAGE = 64;
/** How far rounding may take a value from the truth. */
const TOLERANCE = 2;

/** Finds whether an image has one value wherever it is covered. */
export class Sameness {
    private first: number[] | null = null;
    private varies = false;

    /** The image's RGBA bytes, if all its texels are equal. */
    get value(): number[] | null {
        return this.varies ? null : this.first;
    }

    /** @param scale takes the texel's bytes to its values */
    add(image: Uint8Array, at: number, coverage: number, scale = 1): void {
        if (this.varies || coverage < LEAST_COVERAGE) return;
        this.first ??= Array.from(image.subarray(at, at + 4), (byte) => Math.min(Math.round(byte * scale), 255));
        const tolerance = (TOLERANCE * 255) / coverage + TOLERANCE;
        for (let channel = 0; channel < 4; channel++) {
            if (Math.abs(image[at + channel] * scale - this.first[channel]) > tolerance) this.varies = true;
        }
    }
}
