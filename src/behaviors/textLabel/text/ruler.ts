/** In CSS pixels. */
export interface FontMetrics {
    readonly size: number;
    /** From the top of a line to its baseline. */
    readonly ascent: number;
    readonly lineHeight: number;
}

const PIXELS_PER_UNIT: Record<string, number> = { px: 1, pt: 4 / 3, em: 16, rem: 16, "%": 0.16 };
const USUAL_SIZE = 16;
const MOST_FONTS_KEPT = 256;
const MOST_MEASURES_KEPT = 2048;

// Widths in ems. The least ones are below those of any usual font.
const USUAL_WIDTH = 0.55;
const LEAST_LETTER = 0.2;
const LEAST_IDEOGRAPH = 0.8;
const LEAST_OTHER = 0.02;

const IsIdeograph = (code: number) => (code >= 0x3040 && code <= 0x9fff) || (code >= 0xac00 && code <= 0xd7a3);
const IsAlphabetic = (code: number) =>
    (code > 0x20 && code < 0x7f) || (code >= 0xc0 && code < 0x2b0) || (code >= 0x386 && code < 0x483);

/** Measures text with a canvas, or estimates it where there is none. */
export class Ruler {
    private readonly metrics = new Map<string, FontMetrics>();
    private font = "";
    /** The last few measures. A text that is shown is measured for its place, and again for its picture. */
    private readonly measures = new Map<string, TextMetrics>();

    /** @param fontsVersion how often the loaded fonts have changed */
    constructor(
        readonly pen: CanvasRenderingContext2D | null,
        private readonly fontsVersion = 0
    ) {}

    /** In a worker, Chromium remembers what it has once found for a font's text. A last family that no font has makes that text new. */
    canvasFontOf(font: string): string {
        return this.fontsVersion === 0 ? font : `${font}, "none ${this.fontsVersion}"`;
    }

    widthOf(text: string, font: string): number {
        if (this.pen) return this.measure(text, font).width;
        let ems = 0;
        for (const character of text.replace(/\p{M}|\u200d./gu, "")) {
            const code = character.codePointAt(0) as number;
            ems += IsIdeograph(code) || code > 0xffff ? 1 : USUAL_WIDTH;
        }
        return ems * this.metricsOf(font).size;
    }

    /** A width that one line is surely above, found without the cost of shaping it. */
    leastWidthOf(line: string, font: string): number {
        let ems = 0;
        for (let index = 0; index < line.length; index++) {
            const code = line.charCodeAt(index);
            if (IsAlphabetic(code)) ems += LEAST_LETTER;
            else ems += IsIdeograph(code) ? LEAST_IDEOGRAPH : LEAST_OTHER;
        }
        return ems * this.metricsOf(font).size;
    }

    metricsOf(font: string): FontMetrics {
        let metrics = this.metrics.get(font);
        if (!metrics) {
            if (this.metrics.size >= MOST_FONTS_KEPT) this.metrics.clear();
            metrics = this.readMetrics(font);
            this.metrics.set(font, metrics);
        }
        return metrics;
    }

    /** Only for a ruler that has a canvas. */
    measure(text: string, font: string): TextMetrics {
        const pen = this.pen as CanvasRenderingContext2D;
        const { measures } = this;
        if (font !== this.font || measures.size >= MOST_MEASURES_KEPT) measures.clear();
        if (font !== this.font) pen.font = this.canvasFontOf(font);
        this.font = font;
        const measure = measures.get(text) ?? pen.measureText(text);
        measures.set(text, measure);
        return measure;
    }

    private readMetrics(font: string): FontMetrics {
        const measured = this.pen && this.measure("x", font);
        // A canvas gives the font back in pixels.
        const [, number, unit] = /(\d*\.?\d+)(px|pt|r?em|%)/i.exec(this.pen?.font ?? font) ?? [];
        const size = unit ? Number(number) * PIXELS_PER_UNIT[unit.toLowerCase()] : USUAL_SIZE;
        const ascent = Math.round(measured?.fontBoundingBoxAscent ?? 0.95 * size);
        return { size, ascent, lineHeight: ascent + Math.round(measured?.fontBoundingBoxDescent ?? 0.25 * size) };
    }
}
