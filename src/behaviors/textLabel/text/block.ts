import type { TextStyle } from "../types.js";
import type { Ruler } from "./ruler.js";
import { Wrap } from "./wrap.js";

/** A text set in lines. Lengths are CSS pixels from the top left of its rectangle, whose sides are whole. */
export interface Block {
    readonly width: number;
    readonly height: number;
    readonly lines: readonly { text: string; left: number; baseline: number }[];
}

/** A bar lies along the bottom of a label's rectangle, and takes this much of its height. */
export const BAR_ROOM = 7;
export const BAR_HEIGHT = 6;
export const LEAST_BAR_WIDTH = 40;

const ALIGNMENTS = { left: 0, center: 0.5, right: 1 };

/** The room between the lines and the edge of the rectangle. */
export function BorderOf({ background, inset, haloWidth }: TextStyle): number {
    return background === null ? haloWidth : inset;
}

/** What the size of a text's rectangle depends on, but for the text. */
export function SizeKeyOf(style: TextStyle): string {
    return `${BorderOf(style)} ${style.maxWidth} ${style.font}`;
}

export function SetInLines(text: string, style: TextStyle, ruler: Ruler): Block {
    if (text === "") return { width: 0, height: 0, lines: [] };
    const widthOf = (line: string) => ruler.widthOf(line, style.font);
    const { ascent, lineHeight } = ruler.metricsOf(style.font);
    const border = BorderOf(style);
    const texts = Wrap(text, style.maxWidth, widthOf);
    const widths = texts.map(widthOf);
    const widest = Math.max(...widths);
    return {
        width: Math.ceil(widest + 2 * border),
        height: Math.ceil(texts.length * lineHeight + 2 * border),
        lines: texts.map((line, index) => ({
            text: line,
            left: border + (widest - widths[index]) * ALIGNMENTS[style.align],
            baseline: border + index * lineHeight + ascent,
        })),
    };
}
