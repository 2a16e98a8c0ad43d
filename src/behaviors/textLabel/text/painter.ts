import { ParseCssColor } from "../../../settings/cssColor.js";
import { TextTable } from "../settings.js";
import type { TextStyle } from "../types.js";
import { SetInLines, type Block } from "./block.js";
import type { Ruler } from "./ruler.js";

type Pen = CanvasRenderingContext2D;

/** Something to put in the atlas. Its edge is clear all round. */
export interface Artwork {
    /** In texels. */
    readonly width: number;
    readonly height: number;
    /** The texels from its corner to that of the rectangle that it shows. */
    readonly originX: number;
    readonly originY: number;
    /** The CSS pixels across that rectangle. */
    readonly shownWidth: number;
    /** Texels for each CSS pixel. */
    readonly scale: number;
    /** Draws it, with the pen at that origin and measuring in CSS pixels. */
    paint(pen: Pen): void;
}

/** A larger picture is drawn with fewer texels, and enlarged. */
const WIDEST = 4000;
const TALLEST = 1000;
/** Texels round the ink: one for its soft edge, and one that stays clear. */
const MARGIN = 2;
const LEADER_WIDTH = 1.5;
/** A leader's outline is this share of the text's. */
const LEADER_HALO = 0.5;
/** Letters with less luminance than this have too little contrast with black to be read, by the usual rule of 4.5 to 1. */
const LEAST_LUMINANCE_ON_BLACK = 0.175;
const SWATCH_TEXELS = 4;
const MOST_COLORS_KEPT = 256;

const fontsOfPens = new WeakMap<Pen, string>();
const inks = new Map<string, { isOpaque: boolean; isDark: boolean }>();

/** What the picture of a text depends on, but for the text. */
export function StyleKeyOf(style: TextStyle): string {
    const { font, color, haloColor, haloWidth, background, inset, cornerRadius, maxWidth, align } = style;
    return JSON.stringify([font, color, haloColor, haloWidth, background, inset, cornerRadius, maxWidth, align]);
}

export function TextArtwork(text: string, style: TextStyle, ruler: Ruler, scale: number): Artwork {
    const block = SetInLines(text, style, ruler);
    // Accents, italics and the glyphs of other fonts may reach beyond the lines.
    const ink = { left: 0, top: 0, right: block.width, bottom: block.height };
    const { haloWidth } = style;
    for (const line of block.lines) {
        const bounds = ruler.measure(line.text, style.font);
        ink.left = Math.min(ink.left, line.left - bounds.actualBoundingBoxLeft - haloWidth);
        ink.right = Math.max(ink.right, line.left + bounds.actualBoundingBoxRight + haloWidth);
        ink.top = Math.min(ink.top, line.baseline - bounds.actualBoundingBoxAscent - haloWidth);
        ink.bottom = Math.max(ink.bottom, line.baseline + bounds.actualBoundingBoxDescent + haloWidth);
    }
    const font = ruler.canvasFontOf(style.font);
    return Frame(ink, scale, (pen, actualScale) => PaintBlock(pen, block, style, font, actualScale), block.width);
}

/** @param image null for a dot */
export function IconArtwork(image: HTMLImageElement | ImageBitmap | null, style: TextStyle, scale: number): Artwork {
    const size = style.iconSize;
    return Frame({ left: 0, top: 0, right: size, bottom: size }, scale, (pen) => {
        if (!image) return PaintDot(pen, style);
        // An SVG file need not have a size.
        const [width, height] = [image.width || size, image.height || size];
        const fit = size / Math.max(width, height);
        pen.imageSmoothingQuality = "high";
        pen.drawImage(image, (size - width * fit) / 2, (size - height * fit) / 2, width * fit, height * fit);
    });
}

/** A short piece of the line, which runs along X through the origin. */
export function LeaderArtwork({ color, haloColor, haloWidth }: TextStyle, scale: number): Artwork {
    const half = LEADER_WIDTH / 2;
    const outer = half + haloWidth * LEADER_HALO;
    const length = 4 / scale;
    return Frame({ left: 0, top: -outer, right: length, bottom: outer }, scale, (pen) => {
        pen.fillStyle = haloColor;
        if (haloWidth > 0) pen.fillRect(0, -outer, length, 2 * outer);
        FillOverHalo(pen, color, () => pen.fillRect(0, -half, length, 2 * half));
    });
}

/** A patch of one colour, of which only the middle is drawn. */
export function SwatchArtwork(color: string): Artwork {
    return Frame({ left: 0, top: 0, right: SWATCH_TEXELS, bottom: SWATCH_TEXELS }, 1, (pen) => {
        pen.fillStyle = color;
        pen.fillRect(0, 0, SWATCH_TEXELS, SWATCH_TEXELS);
    });
}

function Frame(
    ink: Record<"left" | "top" | "right" | "bottom", number>,
    wanted: number,
    paint: (pen: Pen, scale: number) => void,
    shownWidth = ink.right
): Artwork {
    const scale = Math.min(wanted, WIDEST / (ink.right - ink.left), TALLEST / (ink.bottom - ink.top));
    const originX = Math.ceil(-ink.left * scale) + MARGIN;
    const originY = Math.ceil(-ink.top * scale) + MARGIN;
    return {
        width: originX + Math.ceil(ink.right * scale) + MARGIN,
        height: originY + Math.ceil(ink.bottom * scale) + MARGIN,
        originX,
        originY,
        shownWidth,
        scale,
        paint: (pen) => paint(pen, scale),
    };
}

function PaintBlock(pen: Pen, { width, height, lines }: Block, style: TextStyle, font: string, scale: number): void {
    const { color, haloColor, haloWidth, background } = style;
    const snap = (position: number) => Math.round(position * scale) / scale;
    const { isOpaque, isDark } = InkOf(color);
    const paintBox = () => {
        if (background === null) return;
        pen.fillStyle = background;
        pen.beginPath();
        if (pen.roundRect) pen.roundRect(0, 0, snap(width), snap(height), style.cornerRadius);
        else pen.rect(0, 0, snap(width), snap(height));
        pen.fill();
    };
    if (isOpaque) paintBox();
    // Each assignment has the canvas look the font up again.
    if (fontsOfPens.get(pen) !== font) Object.assign(pen, { font, textAlign: "left" });
    fontsOfPens.set(pen, font);
    // The default halo would make a blot of dark letters, which their box sets off already.
    const wouldBlot = background !== null && isDark && haloColor === TextTable.haloColor.default;
    if (haloWidth > 0 && !wouldBlot) {
        pen.strokeStyle = haloColor;
        pen.lineWidth = 2 * haloWidth;
        pen.lineJoin = "round";
        for (const { text, left, baseline } of lines) pen.strokeText(text, snap(left), snap(baseline));
    }
    FillOverHalo(pen, color, () => lines.forEach(({ text, left, baseline }) => pen.fillText(text, snap(left), snap(baseline))));
    if (isOpaque) return;
    pen.globalCompositeOperation = "destination-over";
    paintBox();
    pen.globalCompositeOperation = "source-over";
}

function PaintDot(pen: Pen, { iconSize, iconColor, color, haloColor, haloWidth }: TextStyle): void {
    const half = iconSize / 2;
    const disc = (radius: number) => {
        pen.beginPath();
        pen.arc(half, half, radius, 0, 2 * Math.PI);
        pen.fill();
    };
    pen.fillStyle = haloColor;
    if (haloWidth > 0) disc(half);
    FillOverHalo(pen, iconColor ?? color, () => disc(Math.max(half - haloWidth, half * 0.6)));
}

/** A translucent shape is first cut out of its halo, which would otherwise show through it. */
function FillOverHalo(pen: Pen, color: string, fill: () => void): void {
    if (!InkOf(color).isOpaque) {
        pen.globalCompositeOperation = "destination-out";
        pen.fillStyle = "#000";
        fill();
        pen.globalCompositeOperation = "source-over";
    }
    pen.fillStyle = color;
    fill();
}

function InkOf(color: string): { isOpaque: boolean; isDark: boolean } {
    let ink = inks.get(color);
    if (!ink) {
        const { r = 1, g = 1, b = 1, a = 1 } = ParseCssColor(color)?.toLinearSpace(true) ?? {};
        ink = { isOpaque: a === 1, isDark: 0.2126 * r + 0.7152 * g + 0.0722 * b < LEAST_LUMINANCE_ON_BLACK };
        if (inks.size >= MOST_COLORS_KEPT) inks.clear();
        inks.set(color, ink);
    }
    return ink;
}
