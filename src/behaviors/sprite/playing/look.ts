import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { PlaybackSettings } from "../types.js";

/** A colour brighter than 1 is packed darker, with a gain of 1 and so many of these. */
export const GAIN_STEPS = 8;
const MOST_GAIN_STEPS = 127;

const ByteOf = (share: number) => Math.round(255 * Math.min(Math.max(share, 0), 1));

/**
 * A sprite's two colours as three whole numbers of 24 bits, which a float holds exactly. With the drawing they are one attribute,
 * and a lit, shadowed crowd has no attribute to spare. `UNPACK_LOOK` in the shader reads them.
 */
export class PackedLook {
    /** From the lowest bit: one that is left for the flip, the colour's alpha, the flash's alpha, and the gain. */
    alphas = 2 * 255;
    color = 0xffffff;
    flash = 0xffffff;
    isClear = false;
    /** Whether the colours change anything. */
    isTinted = false;

    pack({ color, flashColor }: Readonly<PlaybackSettings>): void {
        const brightest = Math.max(color.r, color.g, color.b, 1);
        const gainSteps = Math.min(Math.ceil((brightest - 1) * GAIN_STEPS), MOST_GAIN_STEPS);
        this.alphas = 2 * (ByteOf(color.a) + 256 * ByteOf(flashColor.a) + 256 * 256 * gainSteps);
        this.color = BytesOf(color, 1 + gainSteps / GAIN_STEPS);
        this.flash = BytesOf(flashColor, 1);
        this.isClear = ByteOf(color.a) === 0;
        this.isTinted = this.alphas !== 2 * 255 || this.color !== 0xffffff;
    }

    /** Writes the three numbers that follow a drawing in a state. */
    write(isFlipped: boolean, data: Float32Array, at: number): void {
        data[at + 1] = this.alphas + Number(isFlipped);
        data[at + 2] = this.color;
        data[at + 3] = this.flash;
    }
}

function BytesOf({ r, g, b }: Color4, gain: number): number {
    return ByteOf(r / gain) + 256 * ByteOf(g / gain) + 256 * 256 * ByteOf(b / gain);
}
