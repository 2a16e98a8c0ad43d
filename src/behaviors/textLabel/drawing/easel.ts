import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { CreatePen } from "../text/fonts.js";
import type { Artwork } from "../text/painter.js";
import type { Room } from "./shelves.js";

interface Job {
    readonly artwork: Artwork;
    readonly room: Room;
}

/** Pictures that stand side by side on one shelf of the atlas, and so are uploaded in one piece. */
interface Strip {
    readonly jobs: Job[];
    width: number;
    readonly height: number;
    /** Its corner on the canvas. */
    left: number;
    top: number;
}

/** Takes premultiplied texels for a rectangle of the atlas. */
type Upload = (texels: Uint8Array, x: number, y: number, width: number, height: number) => void;

const CANVAS_WIDTH = 1024;
const CANVAS_HEIGHT = 256;

/** Paints many pictures on one canvas, because each read of a canvas and each upload has a cost of its own. */
export class Easel {
    private pen: CanvasRenderingContext2D | null = null;

    constructor(private readonly engine: AbstractEngine) {}

    dropPen(): void {
        this.pen = null;
    }

    paint(jobs: Job[], upload: Upload): void {
        let sheet: Strip[] = [];
        let [left, top, bottom] = [0, 0, 0];
        for (const strip of StripsOf(jobs)) {
            if (left + strip.width > CANVAS_WIDTH) [left, top] = [0, bottom];
            if (top + strip.height > CANVAS_HEIGHT) {
                this.paintSheet(sheet, upload);
                [sheet, left, top, bottom] = [[], 0, 0, 0];
            }
            sheet.push(Object.assign(strip, { left, top }));
            left += strip.width;
            bottom = Math.max(bottom, top + strip.height);
        }
        this.paintSheet(sheet, upload);
    }

    private paintSheet(strips: readonly Strip[], upload: Upload): void {
        if (strips.length === 0) return;
        const width = Math.max(...strips.map((strip) => strip.left + strip.width));
        const height = Math.max(...strips.map((strip) => strip.top + strip.height));
        const pen = this.penFor(width, height);
        pen.setTransform(1, 0, 0, 1, 0, 0);
        pen.clearRect(0, 0, width, height);
        for (const { jobs, left, top } of strips) {
            for (const { artwork, room } of jobs) {
                const { scale, originX, originY } = artwork;
                pen.setTransform(scale, 0, 0, scale, left + room.x - jobs[0].room.x + originX, top + originY);
                artwork.paint(pen);
            }
        }
        const image = pen.getImageData(0, 0, width, height);
        for (const strip of strips) {
            const { x, y } = strip.jobs[0].room;
            upload(Premultiplied(image, strip), x, y, strip.width, strip.height);
        }
    }

    /** A canvas that grew for one large picture is not kept. */
    private penFor(width: number, height: number): CanvasRenderingContext2D {
        const [wide, high] = [Math.max(width, CANVAS_WIDTH), Math.max(height, CANVAS_HEIGHT)];
        if (this.pen?.canvas.width !== wide || this.pen.canvas.height !== high) this.pen = CreatePen(this.engine, wide, high);
        return this.pen as CanvasRenderingContext2D;
    }
}

function StripsOf(jobs: Job[]): Strip[] {
    const strips: Strip[] = [];
    for (const job of jobs.sort((a, b) => a.room.y - b.room.y || a.room.x - b.room.x)) {
        const { x, y, width, shelf } = job.room;
        const last = strips.at(-1);
        const start = last?.jobs[0].room;
        if (last && start?.y === y && start.x + last.width === x && last.width + width <= CANVAS_WIDTH) {
            last.jobs.push(job);
            last.width += width;
        } else {
            strips.push({ jobs: [job], width, height: shelf.height, left: 0, top: 0 });
        }
    }
    return strips;
}

/** A canvas gives colours apart from their alpha. With such texels filtered, the edge of the text would go dark. */
function Premultiplied({ data, width: rowLength }: ImageData, { left, top, width, height }: Strip): Uint8Array {
    const pixels = new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
    const texels = new Uint32Array(width * height);
    for (let row = 0; row < height; row++) {
        const from = (top + row) * rowLength + left;
        for (let column = 0; column < width; column++) {
            const pixel = pixels[from + column];
            if (pixel !== 0) texels[row * width + column] = Premultiply(pixel);
        }
    }
    return new Uint8Array(texels.buffer);
}

/** Alpha is the highest byte. Opaque texels and black ones, which a halo's edge has, are the most and need nothing. */
function Premultiply(pixel: number): number {
    const alpha = pixel >>> 24;
    if (alpha === 255 || (pixel & 0xffffff) === 0) return pixel;
    const share = alpha / 255;
    const red = Math.round((pixel & 255) * share);
    const green = Math.round(((pixel >> 8) & 255) * share);
    const blue = Math.round(((pixel >> 16) & 255) * share);
    return (alpha << 24) | (blue << 16) | (green << 8) | red;
}
